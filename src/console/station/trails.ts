/**
 * Each beam's recent path. It is recorded whichever view is open, so that a search can be looked at
 * afterwards.
 */
import type { AntennaState, Direction } from '../../api/types.js';
import { Cell } from './cell.js';
import { station } from './store.js';
import { directionOf, type Offset, offsetFrom } from '../geometry/sky.js';

export interface BeamSample {
  readonly fromPrediction: Offset;
  readonly fromEstimate: Offset;
  readonly levelDbm: number | null;
  readonly phase: string | null;
  readonly utcMs: number;
}

export interface Trail {
  readonly target: string | null;
  /** The last search, which stays until the next one. */
  readonly search: readonly BeamSample[];
  readonly recent: readonly BeamSample[];
}

const EVERY_MS = 180;
const MOST_SEARCH = 1500;
const MOST_RECENT = 300;

export const NO_TRAIL: Trail = { target: null, search: [], recent: [] };
export const trails = new Cell<Readonly<Record<string, Trail>>>({});

export const beamOf = (antenna: AntennaState): Direction | null =>
  directionOf(antenna.azDeg, antenna.elDeg);
export const demandOf = (antenna: AntennaState): Direction | null =>
  directionOf(antenna.demandAzDeg, antenna.demandElDeg);
export const predictionOf = (antenna: AntennaState): Direction | null =>
  directionOf(antenna.predictedAzDeg, antenna.predictedElDeg) ?? demandOf(antenna);
export const estimateOf = (antenna: AntennaState): Direction | null =>
  directionOf(antenna.estimateAzDeg, antenna.estimateElDeg) ?? predictionOf(antenna);

export function extend(before: Trail, antenna: AntennaState, utcMs: number): Trail {
  const { target, phase, levelDbm } = antenna;
  const trail = before.target === target ? before : { ...NO_TRAIL, target };
  const [beam, prediction, estimate] = [beamOf, predictionOf, estimateOf].map((of) => of(antenna));
  if (!beam || !prediction || !estimate || phase === 'slewing') return trail;
  const last = trail.recent.at(-1);
  if (last && Math.abs(utcMs - last.utcMs) < EVERY_MS) return trail;
  const fromPrediction = offsetFrom(prediction, beam);
  const step = { fromPrediction, fromEstimate: offsetFrom(estimate, beam), levelDbm, phase, utcMs };
  const recent = [...trail.recent.slice(1 - MOST_RECENT), step];
  if (phase !== 'acquiring') return { ...trail, recent };
  const earlier = last?.phase === 'acquiring' ? trail.search.slice(1 - MOST_SEARCH) : [];
  return { target, recent, search: [...earlier, step] };
}

export function recordTrails(): void {
  station.watch(({ antennas, station: { time } }) => {
    if (time === null) return;
    const extended = Object.entries(antennas).map(
      ([id, antenna]) =>
        [id, extend(trails.value[id] ?? NO_TRAIL, antenna, Date.parse(time))] as const,
    );
    trails.set(Object.fromEntries(extended));
  });
}
