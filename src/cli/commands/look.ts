import type { Command } from 'commander';
import { isoTime, systemClock } from '../../core/clock.js';
import { polarisationSkewDeg } from '../../sky/geo.js';
import { refracted } from '../../sky/refraction.js';
import type { Look } from '../../sky/target.js';
import { DAY_MS } from '../../sky/time.js';
import { formatTable, print, printJson } from '../output.js';
import {
  checkTarget,
  parseTime,
  targetOf,
  type TargetOptions,
  withTargetOptions,
} from '../sky-options.js';

interface Options extends TargetOptions {
  at?: number;
  refraction?: boolean;
  json?: boolean;
}

function look(options: Options): void {
  const utcMs = options.at ?? systemClock.utcMs();
  const target = targetOf(options);
  checkTarget(target, utcMs);
  const geometric = target.lookAt(utcMs) as Look;
  const seen = options.refraction && !target.apparent ? refracted(geometric) : geometric;
  const skewDeg =
    target.motion === 'geosynchronous' ? polarisationSkewDeg(options.site, geometric) : null;
  const status = target.elementsAt(utcMs);
  const elementsAgeDays = status && (utcMs - status.epochUtcMs) / DAY_MS;
  if (options.json) return printJson({ ...seen, skewDeg, elementsAgeDays, at: isoTime(utcMs) });

  const row = (label: string, value: number | null, digits: number, unit: string): string[][] =>
    value === null ? [] : [[label, value.toFixed(digits) + unit]];
  const remarks = [
    target.apparent ? 'as given' : options.refraction ? 'with refraction' : 'geometric',
    ...(seen.elDeg < 0 ? ['below the horizon'] : []),
  ];
  print(
    formatTable([
      ['Target', target.name],
      ['Time', isoTime(utcMs)],
      ...row('Azimuth', seen.azDeg, 4, '°'),
      ...row('Elevation', seen.elDeg, 4, `° (${remarks.join(', ')})`),
      ...row('Range', seen.rangeKm, 3, ' km'),
      ...row('Range rate', seen.rangeRateKmS, 5, ' km/s'),
      ...row('Polarisation skew', skewDeg, 1, '° (clockwise from behind the dish)'),
      ...row('Age of elements', elementsAgeDays, 1, ' days'),
    ]),
  );
}

export function define(command: Command): void {
  withTargetOptions(command)
    .option('--at <time>', 'ISO 8601, in UTC (default: now)', parseTime)
    .option('--refraction', 'raise the elevation as the atmosphere bends radio waves')
    .option('--json', 'print JSON')
    .action(look);
}
