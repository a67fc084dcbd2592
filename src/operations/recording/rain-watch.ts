import type { Antenna } from '../../antenna/interface.js';

const EVERY_MS = 1000;
const FADED_DB = 3;
const RECOVERED_DB = 2;
/** Rain takes less than this away in a second; a failing LNB, cable or beacon takes more. */
const SUDDEN_DB = 8;
/** The clear-sky level is the best that has been heard, forgotten at this rate. */
const FORGET_DB_S = 1 / 3600;
const SMOOTHING = 0.1;
/** A beam that is this far off its target has lost level for that reason. */
const MISPOINTED_HPBW = 0.35;

/** Tells rain from a fault, by whether the beacon faded or dropped. */
export class RainWatch {
  private sky: 'clear' | 'faded' | 'dropped' = 'clear';
  private target: string | null = null;
  private lastDbm: number | null = null;
  private smoothedDbm: number | null = null;
  private clearSkyDbm = -Infinity;
  private dueMs = -Infinity;
  private fadedAtMs = -Infinity;

  constructor(private readonly antenna: Antenna) {}

  /** How long ago the beacon was last faded; 0 while it is. */
  dryForMs(nowMs: number): number {
    return this.sky === 'faded' ? 0 : nowMs - this.fadedAtMs;
  }

  tick(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    this.dueMs = nowMs + EVERY_MS;
    const { order, receiver } = this.antenna;
    // The level of a satellite that passes over changes with its range.
    const steady = order.kind === 'track' && order.target.motion !== 'orbit' ? order : null;
    if ((steady?.targetId ?? null) !== this.target) {
      this.target = steady?.targetId ?? null;
      this.sky = 'clear';
      this.smoothedDbm = null;
      this.clearSkyDbm = steady?.beacon?.clearSkyDbm ?? -Infinity;
    }
    const levelDbm = (steady && receiver?.values.levelDbm) ?? null;
    if (levelDbm === null) this.sky = 'dropped';
    else this.follow(levelDbm);
    this.lastDbm = levelDbm;
    if (this.sky === 'faded') this.fadedAtMs = nowMs;
    else if (this.sky === 'dropped') this.fadedAtMs = -Infinity;
  }

  private follow(levelDbm: number): void {
    const { antenna } = this;
    const lossDb = this.clearSkyDbm - levelDbm;
    const stepDb = (this.lastDbm ?? levelDbm) - levelDbm;
    const onTarget = antenna.controller.status.phase === 'tracking';
    if (lossDb < RECOVERED_DB) this.sky = 'clear';
    else if (stepDb > SUDDEN_DB && onTarget) this.sky = 'dropped';
    else if (this.sky === 'clear' && lossDb > FADED_DB) {
      const errorHpbw = (antenna.pointingErrorDeg() ?? Infinity) / antenna.beamwidthDeg;
      // A probe may be that far off for a moment, so the next second decides again.
      if (errorHpbw < MISPOINTED_HPBW) this.sky = 'faded';
    }
    if (!onTarget) return;
    this.smoothedDbm ??= levelDbm;
    this.smoothedDbm += SMOOTHING * (levelDbm - this.smoothedDbm);
    this.clearSkyDbm = Math.max(this.clearSkyDbm - FORGET_DB_S, this.smoothedDbm);
  }
}
