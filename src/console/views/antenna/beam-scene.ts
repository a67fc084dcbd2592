/** What the beam-scale view draws, in degrees from its centre. */
import type { AntennaState, Direction } from '../../../api/types.js';
import { type Offset, offsetFrom } from '../../geometry/sky.js';
import { beamOf, estimateOf, predictionOf, type Trail } from '../../station/trails.js';

export type Framing = 'search' | 'probing' | 'orbit';

export interface Dot extends Offset {
  readonly levelDbm: number | null;
}

/** An entry in the answer to `learnt-path`, with one standard deviation. */
export type LearntDirection = Direction & { readonly uncertaintyDeg: number };

export interface Scene {
  readonly centre: string;
  /** From the centre to the edge of the picture. */
  readonly reachDeg: number;
  readonly dots: readonly Dot[];
  readonly orbit: readonly (Offset & { readonly uncertaintyDeg: number })[];
  readonly beam: Offset | null;
  readonly estimate: Offset | null;
}

export const SHADES = 5;
/**
 * The shades span at least this range, so that noise on a steady level does not look like a slope.
 */
const LEAST_RANGE_DB = 1;

/**
 * How far the picture must reach. It grows in steps of √2, so that the scale does not change all
 * the time.
 */
function reachFor(points: readonly Offset[], leastDeg: number): number {
  const furthest = Math.max(0, ...points.map(({ x, y }) => Math.max(Math.abs(x), Math.abs(y))));
  return leastDeg * 2 ** Math.max(0, Math.ceil(2 * Math.log2((1.1 * furthest) / leastDeg)) / 2);
}

const middleOf = (values: readonly number[]): number =>
  (Math.min(...values) + Math.max(...values)) / 2;

function centreOf(path: readonly Direction[], first: Direction): Direction {
  const turns = path.map(({ azDeg }) => ((azDeg - first.azDeg + 540) % 360) - 180);
  return { azDeg: first.azDeg + middleOf(turns), elDeg: middleOf(path.map(({ elDeg }) => elDeg)) };
}

export function sceneOf(
  framing: Framing,
  antenna: AntennaState,
  beamwidthDeg: number,
  { search, recent }: Trail,
  learnt: readonly LearntDirection[],
): Scene | null {
  const estimate = estimateOf(antenna);
  const around = (centre: Direction): Pick<Scene, 'beam' | 'estimate'> => {
    const beam = beamOf(antenna);
    return {
      beam: beam && offsetFrom(centre, beam),
      estimate: estimate && offsetFrom(centre, estimate),
    };
  };
  if (framing === 'orbit') {
    if (!learnt[0]) return null;
    const centre = centreOf(learnt, learnt[0]);
    const orbit = learnt.map((point) => ({
      ...offsetFrom(centre, point),
      uncertaintyDeg: point.uncertaintyDeg,
    }));
    const reachDeg = reachFor(orbit, 0.6 * beamwidthDeg);
    return { centre: 'its middle', reachDeg, dots: [], orbit, ...around(centre) };
  }
  const prediction = predictionOf(antenna);
  if (!prediction || !estimate) return null;
  if (framing === 'search') {
    const dots = search.map(({ fromPrediction, levelDbm }) => ({ ...fromPrediction, levelDbm }));
    const reachDeg = reachFor(dots, 1.2 * beamwidthDeg);
    return { centre: 'the prediction', reachDeg, dots, orbit: [], ...around(prediction) };
  }
  const dots = recent
    .filter(({ phase }) => phase !== 'acquiring')
    .map(({ fromEstimate, levelDbm }) => ({ ...fromEstimate, levelDbm }));
  const centre = antenna.target === null ? 'the demand' : 'the estimate';
  const { beam } = around(estimate);
  const wantedDeg = reachFor(beam ? [...dots, beam] : dots, 0.15 * beamwidthDeg);
  const reachDeg = Math.min(wantedDeg, 1.2 * beamwidthDeg);
  return { centre, reachDeg, dots, orbit: [], ...around(estimate) };
}

/** A path that may be further off than this share of the beam is not to be relied on. */
const SURE_HPBW = 0.25;

/** How far off the learnt day may be, if that matters to this beam. */
export function orbitDoubtDeg(orbit: Scene['orbit'], beamwidthDeg: number): number | null {
  const worstDeg = Math.max(0, ...orbit.map(({ uncertaintyDeg }) => uncertaintyDeg));
  return worstDeg > SURE_HPBW * beamwidthDeg ? worstDeg : null;
}

/** The dots in shades from the weakest level to the strongest, and the levels at those ends. */
export function shaded(dots: readonly Dot[]): {
  shades: Dot[][];
  rangeDbm: [number, number] | null;
} {
  const levels = dots.flatMap(({ levelDbm }) => levelDbm ?? []);
  const shades = Array.from({ length: SHADES }, (): Dot[] => []);
  if (levels.length === 0) return { shades: [[...dots]], rangeDbm: null };
  const highDbm = Math.max(...levels);
  const lowDbm = Math.min(...levels, highDbm - LEAST_RANGE_DB);
  for (const dot of dots) {
    const share = ((dot.levelDbm ?? lowDbm) - lowDbm) / (highDbm - lowDbm);
    shades[Math.min(SHADES - 1, Math.floor(share * SHADES))]?.push(dot);
  }
  return { shades, rangeDbm: [lowDbm, highDbm] };
}
