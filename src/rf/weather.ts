import type { DeIcingConfig, WindStowConfig } from './config.js';
import { Lasting } from './lasting.js';

export type StowCause = 'wind' | 'no-reading';

/** Stows after a short gust, and resumes only after a long calm at a lower speed. */
export class WindWatch {
  private readonly high: Lasting;
  private readonly calm: Lasting;
  private readonly unknown: Lasting;

  constructor(
    private readonly config: WindStowConfig,
    public cause: StowCause | null = null,
  ) {
    this.high = new Lasting(config.stowAfterS * 1000);
    this.calm = new Lasting(config.resumeAfterS * 1000);
    this.unknown = new Lasting(config.unknownAfterS * 1000);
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
  private readonly icy = new Lasting(10_000);

  constructor(private readonly config: DeIcingConfig) {}

  heats(temperatureC: number | null, wet: boolean | null, nowMs: number): boolean {
    const cold = temperatureC === null || temperatureC < this.config.belowC;
    if (this.icy.holds(cold && wet !== false, nowMs)) {
      this.heatUntilMs = nowMs + this.config.runOnS * 1000;
    }
    return nowMs <= this.heatUntilMs;
  }
}
