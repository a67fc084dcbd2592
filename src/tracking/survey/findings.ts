import type { Figure } from '../../mount/wear.js';
import { LOSS_DB, type Spot } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';
import { doubtOf } from './doubt.js';
import type { Unknowns } from './model.js';

/** What an orbit inclined by some degrees does. */
const DRIFT_DEG_S = 4e-4;
const LEAST_DRIFT = 0.001;
/** In beamwidths: the play of an antenna that is not known, and its change between two surveys. */
const UNKNOWN_PLAY = 0.12;
const PLAY_CHANGE = 0.012;
const LAG_CHANGE_S = 0.03;
const LOSS_CHANGE_DB = 0.3;
/** A shorter filter cannot be told from a delay, and is counted as one. */
const LEAST_FILTER_S = 0.12;

/** What is known of an unknown before a survey. With no deviation it is not fitted. */
export interface Prior {
  readonly value: number;
  readonly sigma: number;
  /** A small change, by which its effect on the levels is found. */
  readonly step: number;
  readonly min?: number;
  readonly max?: number;
}

/** A figure's deviation in other units, with room for it to have changed since. */
function doubt(figure: Figure, scale: number, unknown: number, change: number): number {
  if (figure.isConfigured) return 0;
  return Math.min(Math.hypot(figure.sigma * scale, change), unknown);
}

export function priorsOf(
  sensors: Sensors,
  centre: Spot,
  highestDbm: number,
): Record<keyof Unknowns, Prior> {
  const { wear } = sensors.mount;
  const { scale, lossDb, resolution } = sensors;
  // A survey that was made to settle a doubt soon follows the one before.
  const playChange = doubtOf(sensors) === 'none' ? PLAY_CHANGE : PLAY_CHANGE / 4;
  const rate = { value: 0, sigma: Math.max(LEAST_DRIFT, DRIFT_DEG_S / sensors.beamwidthDeg) };
  const loss = (value: number, widthDeg: Figure): Prior => ({
    value,
    sigma: doubt(widthDeg, (2 * value) / (widthDeg.value || 1), LOSS_DB / 2, LOSS_CHANGE_DB),
    step: 0.1,
    min: LOSS_DB / 5,
  });
  // Coarse readings may show more play than there is, and what is left to find is then negative.
  const play = (playDeg: Figure, perDeg: number): Prior => ({
    value: playDeg.value * perDeg,
    sigma: doubt(playDeg, perDeg, UNKNOWN_PLAY, playChange),
    step: 0.01,
    min: -resolution - 0.05,
    max: 0.4,
  });
  const lag = (valueMs: number, figure: Figure, min: number): Prior => ({
    value: valueMs / 1000,
    sigma: doubt(figure, 0.001, 1, LAG_CHANGE_S),
    step: 0.06,
    min,
    max: 10,
  });
  const onSecondAxis = (prior: Prior): Prior =>
    sensors.hasOneAxis ? { ...prior, sigma: 0 } : prior;
  return {
    peakDbm: { value: highestDbm, sigma: 10, step: 0.1 },
    fadeDbS: { value: 0, sigma: 0.02, step: 0.001 },
    x: { value: centre.x, sigma: 0.3, step: 0.002 },
    y: onSecondAxis({ value: centre.y, sigma: 0.3, step: 0.002 }),
    xRate: { ...rate, step: 1e-4 },
    yRate: onSecondAxis({ ...rate, step: 1e-4 }),
    xLossDb: loss(lossDb.x, wear.beamAcrossDeg),
    yLossDb: onSecondAxis(loss(lossDb.y, wear.beamUpDeg)),
    xPlay: play(wear.az.unseenBacklashDeg, scale.x),
    yPlay: onSecondAxis(play(wear.el.unseenBacklashDeg, scale.y)),
    delayS: lag(sensors.delayMs, wear.levelDelayMs, -0.5),
    filterS: lag(sensors.filterMs, wear.levelFilterMs, 0),
  };
}

export function keepFindings(found: Unknowns, sigmas: Unknowns, sensors: Sensors): void {
  const { wear } = sensors.mount;
  const { x: xScale, y: yScale } = sensors.scale;
  wear.az.unseenBacklashDeg.learn(found.xPlay / xScale, sigmas.xPlay / xScale);

  const width = (figure: Figure, lossDb: number, sigmaDb: number): void => {
    const widthDeg = sensors.beamwidthDeg * Math.sqrt(LOSS_DB / lossDb);
    figure.learn(widthDeg, (widthDeg * sigmaDb) / lossDb / 2);
  };
  width(wear.beamAcrossDeg, found.xLossDb, sigmas.xLossDb);
  if (!sensors.hasOneAxis) {
    wear.el.unseenBacklashDeg.learn(found.yPlay / yScale, sigmas.yPlay / yScale);
    width(wear.beamUpDeg, found.yLossDb, sigmas.yLossDb);
  }

  sensors.keepSampleRate();
  const isDelay = found.filterS < LEAST_FILTER_S && !wear.levelFilterMs.isConfigured;
  const filterS = isDelay ? 0 : found.filterS;
  wear.levelFilterMs.learn(1000 * filterS, 1000 * sigmas.filterS);
  wear.levelDelayMs.learn(1000 * (found.delayS + found.filterS - filterS), 1000 * sigmas.delayS);
}
