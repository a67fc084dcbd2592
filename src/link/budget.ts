import { BoresightError } from '../core/errors.js';
import { InputError, underKey } from '../core/validate.js';
import {
  beamwidthDeg,
  checkDish,
  gainDbi,
  pointingLossDb,
  polarisationLossDb,
  surfaceLossDb,
} from './antenna.js';
import type { AntennaSpec, BudgetSpec, HopSpec, StageSpec } from './budget-spec.js';
import {
  cascadeTemperatureK,
  gOverTDbK,
  lossyStage,
  noiseDensityDbwHz,
  noiseTemperatureK,
  type Stage,
  systemTemperatureK,
} from './noise.js';
import { checkFarField, combinedCn0DbHz, ebN0Db, freeSpaceLossDb } from './path.js';
import { fromDb, toDb } from './units.js';

/** The temperature at which rain radiates. */
const RAIN_K = 275;

export interface BudgetLine {
  readonly label: string;
  readonly value: number;
  readonly unit: string;
}

export interface HopBudget {
  readonly eirpDbw: number;
  readonly pathLossDb: number;
  readonly gOverTDbK: number;
  readonly cn0DbHz: number;
  readonly lines: readonly BudgetLine[];
}

export interface Budget {
  readonly uplink: HopBudget | null;
  readonly downlink: HopBudget | null;
  readonly cn0DbHz: number;
  readonly ebN0Db: number | null;
  readonly marginDb: number | null;
  readonly lines: readonly BudgetLine[];
}

/** Writes lines down as it passes their values on. */
class Sheet {
  readonly lines: BudgetLine[] = [];

  note(label: string, value: number, unit: string): number {
    this.lines.push({ label, value, unit });
    return value;
  }

  /** As a negative gain. */
  loss(label: string, lossDb: number | undefined): number {
    return lossDb ? this.note(label, -lossDb, 'dB') : 0;
  }
}

/** Refuses keys that `key` makes meaningless, since ignoring one would hide a mistake. */
function refuseBeside<T extends object>(spec: T, key: keyof T, others: (keyof T)[]): void {
  const other = others.find((name) => spec[name] !== undefined);
  if (other) throw InputError.at([other], `does not go with ${String(key)}; remove one`);
}

function needed(value: number | undefined, key: string, alternative: string): number {
  if (value === undefined) throw InputError.at([key], `missing; add it, or give ${alternative}`);
  return value;
}

function antennaGainDb(sheet: Sheet, end: string, spec: AntennaSpec, frequencyMHz: number): number {
  const { diameterM, efficiency, surfaceRmsMm = 0 } = spec;
  if (spec.gainDbi !== undefined) refuseBeside(spec, 'gainDbi', ['efficiency']);
  else if (diameterM !== undefined)
    underKey(['diameterM'], () => checkDish(diameterM, frequencyMHz));
  const peakDbi =
    spec.gainDbi ?? gainDbi(needed(diameterM, 'diameterM', 'gainDbi'), frequencyMHz, efficiency);
  return (
    sheet.note(`${end} antenna gain`, peakDbi, 'dBi') +
    sheet.loss(`${end} surface loss`, surfaceLossDb(surfaceRmsMm, frequencyMHz))
  );
}

function pointingGainDb(
  sheet: Sheet,
  end: string,
  spec: AntennaSpec,
  frequencyMHz: number,
): number {
  const { pointingErrorDeg: errorDeg, diameterM } = spec;
  if (!errorDeg) return 0;
  const beamDeg =
    spec.beamwidthDeg ?? beamwidthDeg(needed(diameterM, 'diameterM', 'beamwidthDeg'), frequencyMHz);
  if (errorDeg > beamDeg) {
    const problem = `is outside the main lobe: the beam is ${beamDeg.toFixed(3)}° wide`;
    throw InputError.at(['pointingErrorDeg'], problem);
  }
  return sheet.loss(`${end} pointing loss`, pointingLossDb(errorDeg, beamDeg));
}

const GAIN_KEYS = ['gainDbi', 'efficiency', 'surfaceRmsMm', 'feedLossDb'] as const;

function eirpOf(sheet: Sheet, { transmitter: spec, frequencyMHz }: HopSpec): number {
  if (spec.eirpDbw !== undefined) {
    refuseBeside(spec, 'eirpDbw', ['powerW', ...GAIN_KEYS]);
    if (!spec.backOffDb) return spec.eirpDbw;
    return sheet.note('Full EIRP', spec.eirpDbw, 'dBW') + sheet.loss('Back-off', spec.backOffDb);
  }
  return (
    sheet.note('Amplifier power', toDb(needed(spec.powerW, 'powerW', 'eirpDbw')), 'dBW') +
    sheet.loss('Back-off', spec.backOffDb) +
    sheet.loss('Transmit feed loss', spec.feedLossDb) +
    antennaGainDb(sheet, 'Transmit', spec, frequencyMHz)
  );
}

function stageOf(spec: StageSpec, last: boolean): Stage {
  if (spec.lossDb !== undefined) {
    refuseBeside(spec, 'lossDb', ['gainDb', 'noiseTemperatureK', 'noiseFigureDb']);
    return lossyStage(spec.lossDb);
  }
  const gainDb = last ? 0 : needed(spec.gainDb, 'gainDb', 'lossDb');
  if (spec.noiseTemperatureK !== undefined) {
    refuseBeside(spec, 'noiseTemperatureK', ['noiseFigureDb']);
    return { gainDb, noiseTemperatureK: spec.noiseTemperatureK };
  }
  const figureDb = needed(spec.noiseFigureDb, 'noiseFigureDb', 'noiseTemperatureK');
  return { gainDb, noiseTemperatureK: noiseTemperatureK(figureDb) };
}

