import { BOLTZMANN_J_K, fromDb, toDb } from './units.js';

/** The temperature at which noise figures are defined. */
export const REFERENCE_K = 290;

export interface Stage {
  readonly gainDb: number;
  /** Referred to its input. */
  readonly noiseTemperatureK: number;
}

export const noiseDensityDbwHz = (temperatureK: number): number =>
  toDb(BOLTZMANN_J_K * temperatureK);

export const noiseTemperatureK = (figureDb: number): number => REFERENCE_K * (fromDb(figureDb) - 1);

export const noiseFigureDb = (temperatureK: number): number => toDb(1 + temperatureK / REFERENCE_K);

/** A feed, cable or filter at a physical temperature. */
export function lossyStage(lossDb: number, temperatureK = REFERENCE_K): Stage {
  return { gainDb: -lossDb, noiseTemperatureK: temperatureK * (fromDb(lossDb) - 1) };
}

/** Friis's formula: the noise of stages in series, at the first one's input. */
export function cascadeTemperatureK(stages: readonly Stage[]): number {
  return stages.reduceRight(
    (laterK, stage) => stage.noiseTemperatureK + laterK / fromDb(stage.gainDb),
    0,
  );
}

/** At the receiver's input, behind the feed. */
export function systemTemperatureK(antennaK: number, feed: Stage, receiverK: number): number {
  return (antennaK + feed.noiseTemperatureK) * fromDb(feed.gainDb) + receiverK;
}

/** Gain and temperature must be taken at the same point. */
export const gOverTDbK = (gainDbi: number, systemK: number): number => gainDbi - toDb(systemK);
