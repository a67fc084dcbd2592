import { wrap180 } from '../../core/angles.js';
import type { Spot } from '../beam.js';
import { LeastSquares } from '../least-squares.js';
import type { Sensors } from '../sensing/sensors.js';
import { type Axes, type ErrorSample, turned, type TwistedSample } from './error-channels.js';

/** A response is believed when its gains are known to this share. */
const LARGEST_DOUBT = 0.15;

/** Signal for offset, by rows: it holds both channels' gains and their rotation. */
type Matrix = readonly [xx: number, xy: number, yx: number, yy: number];

const times = ([xx, xy, yx, yy]: Matrix, { x, y }: Spot): Spot => ({
  x: xx * x + xy * y,
  y: yx * x + yy * y,
});

function inverse([xx, xy, yx, yy]: Matrix): Matrix {
  const determinant = xx * yy - xy * yx;
  return [yy / determinant, -xy / determinant, -yx / determinant, xx / determinant];
}

/** Turns a sample into the target's offset from the beam. */
export type Response = (sample: ErrorSample) => Spot;

/** Measures how the error signals answer the dish's own motion. `null` if they do not. */
export function autophase(
  samples: readonly TwistedSample[],
  axes: Axes,
  sensors: Sensors,
): Response | null {
  const beams = samples.map((sample) => {
    const beam = sensors.beamFor(sample);
    return beam && turned(beam, -sample.twistDeg);
  });
  const fit = (signals: readonly Spot[]): Matrix | null => fitMatrix(signals, beams, axes);
  const fines = samples.map(({ fine }) => fine);
  const coarses = samples.flatMap(({ coarse }) => coarse ?? []);
  const fine = fit(coarses.length > 0 ? unwrapped(fines) : fines);
  if (fine === null) return null;
  const fromFine = inverse(fine);
  if (coarses.length === 0) return (sample) => times(fromFine, sample.fine);

  const coarse = fit(coarses);
  if (coarse === null) return null;
  const fromCoarse = inverse(coarse);
  return (sample) => {
    const near = times(fine, times(fromCoarse, sample.coarse ?? sample.fine));
    return times(fromFine, nearestTurn(sample.fine, near));
  };
}

const nearestTurn = (phase: Spot, near: Spot): Spot => ({
  x: near.x + wrap180(phase.x - near.x),
  y: near.y + wrap180(phase.y - near.y),
});

function unwrapped(phases: readonly Spot[]): Spot[] {
  let last: Spot = { x: 0, y: 0 };
  return phases.map((phase) => (last = nearestTurn(phase, last)));
}

function fitMatrix(
  signals: readonly Spot[],
  beams: readonly (Spot | null)[],
  axes: Axes,
): Matrix | null {
  const row = (channel: 'x' | 'y'): readonly [number, number, number] => {
    const fit = new LeastSquares(4);
    beams.forEach((beam, i) => {
      // Moving the beam right puts the target to its left. The last term takes the target's drift.
      if (beam) fit.add([-beam.x, -beam.y, 1, i / beams.length, (signals[i] as Spot)[channel]]);
    });
    const solution = fit.solve();
    if (solution === null) return [0, 0, Infinity];
    const [x = 0, y = 0] = solution.coefficients;
    const [xVariance = 0, yVariance = 0] = solution.variances;
    return [x, y, Math.sqrt((solution.scatter + 1e-9) * (xVariance + yVariance))];
  };
  const [xx, xy, xDoubt] = axes === 'y' ? [1, 0, 0] : row('x');
  const [yx, yy, yDoubt] = axes === 'x' ? [0, 1, 0] : row('y');
  const [xGain, yGain] = [Math.hypot(xx, xy), Math.hypot(yx, yy)];
  const answers = xDoubt < LARGEST_DOUBT * xGain && yDoubt < LARGEST_DOUBT * yGain;
  const independent = Math.abs(xx * yy - xy * yx) > 0.5 * xGain * yGain;
  if (!answers || !independent) return null;
  return axes === 'both' ? [xx, xy, yx, yy] : [xx, 0, 0, yy];
}
