import type { Command } from 'commander';
import { isoTime, systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { beamwidthDeg } from '../../link/antenna.js';
import { findSunOutages, outageRadiusDeg } from '../../sky/sun-outages.js';
import { DAY_MS } from '../../sky/time.js';
import { numberIn } from '../options.js';
import { formatTable, print, printJson, printNote } from '../output.js';
import {
  checkTarget,
  parseTime,
  tableDuration,
  tableTime,
  targetOf,
  type TargetOptions,
  withTargetOptions,
} from '../sky-options.js';

const WIDEST_BEAM_DEG = 60;

interface Options extends TargetOptions {
  diameterM?: number;
  frequencyMhz?: number;
  beamwidthDeg?: number;
  from?: number;
  days: number;
  json?: boolean;
}

function beamOf({ diameterM, frequencyMhz, beamwidthDeg: givenDeg }: Options): number {
  if (givenDeg !== undefined) return givenDeg;
  if (diameterM === undefined || frequencyMhz === undefined) {
    throw new BoresightError(
      'invalid',
      'give --diameter-m and --frequency-mhz, or --beamwidth-deg',
    );
  }
  const beamDeg = beamwidthDeg(diameterM, frequencyMhz);
  if (beamDeg <= WIDEST_BEAM_DEG) return beamDeg;
  const problem = `--diameter-m and --frequency-mhz give a beam of over ${WIDEST_BEAM_DEG}°`;
  throw new BoresightError('out-of-range', `${problem}; check their units`);
}

function outages(options: Options): void {
  const radiusDeg = outageRadiusDeg(beamOf(options));
  const fromUtcMs = options.from ?? systemClock.utcMs();
  const toUtcMs = fromUtcMs + options.days * DAY_MS;
  const target = targetOf(options);
  if (target.motion !== 'geosynchronous') {
    throw new BoresightError('invalid', `${target.name} is not geosynchronous; try --geo`);
  }
  checkTarget(target, fromUtcMs, toUtcMs);
  if ((target.lookAt(fromUtcMs)?.elDeg ?? 0) < 0) {
    throw new BoresightError('out-of-range', `${target.name} is below this site's horizon`);
  }
  if (target.elementsAt(toUtcMs)?.health === 'stale') {
    printNote('Warning: the orbit data does not hold for all these days; --geo does');
  }
  const found = findSunOutages(target, options.site, radiusDeg, fromUtcMs, toUtcMs);
  if (options.json) {
    return printJson(
      found.map(({ startUtcMs, peakUtcMs, endUtcMs, minSeparationDeg }) => ({
        start: isoTime(startUtcMs),
        peak: isoTime(peakUtcMs),
        end: isoTime(endUtcMs),
        minSeparationDeg,
      })),
    );
  }
  if (found.length === 0) return print(`No Sun outage in ${options.days} days.`);
  const rows = found.map(({ startUtcMs, peakUtcMs, endUtcMs, minSeparationDeg }) => [
    tableTime(startUtcMs),
    tableTime(peakUtcMs).slice(11),
    tableTime(endUtcMs).slice(11),
    tableDuration(endUtcMs - startUtcMs),
    `${minSeparationDeg.toFixed(2)}°`,
  ]);
  print(formatTable([['Start (UTC)', 'Peak', 'End', 'Min:s', 'Sun off axis'], ...rows]));
}

export function define(command: Command): void {
  withTargetOptions(command)
    .option('--diameter-m <metres>', 'of the dish', numberIn(0.05, 500))
    .option('--frequency-mhz <mhz>', 'of the downlink', numberIn(10, 300_000))
    .option('--beamwidth-deg <deg>', 'in place of those two', numberIn(0.005, WIDEST_BEAM_DEG))
    .option('--from <time>', 'ISO 8601, in UTC (default: now)', parseTime)
    .option('--days <days>', 'how far to look ahead', numberIn(0, 3660), 365)
    .option('--json', 'print JSON')
    .action(outages);
}
