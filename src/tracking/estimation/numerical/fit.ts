import { type Offset, offsetBetween } from '../../../core/angles.js';
import type { Measurement } from '../angle-log.js';
import { type Assumptions, causesOf, CHOICES, costOf, PRIORS } from './assumptions.js';
import { STANDING_DRIFT_DEG_DAY, type Surprise } from './assumptions.js';
import { type Elements, isGeosynchronous } from './elements.js';
import { OrbitFilter } from './orbit-filter.js';
import type { Sensitivity, Sight } from './sight.js';
import { type Estimate, Solution } from './solution.js';
import { Trajectory, type Work } from './trajectory.js';

const MOST_ROUNDS = 5;
/** An error in the reference that is this small has no effect beyond the linear one. */
const SETTLED_DEG = 0.05;
const MEASUREMENTS_A_SLICE = 32;

export interface FitTask {
  readonly sight: Sight;
  readonly beamwidthDeg: number;
  readonly measurements: readonly Measurement[];
  readonly guess: Estimate;
  /** Those of the last fit. */
  readonly assumptions: Assumptions;
  /** The one whose cause is still open. Its jolt is not among the assumptions. */
  readonly surprise: Surprise | null;
}

interface Residual extends Sensitivity {
  readonly measurement: Measurement;
  readonly offset: Offset;
}

interface Trial {
  readonly assumptions: Assumptions;
  readonly filter: OrbitFilter;
  readonly score: number;
}

/** One round of a fit: the measurements against one reference orbit, under various assumptions. */
class Round {
  private readonly reference: Trajectory;
  private readonly residuals: Residual[] = [];
  private readonly firstUtcMs: number;
  private published: Elements | null = null;

  constructor(
    private readonly task: FitTask,
    private readonly guess: Estimate,
  ) {
    this.reference = new Trajectory(guess.elements, guess.utcMs);
    this.firstUtcMs = (task.measurements[0] as Measurement).utcMs;
  }

  /** Tries one change at a time, and keeps each that helps. All trials count, by their likelihood. */
  *solve(start: Assumptions): Work<Solution> {
    const { sight, surprise, assumptions } = this.task;
    yield* this.compare();
    const causes = surprise ? causesOf(surprise) : [];
    const changes: Partial<Assumptions>[] = [
      { jolts: assumptions.jolts },
      ...causes.map((cause) => ({ jolts: [...assumptions.jolts, cause] })),
      ...CHOICES.map(({ change }) => change),
    ];
    let best = yield* this.run(start);
    const trials = new Map([[JSON.stringify(start), best]]);
    for (const change of changes) {
      const other = { ...best.assumptions, ...change };
      const key = JSON.stringify(other);
      if (trials.has(key) || (other.prior === 'published' && !this.published)) continue;
      const trial = yield* this.run(other);
      trials.set(key, trial);
      if (trial.score > best.score) best = trial;
    }
    let total = 1;
    for (const trial of trials.values()) {
      if (trial === best) continue;
      const weight = Math.exp(trial.score - best.score);
      total += weight;
      best.filter.blend(trial.filter, weight / total);
    }
    return new Solution(sight, this.reference, this.guess.biases, best.filter, best.assumptions);
  }

  private *compare(): Work {
    const { reference, residuals, firstUtcMs } = this;
    const { sight, measurements } = this.task;
    yield* reference.reach(firstUtcMs);
    yield* reference.reach((measurements.at(-1) as Measurement).utcMs);
    for (const measurement of measurements) {
      const { utcMs } = measurement;
      const seen = sight.sensitivity(reference.elementsAt(utcMs), this.guess.biases, utcMs);
      residuals.push({ ...seen, measurement, offset: offsetBetween(seen.direction, measurement) });
      if (residuals.length % (MEASUREMENTS_A_SLICE / 4) === 0) yield;
    }
    const published = sight.published(firstUtcMs, reference.elementsAt(firstUtcMs)[0]);
    this.published = published && isGeosynchronous(published) ? published : null;
  }

  private *run(assumptions: Assumptions): Work<Trial> {
    const filter = this.begin(assumptions);
    const jolts = assumptions.jolts.toSorted((a, b) => b.utcMs - a.utcMs);
    let score = -costOf(assumptions);
    for (const [index, { measurement, offset, xRow, yRow }] of this.residuals.entries()) {
      if (index % MEASUREMENTS_A_SLICE === 0) yield;
      filter.advance(measurement.utcMs);
      for (let jolt = jolts.at(-1); jolt && jolt.utcMs <= filter.utcMs; jolt = jolts.at(-1)) {
        filter.allow(jolt, this.guess.elements[0]);
        jolts.pop();
      }
      score += filter.measure(xRow, offset.crossElDeg, measurement.xSigmaDeg);
      score += filter.measure(yRow, offset.elDeg, measurement.ySigmaDeg);
    }
    return { assumptions, filter, score };
  }

  private begin({ prior, biasDeg, unrest, sway }: Assumptions): OrbitFilter {
    const filter = new OrbitFilter(this.firstUtcMs, unrest, sway * this.task.beamwidthDeg);
    const reference = this.reference.elementsAt(this.firstUtcMs);
    const standing = [reference[0], STANDING_DRIFT_DEG_DAY, 0, 0, 0, 0];
    const published = prior === 'published' ? this.published : null;
    const expected = [...(published ?? standing), 0, 0];
    const orbitSigmas = prior === 'published' && !published ? PRIORS.onStation : PRIORS[prior];
    const sigmas = [...orbitSigmas, biasDeg, biasDeg];
    const { azDeg, elDeg } = this.guess.biases;
    [...reference, azDeg, elDeg].forEach((value, i) => {
      filter.kalman.state[i] = (expected[i] as number) - value;
      filter.kalman.addCovariance(i, i, (sigmas[i] as number) ** 2);
    });
    return filter;
  }
}

/** Fits an orbit and the mount's biases. `null` if no geosynchronous orbit explains the angles. */
export function* fitOrbit(task: FitTask): Work<Solution | null> {
  let { guess, assumptions } = task;
  for (let round = 1; isGeosynchronous(guess.elements); round++) {
    const solution = yield* new Round(task, guess).solve(assumptions);
    guess = solution.estimate();
    assumptions = solution.assumptions;
    const isDone = solution.correctionDeg < SETTLED_DEG || round === MOST_ROUNDS;
    if (isDone && isGeosynchronous(guess.elements)) return solution;
    if (isDone) break;
  }
  return null;
}
