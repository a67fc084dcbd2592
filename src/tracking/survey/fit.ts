import { clamp } from '../../core/angles.js';
import { distance, LOSS_DB, type Fix, type Spot } from '../beam.js';
import { LeastSquares, type Solution } from '../least-squares.js';
import { LevelNoise } from '../sensing/level-noise.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { keepFindings, type Prior, priorsOf } from './findings.js';
import { SurveyModel, type TrackPoint, type Unknowns } from './model.js';

const ROUNDS = 7;
/** As a share of the time between readings. */
const TIMING_DOUBT = 0.3;
/** The noise is judged by what the fit leaves of it, which is too little by about this factor. */
const MODESTY = 1.35;
const LEAST_SAMPLES = 20;
const DELAY_STEP_S = 0.2;
const DELAYS_S = Array.from({ length: 16 }, (_, step) => step * DELAY_STEP_S);
const FILTERS_S = [0, 0.8];
/** In beamwidths. These plays are tried with the shorter delays, unless the play is known better. */
const PLAYS = [
  [0.14, 0],
  [0, 0.14],
  [0.12, 0.12],
  [0.22, 0.22],
  [0.32, 0.32],
] as const;
const VAGUE_PLAY = 0.05;
const SHORT_LAGS = 6;
const ARMS = 4;
const ARM_SHARE = 0.25;
/** Scintillation and gusts forget themselves in about this time. */
const FADING_MS = 4000;
/** A fit that leaves this much of the level unexplained has met an outage or another signal. */
const WILD_DB = 1.5;
const FURTHEST_PEAK = 0.4;
const LEAST_PEAK_SIGMA = 0.015;

type Name = keyof Unknowns;

/** A calculation that pauses often, so that it can be spread over control ticks. */
export type Work<Result> = Generator<void, Result>;

/** Passes values through the filter that leaves the level's noise white, with unit variance. */
function whiten(
  values: readonly number[],
  whitesDb2: readonly number[],
  walkDb2: number,
  sampleMs: number,
): number[] {
  const kept = Math.exp(-sampleMs / FADING_MS);
  let fading = 0;
  let doubtDb2 = walkDb2 / (1 - kept ** 2);
  return values.map((value, i) => {
    const whiteDb2 = whitesDb2[i] as number;
    if (Number.isNaN(value + whiteDb2)) return 0;
    const surprise = value - fading;
    const varianceDb2 = doubtDb2 + whiteDb2;
    const gain = doubtDb2 / varianceDb2;
    fading = kept * (fading + gain * surprise);
    doubtDb2 = kept ** 2 * gain * whiteDb2 + walkDb2;
    return surprise / Math.sqrt(varianceDb2) / MODESTY;
  });
}

/** A wrong lag leaves so much unexplained that the fit would not move, so lags are tried in turn. */
function* firstGuess(
  model: SurveyModel,
  samples: readonly LevelSample[],
  priors: Record<Name, Prior>,
  longestLagS: number,
): Work<Unknowns> {
  const known = mapped(priors, ({ value }) => value);
  const vague = ({ sigma }: Prior): boolean => sigma > DELAY_STEP_S;
  const delaysS = vague(priors.delayS) ? DELAYS_S : [known.delayS];
  const filtersS = vague(priors.filterS) ? FILTERS_S : [known.filterS];
  const lags = delaysS.flatMap((delayS) => filtersS.map((filterS) => ({ delayS, filterS })));
  // Wide play looks much like a filter, so each is tried without the other too.
  const plays = PLAYS.map(([x, y]) => ({
    xPlay: priors.xPlay.sigma > VAGUE_PLAY ? x : known.xPlay,
    yPlay: priors.yPlay.sigma > VAGUE_PLAY ? y : known.yPlay,
  }));
  const shortLags = lags.filter(({ filterS }) => filterS === filtersS[0]).slice(0, SHORT_LAGS);
  const guesses = [
    ...lags.map((lag) => ({ ...known, ...lag })),
    ...shortLags.flatMap((lag) => plays.map((play) => ({ ...known, ...lag, ...play }))),
  ];
  let best = { guess: known, varianceDb2: Infinity };
  for (const guess of guesses.filter(({ delayS }) => delayS <= longestLagS)) {
    yield;
    const fit = new LeastSquares(2);
    model.levelsDbm(guess).forEach((levelDbm, i) => {
      const measuredDbm = (samples[i] as LevelSample).levelDbm;
      if (levelDbm) fit.add([1, levelDbm - known.peakDbm, measuredDbm - known.peakDbm]);
    });
    const { scatter = Infinity, coefficients: [, gain = 0] = [] } = fit.solve() ?? {};
    if (gain > 0 && scatter < best.varianceDb2) best = { guess, varianceDb2: scatter };
  }
  return best.guess;
}

