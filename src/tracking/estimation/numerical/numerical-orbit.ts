import { CENTRE, type Spot } from '../../beam.js';
import { type FixFrame, utcOf } from '../angle-log.js';
import type { OrbitFitter } from './orbit-fitter.js';
import type { Forecast, Solution } from './solution.js';

/** The deviation is asked for each second, and changes little in this time. */
const SIGMA_HELD_MS = 10_000;

/** A fitted orbit as the tracking loop needs it: in beamwidths from the prediction. */
export class NumericalOrbit {
  private last: (Forecast & { readonly atMs: number }) | null = null;

  constructor(
    private readonly fitter: OrbitFitter,
    private readonly solution: Solution,
    private readonly frame: FixFrame,
  ) {}

  get suspicious(): boolean {
    return this.fitter.suspicious;
  }

  get surprise(): number {
    return this.fitter.surpriseDeg / this.frame.beamwidthDeg;
  }

  offsetAt(atMs: number): Spot {
    const { beamwidthDeg, axes, predictionAt } = this.frame;
    const predicted = predictionAt(utcOf(atMs, this.frame.clock));
    if (predicted === null) return CENTRE;
    const { crossElDeg, elDeg } = axes.offsetBetween(predicted, this.forecast(atMs).direction);
    return { x: crossElDeg / beamwidthDeg, y: elDeg / beamwidthDeg };
  }

  sigmaAt(atMs: number): number {
    const { last } = this;
    const isNear = last !== null && Math.abs(atMs - last.atMs) <= SIGMA_HELD_MS;
    return (isNear ? last : this.forecast(atMs)).sigmaDeg / this.frame.beamwidthDeg;
  }

  private forecast(atMs: number): Forecast {
    this.last = { ...this.solution.forecast(utcOf(atMs, this.frame.clock)), atMs };
    return this.last;
  }
}
