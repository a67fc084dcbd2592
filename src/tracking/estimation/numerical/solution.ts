import { applyOffset, type Direction, offsetBetween } from '../../../core/angles.js';
import { minus, plusScaled, AT_REST, type State, temeToEarthFixed } from '../../../sky/earth.js';
import type { Measurement } from '../angle-log.js';
import { logLikelihood, type SurpriseWatch } from '../surprise-watch.js';
import { type Assumptions, burnAt } from './assumptions.js';
import { type Elements, mapElements, stateOf } from './elements.js';
import type { OrbitFilter } from './orbit-filter.js';
import { AZ_BIAS, type Biases, EL_BIAS, type Sight } from './sight.js';
import type { Trajectory, Work } from './trajectory.js';

/** How long before a surprise its burn is taken to be, until a fit has found that out. */
const USUAL_BURN_AGE_MS = 3_600_000;

export interface Estimate {
  readonly utcMs: number;
  readonly elements: Elements;
  readonly biases: Biases;
}

export interface Forecast {
  readonly direction: Direction;
  /** One standard deviation, both axes together. */
  readonly sigmaDeg: number;
}

/** A fitted orbit: a reference, and the small correction to it that each new fix improves. */
export class Solution {
  constructor(
    private readonly sight: Sight,
    private readonly reference: Trajectory,
    private readonly biases: Biases,
    private readonly filter: OrbitFilter,
    readonly assumptions: Assumptions,
  ) {}

  get correctionDeg(): number {
    return Math.hypot(...this.filter.kalman.state);
  }

  /** By default for the time of the last measurement. */
  estimate(utcMs = this.filter.utcMs): Estimate {
    const correction = this.filter.at(utcMs).kalman.state;
    const reference = this.reference.elementsAt(utcMs);
    return {
      utcMs,
      elements: mapElements(reference, (value, i) => value + (correction[i] as number)),
      biases: {
        azDeg: this.biases.azDeg + (correction[AZ_BIAS] as number),
        elDeg: this.biases.elDeg + (correction[EL_BIAS] as number),
      },
    };
  }

  /** Where the mount will find the target. */
  forecast(utcMs: number): Forecast {
    const elements = this.reference.elementsAt(utcMs);
    const { direction, xRow, yRow } = this.sight.sensitivity(elements, this.biases, utcMs);
    const { kalman } = this.filter.at(utcMs);
    const offset = { crossElDeg: kalman.expect(xRow), elDeg: kalman.expect(yRow) };
    return {
      direction: applyOffset(direction, offset),
      sigmaDeg: Math.sqrt(kalman.variance(xRow) + kalman.variance(yRow)),
    };
  }

  /** Earth-fixed. `asSeen` leaves the mount's biases in. */
  stateAt(utcMs: number, asSeen: boolean): State {
    if (!asSeen) return temeToEarthFixed(stateOf(this.estimate(utcMs).elements, utcMs), utcMs);
    const positionAt = (ms: number): State['position'] => {
      const { elements, biases } = this.estimate(ms);
      return this.sight.positionAsSeen(elements, biases, ms);
    };
    const chord = minus(positionAt(utcMs + 1000), positionAt(utcMs - 1000));
    return { position: positionAt(utcMs), velocity: plusScaled(AT_REST, chord, 0.5) };
  }

  /** A copy that later fixes leave alone. */
  frozen(): Solution {
    const { sight, reference, biases, filter, assumptions } = this;
    return new Solution(sight, reference, biases, filter.at(filter.utcMs), assumptions);
  }

  /** After this, asking for any time up to `utcMs` is quick. */
  reach(utcMs: number): Work {
    return this.reference.reach(utcMs);
  }

  /** Gives the measurement's log-likelihood, and its miss if that was a surprise, or else 0. */
  update(
    measurement: Measurement,
    certain: boolean,
    watch: SurpriseWatch,
  ): { likelihood: number; missDeg: number } {
    const { filter } = this;
    const { utcMs } = measurement;
    const elements = this.reference.elementsAt(utcMs);
    const { direction, xRow, yRow } = this.sight.sensitivity(elements, this.biases, utcMs);
    const offset = offsetBetween(direction, measurement);
    const axes = [
      { axis: 0, row: xRow, offsetDeg: offset.crossElDeg, sigmaDeg: measurement.xSigmaDeg },
      { axis: 1, row: yRow, offsetDeg: offset.elDeg, sigmaDeg: measurement.ySigmaDeg },
    ] as const;
    let likelihood = 0;
    let missDeg = 0;
    filter.advance(utcMs);
    watch.nextFix();
    for (const { axis, row, offsetDeg, sigmaDeg } of axes) {
      const innovation = offsetDeg - filter.kalman.expect(row);
      const sigma = Math.sqrt(filter.kalman.variance(row) + sigmaDeg ** 2);
      likelihood += logLikelihood(innovation, sigma);
      if (watch.isSurprised(axis, innovation / sigma, certain)) {
        missDeg = Math.max(missDeg, Math.abs(innovation));
        filter.allow({ ...burnAt(utcMs - USUAL_BURN_AGE_MS), slipDeg: missDeg }, elements[0]);
      }
      filter.measure(row, offsetDeg, sigmaDeg);
    }
    return { likelihood, missDeg };
  }
}
