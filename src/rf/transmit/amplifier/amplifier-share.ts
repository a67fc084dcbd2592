import { OnDelay } from '../../../core/on-delay.js';
import type { Device } from '../../../equipment/device.js';
import type { SourceStage } from '../../redundancy/source-stage.js';
import type { AmplifierStage } from './amplifier-stage.js';

/** A modem or converter that is not off by then is silenced with the amplifier that it shares. */
const EXCITER_LIMIT_MS = 1000;

/**
 * One carrier's part in an amplifier. Where there are several, each is keyed at its own modem or
 * converter, and the amplifier is on only while every carrier that reaches it is permitted.
 */
export class AmplifierShare {
  /** Tells whether the modem or the converter on line is proven off, or may be about to come on. */
  exciter: { readonly off: boolean; readonly turningOn: boolean } | undefined;
  /** Tells whether its carrier is asked for, or is lost and so still missed. */
  isWanted: () => boolean = () => false;
  /** What its chain last asked for; `null` while start-up has not decided. */
  private demand: 'off' | 'inhibited' | 'permitted' | null = null;
  private wasDark = false;
  /** It has reached the amplifier against its chain's will for too long. */
  private leaks = false;
  private readonly leaking = new OnDelay(EXCITER_LIMIT_MS);

  /** It adds itself to `all`, the shares of this amplifier. */
  constructor(
    private readonly amplifier: AmplifierStage,
    private readonly sources: readonly SourceStage<Device>[],
    /** Its input, where no modem tells it. */
    private readonly driveDbm: number,
    readonly all: AmplifierShare[],
  ) {
    all.push(this);
  }

  get shared(): boolean {
    return this.all.length > 1;
  }

  /** It cannot reach a shared amplifier. One that falls silent is taken to be as it was. */
  get dark(): boolean {
    if (!this.shared) return false;
    const { sources } = this;
    const off = sources.every(({ settled }) => settled)
      ? this.exciter?.off === true
      : !this.exciter?.turningOn && sources.some(({ allMuted }) => allMuted);
    const unread = sources.some(({ serving }) => serving.muted === null);
    this.wasDark = off || (this.wasDark && unread && this.demand !== 'permitted');
    return this.wasDark;
  }

  /** Its level at the amplifier, by the settings, less a gain that all the shares have alike. */
  get driveMw(): number {
    let levelDbm = this.driveDbm;
    for (const { serving, gainOffsetDb } of this.sources) {
      const { values } = serving.settings;
      levelDbm += Number(values.get('txLevelDbm') ?? 0) - Number(values.get('attenuationDb') ?? 0);
      levelDbm += gainOffsetDb;
    }
    return 10 ** (levelDbm / 10);
  }

  /** The same of the other carriers that reach the amplifier, together. */
  get othersMw(): number {
    return this.all.reduce(
      (sum, other) => sum + (other === this || other.dark ? 0 : other.driveMw),
      0,
    );
  }

  /** Of all that the amplifier puts out with this carrier on. */
  get fractionDb(): number {
    return this.shared ? -10 * Math.log10(1 + this.othersMw / this.driveMw) : 0;
  }

  get othersAsk(): boolean {
    return this.all.some(
      (other) => other !== this && (other.demand === 'permitted' || other.demand === 'inhibited'),
    );
  }

  /** Another carrier cannot be turned off, so the amplifier is muted. */
  get blocked(): boolean {
    return this.all.some((other) => other !== this && other.leaks);
  }

  /** By someone's word, or by what was stored. That holds until it is read as on. */
  assumeDark(): void {
    this.wasDark = true;
  }

  /** Makes the amplifier agree with what is `requested` and `permitted`, of all its carriers. */
  drive(requested: boolean, permitted: boolean, nowMs: number): void {
    const { all, amplifier } = this;
    if (!this.shared) return amplifier.drive(requested, permitted, nowMs);
    this.demand = permitted ? 'permitted' : requested ? 'inhibited' : 'off';
    const waitsOnAmplifier = requested && amplifier.changing;
    this.leaks = this.leaking.holds(!permitted && !waitsOnAmplifier && !this.dark, nowMs);
    const leaks = all.some((share) => share.leaks);
    const wanted = all.some(({ demand }) => demand === 'permitted');
    const undecided = all.filter(({ demand }) => demand === null);
    // While start-up has yet to judge a carrier that may be on, the amplifier is left as it is.
    if (undecided.length > 0 && !leaks && (!wanted || undecided.some(({ dark }) => !dark))) return;
    const asked = wanted || all.some(({ demand }) => demand === 'inhibited');
    const clean = (): boolean => all.every((share) => share.demand === 'permitted' || share.dark);
    amplifier.drive(asked, wanted && !leaks && (amplifier.keyed || clean()), nowMs);
  }
}