/**
 * Finds the unknowns by Gauss-Newton steps, from what was known before, and hands them to the mount.
 * It gives the peak, or `null` if the levels do not fit and nothing was learnt.
 */
export function* fitSurvey(
  samples: readonly LevelSample[],
  track: readonly TrackPoint[],
  centre: Spot,
  sensors: Sensors,
): Work<Fix | null> {
  if (samples.length < LEAST_SAMPLES || track.length < LEAST_SAMPLES) return null;
  const { sampleMs, quantumDb } = sensors.levels;
  const { readingMs } = sensors.trail;
  const alike = Math.max(1, readingMs / sampleMs);
  const model = new SurveyModel(samples, track, sensors.perAxisDeg);
  const priors = priorsOf(sensors, centre, Math.max(...samples.map(({ levelDbm }) => levelDbm)));
  // The four arms of a survey look alike, so a delay of one whole arm would fit as well as none.
  const armMs = (model.endMs - (track[0] as TrackPoint).atMs) / ARMS;
  const longestLagS = (sensors.lagMs + ARM_SHARE * armMs) / 1000;
  const guess = yield* firstGuess(model, samples, priors, longestLagS);
  const free = (Object.keys(priors) as Name[]).filter((name) => priors[name].sigma > 0);
  let solution: Solution | null = null;
  let residualsDb: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const levelsDbm = model.levelsDbm(guess);
    residualsDb = samples.map(({ levelDbm }, i) => levelDbm - (levelsDbm[i] as number));
    const noise = new LevelNoise();
    noise.learn(residualsDb.filter(Number.isFinite), sampleMs, quantumDb);
    const columns: number[][] = [];
    for (const name of free) {
      yield;
      const { step } = priors[name];
      const changedDbm = model.levelsDbm({ ...guess, [name]: guess[name] + step });
      columns.push(changedDbm.map((levelDbm, i) => (levelDbm - (levelsDbm[i] as number)) / step));
    }
    yield;
    // Between two readings it is not known when the beam moved, so a changing level counts less.
    const whitesDb2 = model
      .levelsDbm({ ...guess, delayS: guess.delayS + (TIMING_DOUBT * readingMs) / 1000 })
      .map((levelDbm, i) => noise.whiteDb2 + alike * (levelDbm - (levelsDbm[i] as number)) ** 2);
    const whitened = [...columns, residualsDb].map((column) =>
      whiten(column, whitesDb2, noise.walkDb2, sampleMs),
    );
    const fit = new LeastSquares(free.length);
    samples.forEach((_, i) => fit.add(whitened.map((column) => column[i] as number)));
    for (const name of free) {
      const { value, sigma } = priors[name];
      const row = free.map((other) => (other === name ? 1 / sigma : 0));
      fit.add([...row, (value - guess[name]) / sigma]);
    }
    solution = fit.solve();
    if (solution === null) return null;
    const { coefficients } = solution;
    free.forEach((name, k) => {
      const { min = -Infinity, max = Infinity } = priors[name];
      guess[name] = clamp(guess[name] + 0.8 * (coefficients[k] as number), min, max);
    });
  }

  const knownDb = residualsDb.filter(Number.isFinite);
  const leftDb = Math.sqrt(knownDb.reduce((sum, db) => sum + db * db, 0) / knownDb.length);
  const isDome = Math.min(guess.xLossDb, guess.yLossDb) > LOSS_DB / 4;
  if (!(leftDb < WILD_DB) || !isDome || distance(guess, centre) > FURTHEST_PEAK) return null;
  if (guess.delayS > longestLagS) return null;
  const { variances, scatter } = solution as Solution;
  const sigmas = mapped(priors, (_, name) =>
    Math.sqrt((variances[free.indexOf(name)] ?? 0) * Math.max(1, scatter)),
  );
  keepFindings(guess, sigmas, sensors);
  const floor = LEAST_PEAK_SIGMA ** 2 + (sensors.resolution / 4) ** 2;
  return {
    atMs: model.endMs,
    x: guess.x,
    y: guess.y,
    xVariance: sigmas.x ** 2 + floor,
    yVariance: sensors.hasOneAxis ? Infinity : sigmas.y ** 2 + floor,
  };
}

function mapped(priors: Record<Name, Prior>, to: (prior: Prior, name: Name) => number): Unknowns {
  const entries = Object.entries(priors).map(([name, prior]) => [name, to(prior, name as Name)]);
  return Object.fromEntries(entries) as Unknowns;
}
