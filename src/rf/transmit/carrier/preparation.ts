import { OnDelay } from '../../../core/on-delay.js';
import type { ChainParts } from '../chain-parts.js';
import type { DopplerTuning } from '../doppler-tuning.js';
import type { Exciter } from '../exciter.js';
import type { Level } from '../level/level.js';

/** For a slow converter, then a slow modem, each with its read-back. */
const READY_WITHIN_MS = 8000;
/** While this process is held up, the equipment is not to blame. */
const LONGEST_TICK_MS = 150;

/** Brings a carrier up in order: frequency and level, converter, modem, and only then the amplifier. */
export class Preparation {
  /** Why the carrier has not come up in time, or `null`. */
  failure: string | null = null;
  private done = false;
  private requested = false;
  private readonly overdue = new OnDelay(READY_WITHIN_MS, LONGEST_TICK_MS);

  constructor(
    private readonly chain: ChainParts,
    private readonly exciter: Exciter,
    private readonly level: Level,
    private readonly doppler: DopplerTuning | undefined,
  ) {}

  /** Start-up has found the carrier on the air, and keeps it as it is. */
  keep(): void {
    this.done = this.requested = true;
    this.exciter.assumeOn();
    this.level.begin(false);
  }

  /** Tells whether the amplifier may be on. */
  amplifierMayStart(requested: boolean, permitted: boolean, nowMs: number): boolean {
    if (requested && !this.requested) this.level.begin(true);
    else if (this.requested && !requested) this.level.end();
    this.requested = requested;
    if (!permitted || this.doppler?.isFarOff) this.done = false;
    const awaited = permitted && !this.done ? this.awaited() : null;
    this.done = permitted && awaited === null;
    this.failure = this.overdue.holds(awaited !== null, nowMs) ? awaited : null;
    // A shared amplifier may be on already, so there it is the modem that starts the carrier.
    return this.chain.lineup.shared ? permitted && this.settingsReady : this.done;
  }

  /** Follows the amplifier's own command, so that on a shared line its mute goes first. */
  driveTheRest(permitted: boolean, nowMs: number): void {
    const { interlocks, lineup } = this.chain;
    // The amplifier is muted for its changeover, and the carrier is back sooner if its drive stays.
    const amplified = lineup.shared && lineup.amplifier.keyed && !lineup.amplifier.changing;
    const mayStay = this.requested && !amplified && !lineup.changingSource && interlocks.onlySteady;
    if (permitted && this.settingsReady) this.exciter.drive(true, nowMs);
    else if (!mayStay) this.exciter.drive(false, nowMs);
    this.level.update(nowMs);
  }

  private get settingsReady(): boolean {
    return this.done || (this.level.ready && !this.doppler?.mustLeap);
  }

  private awaited(): string | null {
    if (this.doppler?.mustLeap) return 'it could not be tuned for its target';
    if (!this.level.ready) return 'its attenuation could not be set';
    const stage = this.exciter.awaited;
    if (stage === undefined) return null;
    return `${stage.device.id} did not come on: ${stage.refusal ?? 'it still reads as off'}`;
  }
}
