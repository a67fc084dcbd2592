import { BOLTZMANN_J_K, fromDb, toDb, wavelengthM } from '../../link/units.js';
import { fail, type Instrument, type SignalSource } from './instrument.js';
import { checkStillThere, findPeak, LEAST_CONTRAST_DB } from './peak.js';
import type { Outcome } from './pointing.js';
import { figure, plotPoint, rounded } from './report.js';
import { mean, rms } from './statistics.js';

const SOLAR_FLUX_UNIT_W_M2_HZ = 1e-22;
const PAIRS = 3;
/** The argument of the Airy pattern at one half-power beamwidth from the axis. */
const AIRY_PER_BEAM = 3.2327;

export interface GOverTOptions {
  /** At the frequency of the measurement. */
  readonly fluxSfu: number;
  readonly frequencyMHz: number;
  readonly atmosphereDb: number;
}

/** Bessel's integral; the midpoint rule is exact for it once the points outnumber the argument. */
function bessel(order: number, u: number): number {
  const count = 32 + Math.ceil(u);
  const angles = Array.from({ length: count }, (_, i) => (Math.PI * (i + 0.5)) / count);
  return mean(angles.map((angle) => Math.cos(order * angle - u * Math.sin(angle))));
}

/** How much less a beam gets from a uniform disc than from a point of the same flux. */
export function sourceSizeLossDb(discDeg: number, beamwidthDeg: number): number {
  const u = (AIRY_PER_BEAM * discDeg) / 2 / beamwidthDeg;
  const encircled = 1 - bessel(0, u) ** 2 - bessel(1, u) ** 2;
  return toDb((u * u) / (4 * encircled));
}

export function gOverTDbK(yDb: number, sizeLossDb: number, options: GOverTOptions): number {
  const { fluxSfu, frequencyMHz, atmosphereDb } = options;
  const perUnitY =
    (8 * Math.PI * BOLTZMANN_J_K) /
    (fluxSfu * SOLAR_FLUX_UNIT_W_M2_HZ * wavelengthM(frequencyMHz) ** 2);
  return toDb(perUnitY * (fromDb(yDb) - 1)) + sizeLossDb + atmosphereDb;
}

/** The Y-factor method: the noise on the Sun over that of cold sky at the same elevation. */
export async function measureGOverT(
  instrument: Instrument,
  sun: SignalSource,
  options: GOverTOptions,
): Promise<Outcome> {
  instrument.progress(0, 'Peaking on the Sun');
  const top = await findPeak(instrument, sun);
  const [hotDbm, coldDbm]: [number[], number[]] = [[], []];
  for (let pair = 0; pair < PAIRS; pair++) {
    instrument.progress(0.4 + (0.6 * pair) / PAIRS, 'Comparing the Sun with cold sky');
    coldDbm.push(await instrument.measureBeside(sun, top.offset));
    hotDbm.push((await instrument.measure(sun, top.offset, 2)).levelDbm);
    checkStillThere(sun, top.levelDbm, hotDbm[pair] as number);
  }
  const ysDb = hotDbm.map((levelDbm, i) => levelDbm - (coldDbm[i] as number));
  if (Math.min(...ysDb) < LEAST_CONTRAST_DB) fail('the Sun is too weak to measure G/T on');
  const sizeLossDb = sourceSizeLossDb(sun.sizeDeg, instrument.beamwidthDeg);
  const resultsDbK = ysDb.map((yDb) => gOverTDbK(yDb, sizeLossDb, options));
  const resultDbK = mean(resultsDbK);
  const uncertainty = rounded(rms(resultsDbK.map((dbK) => dbK - resultDbK)) / Math.sqrt(PAIRS - 1));
  const byPair = (levelsDbm: number[]): [number, number][] =>
    levelsDbm.map((levelDbm, i) => plotPoint(i + 1, levelDbm));
  return {
    report: {
      figures: [
        { ...figure('gOverTDbK', 'G/T', resultDbK, 'dB/K'), uncertainty },
        figure('yFactorDb', 'Y-factor', mean(ysDb), 'dB'),
        figure('sourceSizeDb', "Correction for the Sun's size", sizeLossDb, 'dB'),
        figure('elDeg', 'Elevation', instrument.directionOf(sun).elDeg, '°'),
        figure('fluxSfu', 'Solar flux', options.fluxSfu, 'sfu'),
      ],
      notes: [
        'An error in the solar flux goes straight into the result, and is not in its uncertainty.',
      ],
      plots: [
        {
          title: 'Y-factor',
          xLabel: 'Pair',
          yLabel: 'Level (dBm)',
          series: [
            { name: 'Sun', points: byPair(hotDbm) },
            { name: 'Cold sky', points: byPair(coldDbm) },
          ],
        },
      ],
    },
  };
}
