import type { GoodEntry } from '../sky/formats/entry.js';
import { orbitTarget } from '../sky/orbit-data.js';
import type { TargetSpec } from '../sky/target-spec.js';
import type { ElementsStatus, Look, Site, Target } from '../sky/target.js';
import type { Failure, Sat } from './reading.js';

/** A target that follows a source of orbit data, and keeps its last good elements. */
export class Follower implements Target {
  readonly sat: Sat;
  entry: GoodEntry | undefined;
  /** Why the source did not give its elements the last time, or `null`. */
  problem: string | null = null;
  private built: Target | undefined;

  constructor(
    readonly name: string,
    private readonly spec: TargetSpec,
    private readonly site: Site,
  ) {
    this.sat = spec.sat;
  }

  get motion(): Target['motion'] {
    return this.current?.motion ?? 'orbit';
  }

  get catalogueNumber(): number | undefined {
    return this.entry?.sat ?? undefined;
  }

  get apparent(): boolean {
    return this.current?.apparent ?? false;
  }

  get spans(): Target['spans'] {
    return this.current?.spans;
  }

  lookAt(utcMs: number): Look | null {
    return this.current?.lookAt(utcMs) ?? null;
  }

  whyUnknown(utcMs: number): string {
    const cause = this.problem ?? 'they have not arrived yet';
    return this.current?.whyUnknown(utcMs) ?? `${this.name} has no elements: ${cause}`;
  }

  elementsAt(utcMs: number): ElementsStatus | null {
    return this.current?.elementsAt(utcMs) ?? null;
  }

  take(pick: GoodEntry | Failure): void {
    if ('problem' in pick) {
      this.problem = pick.problem;
      return;
    }
    this.problem = null;
    this.entry = pick;
    this.built = undefined;
  }

  /** Elements from before, unless it already has some. */
  restore(entry: GoodEntry | undefined): void {
    if (entry && !this.entry) this.take(entry);
  }

  /** Built at its first use, since thousands may get new elements at once. */
  private get current(): Target | undefined {
    const { name, site, entry, spec } = this;
    this.built ??= entry && orbitTarget(name, site, entry.data, spec.staleAfterDays);
    return this.built;
  }
}
