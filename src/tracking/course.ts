import { isoTime } from '../core/clock.js';
import type { PassPlan } from '../mount/types.js';
import { nextPass } from '../sky/passes.js';
import type { Target } from '../sky/target.js';
import type { Prediction } from './prediction.js';
import type { ControllerSetup } from './types.js';

/** A target that never sets is planned for this long at a time. */
const LONGEST_PLAN_MS = 12 * 3_600_000;
const RETRY_MS = 60_000;
/** Refraction keeps a target in sight for a little after its geometric LOS. */
const SETTING_MS = 15_000;

export const risesAndSets = (target: Target): boolean =>
  target.motion === 'orbit' || target.motion === 'celestial';

/** The passes of one target, each planned with the mount before it begins. */
export class Course {
  plan: PassPlan | null = null;
  private validUntilUtcMs = -Infinity;
  private epochUtcMs: number | undefined;

  constructor(
    private readonly prediction: Prediction,
    private readonly setup: ControllerSetup,
  ) {}

  /** Plans the next pass when that is due. */
  stageAt(utcMs: number): 'down' | 'up' | 'setting' {
    const { target } = this.prediction;
    if (!risesAndSets(target)) return 'up';
    const epochUtcMs = target.elementsAt(utcMs)?.epochUtcMs;
    if (utcMs >= this.validUntilUtcMs || epochUtcMs !== this.epochUtcMs) this.planFrom(utcMs);
    this.epochUtcMs = epochUtcMs;
    if (this.plan === null || utcMs < this.plan.fromUtcMs) return 'down';
    return utcMs > this.plan.toUtcMs ? 'setting' : 'up';
  }

  forget(): void {
    this.validUntilUtcMs = -Infinity;
  }

  private planFrom(utcMs: number): void {
    const { mount, report } = this.setup;
    const { target, exactlyAt } = this.prediction;
    const pass = nextPass(target, utcMs, mount.geometry.horizonDeg);
    if (pass === null) {
      this.plan = null;
      this.validUntilUtcMs = utcMs + RETRY_MS;
      return;
    }
    const fromUtcMs = Math.max(pass.aosUtcMs ?? utcMs, utcMs);
    const toUtcMs = Math.max(pass.losUtcMs ?? fromUtcMs + LONGEST_PLAN_MS, fromUtcMs + 1000);
    this.plan = mount.plan(exactlyAt, fromUtcMs, toUtcMs);
    this.validUntilUtcMs = toUtcMs + (pass.losUtcMs === null ? 0 : SETTING_MS);
    for (const gap of this.plan.gaps) {
      const span = `from ${isoTime(gap.fromUtcMs)} to ${isoTime(gap.toUtcMs)}`;
      report('pass-gap', `The beam will be off ${target.name} ${span}: ${gap.reason}`);
    }
  }
}
