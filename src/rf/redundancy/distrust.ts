import type { Protected } from './types.js';
import { failureOf } from './words.js';

/** The units that were taken off line for failing. None is used again unasked: nothing flaps. */
export class Distrust {
  private readonly failures = new Map<Protected, string>();
  /** Those that have had their one return with nobody's word. */
  private readonly returned = new Set<Protected>();
  private readonly returning = new Set<Protected>();

  /** How the unit failed, or `null` if it is trusted. */
  of(unit: Protected): string | null {
    return this.failures.get(unit) ?? null;
  }

  /** Gives the failure in words. */
  add(unit: Protected): string {
    const failure = failureOf(unit);
    this.failures.set(unit, failure);
    this.returning.delete(unit);
    return failure;
  }

  /** A unit may first report only that it has a fault, and then which. Gives the new words. */
  refine(unit: Protected): string | null {
    const told = this.of(unit);
    const isNews = told !== null && unit.ailment !== null && failureOf(unit) !== told;
    return isNews ? this.add(unit) : null;
  }

  mayReturn(unit: Protected): boolean {
    return this.failures.has(unit) && !this.returned.has(unit);
  }

  /** Its failure is told of until it is back, since the switch may not get there. */
  beginReturn(unit: Protected): void {
    this.returned.add(unit);
    this.returning.add(unit);
  }

  noteOnLine(unit: Protected): void {
    if (this.returning.delete(unit)) this.failures.delete(unit);
  }

  /** On a person's word. */
  forgive(unit: Protected): void {
    this.failures.delete(unit);
    this.returned.delete(unit);
  }
}
