import { clamp } from '../../core/angles.js';
import { distance, LOSS_DB, type Spot } from '../beam.js';
import { LeastSquares } from '../least-squares.js';
import { heardBeams, type Lag } from '../sensing/lag.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';

/** The radius of the circle that tests a lobe. A sidelobe is too narrow to hold it. */
export const PROOF_RADIUS = 0.45;

/** The curvature that passes, as a share of the nominal: the beamwidth may be a third out. */
const FLATTEST = 0.4;
const SHARPEST = 2.5;
/** Both bounds are this much wider on a mount whose degrees are not yet true ones. */
const ROUGH_LEEWAY = 2;
const SHARPEST_LIKELY = 1.7;
const LEAST_REACH = 0.6 * PROOF_RADIUS;
const MOST_OVAL = 2.8;
const LONGEST_EXTRA_DELAY_MS = 1500;
const TRIAL_PLAY = 0.08;
const HINTING = 0.75;
const COARSE_STEP_MS = 160;
const DELAY_STEP_MS = 40;
const FILTERS_MS = [0, 400, 900, 1600];
/** Fading favours some delay by chance, so another one must leave no more than this much scatter. */
const CONVINCING = 0.7;

export interface Lobe {
  readonly peak: Spot;
  readonly peakDbm: number;
  /** Its half-power width, in the beamwidths that were expected. */
  readonly width: number;
  /** It is as round and as wide as the main lobe. */
  readonly isMain: boolean;
  /** It is nearly such a dome, or the mount fell too far short of the circle to tell. */
  readonly deservesRepeat: boolean;
  /** The levels fit clearly better if there is play beyond the sensors. */
  readonly hintsAtPlay: boolean;
  /** A lag of the receiver that explains the levels much better than the known one, or `null`. */
  readonly lag: Lag | null;
}

interface Dome {
  readonly coefficients: readonly number[];
  readonly scatter: number;
  readonly lag: Lag;
}

/** Fits a dome to the levels taken on and inside a circle about `centre`. */
export function fitLobe(
  samples: readonly LevelSample[],
  centre: Spot,
  sensors: Sensors,
): Lobe | null {
  const near = samples.filter((sample) => {
    const beam = sensors.beamFor(sample);
    return beam !== null && distance(beam, centre) < 1.3 * PROOF_RADIUS + sensors.resolution;
  });
  const dome = bestDome(near, centre, sensors);
  if (dome === null) return null;
  const [levelDbm = 0, x = 0, y = 0, xx = 0, fittedYy = 0, xy = 0] = dome.coefficients;
  // One axis cuts the dome along a line, so only its width on that line can be tested.
  const yy = sensors.hasOneAxis ? xx : fittedYy;
  const mean = -(xx + yy) / 2 / LOSS_DB;
  const spread = Math.hypot(xx - yy, xy) / 2 / LOSS_DB;
  const round = mean + spread < MOST_OVAL * (mean - spread);
  const smooth = Math.sqrt(dome.scatter) < 1 + 1.3 * jitterDb(near);
  const likely = mean > spread && mean > FLATTEST / 2 && mean < SHARPEST_LIKELY;
  const leeway = sensors.mount.geometry.arc?.isRough ? ROUGH_LEEWAY : 1;
  const determinant = 4 * xx * yy - xy * xy;
  const offset = { x: (xy * y - 2 * yy * x) / determinant, y: (xy * x - 2 * xx * y) / determinant };
  return {
    peak: { x: centre.x + offset.x, y: centre.y + offset.y },
    peakDbm: levelDbm + (x * offset.x + y * offset.y) / 2,
    width: 1 / Math.sqrt(mean),
    isMain: round && smooth && mean > FLATTEST / leeway && mean < SHARPEST * leeway,
    deservesRepeat: likely || reachOf(near, centre, sensors) < LEAST_REACH,
    hintsAtPlay: hintsAtPlay(near, centre, sensors),
    lag: dome.lag === sensors ? null : dome.lag,
  };
}

/** Half of the span that the beam covered, on the axis where that is less. */
function reachOf(samples: readonly LevelSample[], centre: Spot, sensors: Sensors): number {
  const beams = samples.map((sample) => sensors.beamFor(sample) ?? centre);
  const span = (values: number[]): number => Math.max(...values) - Math.min(...values);
  const ySpan = sensors.hasOneAxis ? Infinity : span(beams.map(({ y }) => y));
  return Math.min(span(beams.map(({ x }) => x)), ySpan) / 2;
}

