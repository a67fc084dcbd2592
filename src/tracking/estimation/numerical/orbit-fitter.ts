import { clamp } from '../../../core/angles.js';
import type { Clock } from '../../../core/clock.js';
import { HOUR_MS, MINUTE_MS } from '../../../sky/time.js';
import type { Measurement } from '../angle-log.js';
import { SurpriseWatch } from '../surprise-watch.js';
import { type Assumptions, type Surprise, USUAL } from './assumptions.js';
import { fitOrbit, type FitTask } from './fit.js';
import type { Jolt } from './orbit-filter.js';
import type { Sight } from './sight.js';
import type { Solution } from './solution.js';
import type { Work } from './trajectory.js';

/** Between slices of a fit, so that timers and I/O have their turn. */
const PAUSE_MS = 2;
/** The next fit is due when the time since the start, or since a surprise, has grown by this share. */
const GROWTH = 0.5;
const SHORTEST_REST_MS = 2 * MINUTE_MS;
const SURPRISE_REST_MS = 10 * MINUTE_MS;
const LONGEST_REST_MS = 3 * HOUR_MS;
/** For this long, each fit thinks again about what caused a surprise. */
const OPEN_SURPRISE_MS = 24 * HOUR_MS;
const MOST_JOLTS = 30;

export interface FitterSetup {
  readonly clock: Clock;
  readonly sight: Sight;
  readonly beamwidthDeg: number;
  /** The log that it fits, which its owner keeps up to date. */
  readonly measurements: readonly Measurement[];
  readonly onFitted: () => void;
}

/**
 * Keeps a numerical orbit fitted. Each fix corrects it at once, and now and then the whole log is
 * fitted afresh, in slices between the control ticks.
 */
export class OrbitFitter {
  solution: Solution | null = null;
  /** By how much the last fix showed the orbit to be wrong, or 0. */
  surpriseDeg = 0;
  private readonly watch = new SurpriseWatch();
  private assumptions: Assumptions;
  /** The jolts that are beyond question. */
  private settledJolts: readonly Jolt[];
  private surprise: Surprise | null = null;
  private dueUtcMs = -Infinity;
  private hasNews: boolean;
  /** The fixes that the fit under way knows nothing of; `null` while there is no such fit. */
  private missed: { measurement: Measurement; certain: boolean }[] | null = null;

  constructor(
    private readonly setup: FitterSetup,
    jolts: readonly Jolt[],
  ) {
    this.assumptions = { ...USUAL, jolts };
    this.settledJolts = jolts;
    this.hasNews = setup.measurements.length > 0;
  }

  get suspicious(): boolean {
    return this.watch.suspicious;
  }

  get surprisedUtcMs(): number | null {
    return this.surprise?.utcMs ?? null;
  }

  get jolts(): readonly Jolt[] {
    return this.assumptions.jolts;
  }

  /** Takes a fix that is already in the log. Gives its log-likelihood, if there is an orbit yet. */
  update(measurement: Measurement, certain: boolean): number | null {
    const outcome = this.solution?.update(measurement, certain, this.watch);
    this.surpriseDeg = outcome?.missDeg ?? 0;
    if (this.surpriseDeg > 0)
      this.noteSurprise({ utcMs: measurement.utcMs, missDeg: this.surpriseDeg });
    this.missed?.push({ measurement, certain });
    this.hasNews = true;
    return outcome?.likelihood ?? null;
  }

  /** Starts a fit if one is due. */
  review(): void {
    const isDue = this.hasNews && this.setup.clock.utcMs() >= this.dueUtcMs;
    if (isDue && this.missed === null) this.refit();
  }

  private noteSurprise(surprise: Surprise): void {
    this.settledJolts = this.assumptions.jolts.slice(-MOST_JOLTS);
    this.surprise = surprise;
    // Until a few more fixes have come, it is safer to allow for every cause than to pick one.
    this.dueUtcMs = Math.min(this.dueUtcMs, surprise.utcMs + SURPRISE_REST_MS);
  }

  private refit(): void {
    const { clock, onFitted } = this.setup;
    const work = this.fit(this.nextTask());
    const slice = (): void => {
      if (work.next().done) onFitted();
      else clock.setTimeout(slice, PAUSE_MS);
    };
    this.missed = [];
    this.hasNews = false;
    clock.setTimeout(slice, PAUSE_MS);
  }

  private nextTask(): FitTask {
    const { sight, beamwidthDeg } = this.setup;
    const measurements = [...this.setup.measurements];
    const first = measurements[0] as Measurement;
    const last = measurements.at(-1) as Measurement;
    if (this.surprise && last.utcMs - this.surprise.utcMs > OPEN_SURPRISE_MS) {
      this.settledJolts = this.assumptions.jolts;
      this.surprise = null;
    }
    const ageMs = last.utcMs - (this.surprise ?? first).utcMs;
    this.dueUtcMs =
      this.setup.clock.utcMs() + clamp(GROWTH * ageMs, SHORTEST_REST_MS, LONGEST_REST_MS);
    const guess = this.solution?.estimate() ?? {
      utcMs: last.utcMs,
      elements: sight.standingAt(last, last.utcMs),
      biases: { azDeg: 0, elDeg: 0 },
    };
    const jolts = this.settledJolts.filter(({ utcMs }) => utcMs > first.utcMs);
    const assumptions = { ...this.assumptions, jolts };
    return { sight, beamwidthDeg, measurements, guess, assumptions, surprise: this.surprise };
  }

  private *fit(task: FitTask): Work {
    const solution = yield* fitOrbit(task);
    if (solution !== null) {
      yield* solution.reach(this.setup.clock.utcMs());
      const watch = new SurpriseWatch();
      for (const { measurement, certain } of this.missed ?? []) {
        solution.update(measurement, certain, watch);
        yield;
      }
      this.assumptions = solution.assumptions;
    }
    this.solution = solution;
    this.missed = null;
  }
}
