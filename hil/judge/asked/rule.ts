import type { StationConfig } from '../../../src/assembly/config/schema.js';
import type { Evidence } from '../evidence.js';

type RuleKeys = StationConfig['rules'][string];
type Condition = Exclude<RuleKeys['when'], unknown[]>;

/** A change that is briefer than this may fall between two of the station's ticks. */
export const UNSEEN_MS = 150;

/** What people have said of one rule of the config, and how its conditions have stood. */
export class AskedOfRule {
  /** A person has disabled it, and nobody has tried to enable it. */
  disabled = false;
  /** A person has confirmed its next run. */
  confirmed = false;
  /** Since the start its conditions have been known not to hold, or a person has let it run. */
  armed = false;
  /** When its conditions last failed for long enough that the station must have seen it. */
  brokenAtMs = 0;
  /** When its runs began, since a person last let it run. */
  runsAtMs: number[] = [];
  private heldAtMs = 0;

  constructor(
    readonly id: string,
    readonly config: RuleKeys,
    private readonly evidence: Evidence,
  ) {}

  get state(): unknown {
    return this.evidence.point(`rules.${this.id}.state`)();
  }

  get holds(): boolean {
    return [this.config.when].flat().every((condition) => this.is(true, condition));
  }

  /** Its conditions are known not to hold. */
  get fails(): boolean {
    return [this.config.when].flat().some((condition) => this.is(false, condition));
  }

  look(): void {
    const { nowMs, awake } = this.evidence;
    if (!awake || this.holds) this.heldAtMs = nowMs;
    else if (nowMs - this.heldAtMs >= UNSEEN_MS) this.brokenAtMs = nowMs - UNSEEN_MS;
    this.armed ||= awake && this.state !== 'starting' && this.fails;
  }

  /** An unknown point makes a condition neither true nor false. */
  private is(wanted: boolean, condition: Condition): boolean {
    if ('any' in condition) {
      return condition.any[wanted ? 'some' : 'every']((each) => this.is(wanted, each));
    }
    const value = this.evidence.point(condition.point)();
    const { above = -Infinity, below = Infinity, equals = value, not } = condition;
    const isInRange = typeof value !== 'number' || (value > above && value < below);
    return value !== null && wanted === (isInRange && value === equals && value !== not);
  }
}