/** Follows a beam through gears with `TRIAL_PLAY` in them. It must be asked in order of time. */
function behindPlay(sensors: Sensors): (atMs: number) => Spot | null {
  let last: Spot | null = null;
  return (atMs) => {
    const beam = sensors.beamAt(atMs);
    if (beam === null) return null;
    const drag = (axis: 'x' | 'y'): number =>
      clamp((last ?? beam)[axis], beam[axis] - TRIAL_PLAY / 2, beam[axis] + TRIAL_PLAY / 2);
    last = { x: drag('x'), y: drag('y') };
    return last;
  };
}

function hintsAtPlay(samples: readonly LevelSample[], centre: Spot, sensors: Sensors): boolean {
  const lag = { delayMs: sensors.lagMs, filterMs: 0 };
  const tight = fitDome(samples, centre, sensors, lag);
  const loose = fitDome(samples, centre, sensors, lag, behindPlay(sensors));
  return tight !== null && loose !== null && loose.scatter < HINTING * tight.scatter;
}

function bestDome(samples: readonly LevelSample[], centre: Spot, sensors: Sensors): Dome | null {
  const { levelDelayMs, levelFilterMs } = sensors.mount.wear;
  const known = fitDome(samples, centre, sensors, sensors);
  if (known === null) return null;
  let best = known;
  const rangeMs = levelDelayMs.isConfigured ? 0 : LONGEST_EXTRA_DELAY_MS + sensors.levels.sampleMs;
  const shortestMs = rangeMs === 0 ? sensors.delayMs : Math.min(-200, sensors.delayMs);
  const tryDelays = (filterMs: number, fromMs: number, toMs: number, stepMs: number): void => {
    for (let delayMs = fromMs; delayMs <= toMs; delayMs += stepMs) {
      const dome = fitDome(samples, centre, sensors, { delayMs, filterMs });
      if (dome !== null && dome.scatter < best.scatter) best = dome;
    }
  };
  const [usualFilterMs = 0, ...filtersMs] = levelFilterMs.isConfigured
    ? [sensors.filterMs]
    : FILTERS_MS;
  tryDelays(usualFilterMs, shortestMs, sensors.delayMs + rangeMs, COARSE_STEP_MS);
  // Filters cost more to try, and any that matters looks like a delay first.
  if (sensors.filterMs > 0 || best.lag.delayMs > sensors.delayMs + COARSE_STEP_MS) {
    const longestMs = Math.max(best.lag.delayMs, sensors.delayMs);
    for (const filterMs of filtersMs) tryDelays(filterMs, shortestMs, longestMs, COARSE_STEP_MS);
  }
  const { delayMs, filterMs } = best.lag;
  const nearMs = Math.min(rangeMs, COARSE_STEP_MS - DELAY_STEP_MS);
  tryDelays(filterMs, delayMs - nearMs, delayMs + nearMs, DELAY_STEP_MS);
  return best.scatter < CONVINCING * known.scatter ? best : known;
}

function fitDome(
  samples: readonly LevelSample[],
  centre: Spot,
  sensors: Sensors,
  lag: Lag,
  beamAt = sensors.beamAt,
): Dome | null {
  const fit = new LeastSquares(7);
  const lastMs = samples.at(-1)?.atMs ?? 0;
  const fromCentre = (atMs: number): Spot | null => {
    const beam = beamAt(atMs);
    return beam && { x: beam.x - centre.x, y: beam.y - centre.y };
  };
  let rows = 0;
  heardBeams(samples, fromCentre, lag).forEach((beam, i) => {
    if (beam === null) return;
    const { atMs, levelDbm } = samples[i] as LevelSample;
    fit.add([1, beam.x, beam.y, beam.xx, beam.yy, beam.xy, (atMs - lastMs) / 1000, levelDbm]);
    rows++;
  });
  const solution = rows >= 12 ? fit.solve() : null;
  // A filter can make a dome of almost anything, so it must explain the levels clearly better.
  const handicap = lag !== sensors && lag.filterMs > 0 ? 1 / CONVINCING : 1;
  return solution && { ...solution, scatter: handicap * solution.scatter, lag };
}

/** The white noise, from the median second difference, which the beam's slope hardly touches. */
function jitterDb(samples: readonly LevelSample[]): number {
  const level = (i: number): number => (samples[i] as LevelSample).levelDbm;
  const bends = samples
    .slice(2)
    .map((_, i) => Math.abs(level(i) - 2 * level(i + 1) + level(i + 2)));
  return (bends.sort((a, b) => a - b)[bends.length >> 1] ?? 0) / 1.65;
}
