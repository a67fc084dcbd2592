// Which bookings cannot both be kept.
import { BoresightError } from '../core/errors.js';
import type { Services } from '../operations/interface.js';
import { HOUR_MS } from '../sky/time.js';
import { BOOKED_PRIORITY, type Booking } from './bookings.js';
import { overlap } from './conflicts.js';
import type { Context } from './context.js';
import { describe } from './lifecycle.js';
import type { ScheduleRunner } from './runner.js';
import { longestSlewMs, slewBetweenMs } from './slew.js';

export type Claim = Pick<
  Booking,
  'target' | 'fromUtcMs' | 'toUtcMs' | 'priority' | 'service' | 'pass'
>;

/** It stands for every pass in a long span, and like the config's it shares the antenna by priority. */
export function isStanding(claim: Claim, { targets }: Context): boolean {
  const { service, pass, target, fromUtcMs, toUtcMs } = claim;
  const orbits = targets.has(target) && targets.get(target).target.motion === 'orbit';
  return service === null && !pass && orbits && toUtcMs - fromUtcMs > HOUR_MS;
}

/** Judges a new or a longer booking of one antenna against those that stand. */
export class Clashes {
  constructor(
    private readonly context: Context,
    private readonly runner: ScheduleRunner,
    private readonly services: Services,
  ) {}

  /** Those of its antenna that it cannot stand beside, each with the words of a refusal. */
  onAntenna(claim: Claim, others: readonly Booking[]): [Booking, string][] {
    return others.flatMap((other): [Booking, string][] => {
      const words = this.wordsFor(claim, other);
      return words === null ? [] : [[other, words]];
    });
  }

  /** Throws for the first clash. */
  refuse(claim: Claim, others: readonly Booking[]): void {
    const words = this.onAntenna(claim, others)[0]?.[1];
    if (words !== undefined) throw new BoresightError('refused', words);
  }

  /** What it shares the antenna with by priority, in words. */
  sharing(claim: Claim, others: readonly Booking[]): string | null {
    const shared = others.filter(
      (other) => overlap(claim, other) && (claim.service === null || other.service === null),
    );
    if (shared[0] === undefined) return null;
    const more = shared.length > 1 ? ` and ${shared.length - 1} more` : '';
    return `it overlaps ${describe(shared[0])}${more}; a service, and then the higher priority, has the antenna`;
  }

  private wordsFor(claim: Claim, other: Booking): string | null {
    const { id } = this.runner.antenna;
    if (overlap(claim, other)) {
      const contested = this.contested(claim, other);
      return contested && `${contested} is taken by ${describe(other)}`;
    }
    if (claim.service === null || other.service === null) return null;
    const slewS = Math.ceil(this.slewLackedMs(claim, other) / 1000);
    return slewS === 0
      ? null
      : `${id} needs ${slewS} s more to slew between this and ${describe(other)}`;
  }

  /** What two that overlap cannot both have, by name, or `null`. */
  private contested(a: Claim, b: Claim): string | null {
    const { services } = this;
    const { id } = this.runner.antenna;
    if (a.service === null || b.service === null) return this.mayShare(a, b) ? null : id;
    if (!services.has(a.service) || !services.has(b.service)) return id;
    return services.get(a.service).contests(a.target, services.get(b.service), b.target);
  }

  /** Two priorities that differ say who gives way. A service never does. */
  private mayShare(a: Claim, b: Claim): boolean {
    const { context } = this;
    if (a.service !== null || b.service !== null) {
      const plain = a.service === null ? a : b;
      return plain.priority < BOOKED_PRIORITY || isStanding(plain, context);
    }
    if (a.target === b.target) return false;
    return a.priority !== b.priority || isStanding(a, context) || isStanding(b, context);
  }

  private slewLackedMs(a: Claim, b: Claim): number {
    const { targets } = this.context;
    const { antenna } = this.runner;
    const [first, second] = a.fromUtcMs < b.fromUtcMs ? [a, b] : [b, a];
    const gapMs = second.fromUtcMs - first.toUtcMs;
    const known = targets.has(a.target) && targets.has(b.target);
    if (gapMs >= longestSlewMs(antenna) || a.target === b.target || !known) return 0;
    const from = { target: targets.get(first.target).target, utcMs: first.toUtcMs };
    const to = { target: targets.get(second.target).target, utcMs: second.fromUtcMs };
    return Math.max(0, slewBetweenMs(antenna, from, to) - gapMs);
  }
}