function meritOf(sheet: Sheet, { receiver: spec, frequencyMHz }: HopSpec, rainDb: number): number {
  if (spec.gOverTDbK !== undefined) {
    const noiseKeys = ['antennaTemperatureK', 'feedTemperatureK', 'stages'] as const;
    refuseBeside(spec, 'gOverTDbK', [...GAIN_KEYS, ...noiseKeys]);
    return spec.gOverTDbK;
  }
  const clearK = needed(spec.antennaTemperatureK, 'antennaTemperatureK', 'gOverTDbK');
  if (!spec.stages) throw InputError.at(['stages'], 'missing; list at least the LNA');
  const stages = spec.stages.map((stage, index, all) =>
    underKey(['stages', index], () => stageOf(stage, index === all.length - 1)),
  );
  const netGainDb =
    antennaGainDb(sheet, 'Receive', spec, frequencyMHz) +
    sheet.loss('Receive feed loss', spec.feedLossDb);
  sheet.note('Antenna noise', clearK, 'K');
  const rainK = rainDb && sheet.note('Rain noise', RAIN_K * (1 - fromDb(-rainDb)), 'K');
  const feed = lossyStage(spec.feedLossDb ?? 0, spec.feedTemperatureK);
  if (spec.feedLossDb) sheet.note('Feed noise, at its input', feed.noiseTemperatureK, 'K');
  const receiverK = sheet.note('Receiver noise', cascadeTemperatureK(stages), 'K');
  const systemK = systemTemperatureK(clearK + rainK, feed, receiverK);
  if (systemK === 0) throw new BoresightError('out-of-range', 'no receiver is without noise');
  return gOverTDbK(netGainDb, sheet.note('System noise, at the LNA', systemK, 'K'));
}

function hopBudget(hop: HopSpec, direction: 'uplink' | 'downlink'): HopBudget {
  const { frequencyMHz, rangeKm, transmitter, receiver, rainLossDb = 0 } = hop;
  const sheet = new Sheet();
  underKey(['rangeKm'], () => checkFarField(rangeKm, frequencyMHz));
  const pathLossDb = freeSpaceLossDb(rangeKm, frequencyMHz);
  const eirpDbw = underKey(['transmitter'], () => sheet.note('EIRP', eirpOf(sheet, hop), 'dBW'));
  const arrivingDbw =
    eirpDbw +
    underKey(['transmitter'], () => pointingGainDb(sheet, 'Transmit', transmitter, frequencyMHz)) +
    sheet.loss('Free-space loss', pathLossDb) +
    sheet.loss('Atmospheric loss', hop.atmosphericLossDb) +
    sheet.loss('Rain loss', rainLossDb) +
    sheet.loss('Polarisation loss', polarisationLossDb(hop.polarisationErrorDeg ?? 0)) +
    sheet.loss('Other loss', hop.otherLossDb) +
    underKey(['receiver'], () => pointingGainDb(sheet, 'Receive', receiver, frequencyMHz));
  sheet.note('Isotropic received power', arrivingDbw, 'dBW');
  // A satellite already looks at a warm Earth, so rain adds no noise to an uplink.
  const noisyRainDb = direction === 'downlink' ? rainLossDb : 0;
  const gOverTDbK = underKey(['receiver'], () => meritOf(sheet, hop, noisyRainDb));
  sheet.note('G/T', gOverTDbK, 'dB/K');
  const boltzmannDb = sheet.note("Boltzmann's constant", noiseDensityDbwHz(1), 'dBW/K/Hz');
  const cn0DbHz = sheet.note('C/N0', arrivingDbw + gOverTDbK - boltzmannDb, 'dBHz');
  return { eirpDbw, pathLossDb, gOverTDbK, cn0DbHz, lines: sheet.lines };
}

/** Throws an `InputError` that names the key at fault. */
export function linkBudget(spec: BudgetSpec): Budget {
  const [uplink = null, downlink = null] = (['uplink', 'downlink'] as const).map((direction) => {
    const hop = spec[direction];
    return hop && underKey([direction], () => hopBudget(hop, direction));
  });
  const hops = [uplink, downlink].flatMap((hop) => hop?.cn0DbHz ?? []);
  if (hops.length === 0) throw InputError.at([], 'give an uplink, a downlink or both');
  const sheet = new Sheet();
  const cn0DbHz = sheet.note('C/N0', combinedCn0DbHz(...hops), 'dBHz');
  const budget = { uplink, downlink, cn0DbHz, ebN0Db: null, marginDb: null, lines: sheet.lines };
  if (!spec.carrier) return budget;

  const { bitRateBps, requiredEbN0Db, implementationLossDb } = spec.carrier;
  sheet.note('Bit rate', toDb(bitRateBps), 'dBHz');
  const reachedDb = sheet.note('Eb/N0', ebN0Db(cn0DbHz, bitRateBps), 'dB');
  if (requiredEbN0Db === undefined) return { ...budget, ebN0Db: reachedDb };
  const spareDb =
    reachedDb +
    sheet.loss('Implementation loss', implementationLossDb) -
    sheet.note('Required Eb/N0', requiredEbN0Db, 'dB');
  return { ...budget, ebN0Db: reachedDb, marginDb: sheet.note('Margin', spareDb, 'dB') };
}
