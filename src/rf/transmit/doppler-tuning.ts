import { messageOf } from '../../core/errors.js';
import type { Alarm } from '../../station/types.js';
import type { Context } from '../context.js';
import { dopplerRatio, toHertz } from '../frequency-plan.js';
import type { ChainParts } from './chain-parts.js';
import type { Tuning } from './tuning.js';

const TUNE_EVERY_MS = 500;
/** The shift never changes this much between two steps, so a larger one is another frequency. */
const LEAP_MHZ = 0.1;
const FINEST_STEP_MHZ = 0.00001;

/** Keeps a chain on the frequency at which its target hears its own `uplinkMHz`. */
export class DopplerTuning {
  /** `null` while no target with an `uplinkMHz` is tracked. */
  wantedMHz: number | null = null;
  private dueAtMs = 0;
  private sending = false;
  private readonly alarm: Alarm;

  constructor(
    private readonly chain: ChainParts,
    private readonly tuning: Tuning,
    private readonly context: Context,
  ) {
    this.alarm = context.alarms.define({
      id: `${chain.id}.doppler`,
      severity: 'minor',
      action:
        "Check that the chain's band and limits cover the target's uplinkMHz, with its shift.",
      delayMs: 2000,
    });
    chain.antenna.onOrder(() => this.predict());
  }

  /** It is so far off that it may only be moved while muted. */
  get mustLeap(): boolean {
    return this.offMHz > LEAP_MHZ;
  }

  /** The same, and not merely unread, as just after start-up. */
  get isFarOff(): boolean {
    return this.mustLeap && this.tuning.skyMHz !== null;
  }

  tick(nowMs: number): void {
    if (nowMs < this.dueAtMs || this.sending) return;
    const { carrier, lineup } = this.chain;
    this.dueAtMs = nowMs + TUNE_EVERY_MS;
    this.predict();
    const stepMHz = this.tuning.tuner?.points.frequencyMHz?.step ?? FINEST_STEP_MHZ;
    if (this.wantedMHz === null || this.offMHz < stepMHz) return this.alarm.set(null);
    if (lineup.changing || (this.mustLeap && (carrier.undecided || lineup.live))) return;
    void this.send(this.wantedMHz);
  }

  private get offMHz(): number {
    const { wantedMHz } = this;
    return wantedMHz === null ? 0 : Math.abs(wantedMHz - (this.tuning.skyMHz ?? Infinity));
  }

  private predict(): void {
    const { order } = this.chain.antenna;
    const { targets, clock } = this.context;
    const tracked = order.kind === 'track' && targets.has(order.targetId);
    const heardMHz = tracked ? targets.get(order.targetId).config.uplinkMHz : undefined;
    const rateKmS = (tracked ? order.target.lookAt(clock.utcMs())?.rangeRateKmS : null) ?? 0;
    this.wantedMHz = heardMHz === undefined ? null : toHertz(heardMHz / dopplerRatio(rateKmS));
  }

  private async send(skyMHz: number): Promise<void> {
    this.sending = true;
    try {
      await this.tuning.plan(skyMHz)();
      this.alarm.set(null);
    } catch (error) {
      this.alarm.set(`${this.chain.id} cannot follow the Doppler shift: ${messageOf(error)}`);
    }
    this.sending = false;
  }
}
