import type { DeIcingConfig, WindStowConfig } from './config.js';
import { OnDelay } from '../core/on-delay.js';

export type StowCause = 'wind' | 'no-reading' | 'unreadable';

/** Stows after a short gust, and resumes only after a long calm at a lower speed. */
export class WindWatch {
  private readonly high: OnDelay;
  private readonly calm: OnDelay;
  private readonly unknown: OnDelay;

  constructor(
    private readonly config: WindStowConfig,
    public cause: StowCause | null = null,
  ) {
    this.high = new OnDelay(config.stowAfterS * 1000);
    this.calm = new OnDelay(config.resumeAfterS * 1000);
    this.unknown = new OnDelay(config.unknownAfterS * 1000);
  }

  update(speedMS: number | null, nowMs: number): void {
    const { stowAboveMS, resumeBelowMS } = this.config;
    const high = this.high.holds(speedMS !== null && speedMS > stowAboveMS, nowMs);
    const calm = this.calm.holds(speedMS !== null && speedMS < resumeBelowMS, nowMs);
    const unknown = this.unknown.holds(speedMS === null, nowMs);
    if (high) this.cause = 'wind';
    else if (unknown) this.cause ??= 'no-reading';
    else if (calm) this.cause = null;
  }
}

/** Heats while it is cold and wet, and for a time afterwards. A missing reading counts as icy. */
export class IceWatch {
  private heatUntilMs = -Infinity;
  private readonly icy = new OnDelay(10_000);

  constructor(private readonly config: DeIcingConfig) {}

  heats(temperatureC: number | null, wet: boolean | null, nowMs: number): boolean {
    const cold = temperatureC === null || temperatureC < this.config.belowC;
    if (this.icy.holds(cold && wet !== false, nowMs)) {
      this.heatUntilMs = nowMs + this.config.runOnS * 1000;
    }
    return nowMs <= this.heatUntilMs;
  }
}
