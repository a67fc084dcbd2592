import type { Command } from 'commander';
import { isoTime, systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { Observer } from '../../sky/earth.js';
import type { Identity } from '../../sky/formats/entry.js';
import { labelOf } from '../../sky/names.js';
import { orbitTarget } from '../../sky/orbit-data.js';
import { findOrbitPasses } from '../../sky/orbit-passes.js';
import { findPasses } from '../../sky/passes.js';
import type { Pass, Target } from '../../sky/target.js';
import { DAY_MS, HOUR_MS } from '../../sky/time.js';
import { numberIn } from '../options.js';
import { formatTable, print, printJson, printNote } from '../output.js';
import {
  checkTarget,
  fromCatalogue,
  isKnownWithin,
  parseTime,
  tableDuration,
  tableTime,
  targetOf,
  type TargetOptions,
  withTargetOptions,
} from '../sky-options.js';

/** The whole public catalogue for a week, which is about a million passes. */
const MOST_OBJECT_DAYS = 500_000;

interface Options extends TargetOptions {
  from?: number;
  hours: number;
  minEl: number;
  json?: boolean;
}

interface Subject extends Identity {
  readonly target: Target;
  passes(): Pass[];
}

interface Row {
  readonly subject: Subject;
  readonly pass: Pass;
}

function subjectsOf(options: Options, fromUtcMs: number, toUtcMs: number): Subject[] {
  const { site, elements, sat, minEl } = options;
  if (elements === undefined) {
    const target = targetOf(options);
    const passes = (): Pass[] => findPasses(target, fromUtcMs, toUtcMs, minEl);
    return [{ sat: null, name: target.name, target, passes }];
  }
  const entries = fromCatalogue(elements, (catalogue) =>
    sat === undefined ? catalogue.objects() : [catalogue.select(sat)],
  );
  if ((entries.length * options.hours) / 24 > MOST_OBJECT_DAYS) {
    const problem = `objects times days is over the limit of ${MOST_OBJECT_DAYS}`;
    throw new BoresightError('too-large', `${problem}; give fewer --hours, or --sat`);
  }
  const observer = new Observer(site);
  return entries.map((entry) => {
    const { sat, name, data } = entry;
    const target = orbitTarget(labelOf(entry), site, data);
    const passes = (): Pass[] =>
      data.kind === 'mean-elements'
        ? findOrbitPasses(data, observer, fromUtcMs, toUtcMs, minEl)
        : findPasses(target, fromUtcMs, toUtcMs, minEl);
    return { sat, name, target, passes };
  });
}

/**
 * The objects whose data covers the time. When there are many, those left out are counted, not
 * listed.
 */
function usable(subjects: Subject[], fromUtcMs: number, toUtcMs: number): Subject[] {
  const known = subjects.filter(({ target }) => isKnownWithin(target, fromUtcMs, toUtcMs));
  const [first] = subjects;
  if (first && (subjects.length === 1 || known.length === 0)) {
    checkTarget(first.target, fromUtcMs, toUtcMs);
    return known;
  }
  const lost = subjects.length - known.length;
  if (lost > 0) printNote(`Left out: ${lost} objects that have decayed or have no data by then`);
  const old = known.filter(({ target }) => target.elementsAt(fromUtcMs)?.health !== 'fresh');
  if (old.length > 0) printNote(`Warning: ${old.length} objects have old or stale elements`);
  return known;
}

function ageDays({ target }: Subject, utcMs: number): number | null {
  const status = target.elementsAt(utcMs);
  return status && Math.round((100 * (utcMs - status.epochUtcMs)) / DAY_MS) / 100;
}

function tableRow({ subject, pass }: Row, fromUtcMs: number): string[] {
  const { aosUtcMs, losUtcMs } = pass;
  const azimuth = (utcMs: number | null): string => {
    const look = utcMs === null ? null : subject.target.lookAt(utcMs);
    return look ? `${Math.round(look.azDeg) % 360}°` : '';
  };
  const age = ageDays(subject, fromUtcMs);
  return [
    String(subject.sat ?? ''),
    subject.name ?? '',
    aosUtcMs === null ? 'already up' : tableTime(aosUtcMs),
    losUtcMs === null ? 'never sets' : tableTime(losUtcMs),
    aosUtcMs === null || losUtcMs === null ? '' : tableDuration(losUtcMs - aosUtcMs),
    `${pass.maxElDeg.toFixed(1)}°`,
    azimuth(aosUtcMs),
    azimuth(losUtcMs),
    age === null ? '' : `${age.toFixed(1)} d`,
  ];
}

const HEADINGS = [
  'Sat',
  'Name',
  'AOS (UTC)',
  'LOS (UTC)',
  'Min:s',
  'Max el',
  'AOS az',
  'LOS az',
  'Elements',
];

function passes(options: Options): void {
  const fromUtcMs = options.from ?? systemClock.utcMs();
  const toUtcMs = fromUtcMs + options.hours * HOUR_MS;
  const rows = usable(subjectsOf(options, fromUtcMs, toUtcMs), fromUtcMs, toUtcMs)
    .flatMap((subject) => subject.passes().map((pass) => ({ subject, pass })))
    .sort((a, b) => (a.pass.aosUtcMs ?? fromUtcMs) - (b.pass.aosUtcMs ?? fromUtcMs));
  if (options.json) {
    printJson(
      rows.map(({ subject, pass }) => ({
        sat: subject.sat,
        name: subject.name,
        aos: pass.aosUtcMs === null ? null : isoTime(pass.aosUtcMs),
        los: pass.losUtcMs === null ? null : isoTime(pass.losUtcMs),
        maxElDeg: Math.round(pass.maxElDeg * 1000) / 1000,
        elementsAgeDays: ageDays(subject, fromUtcMs),
      })),
    );
  } else if (rows.length === 0) {
    print(
      `No pass above ${options.minEl}° in ${options.hours} h from ${tableTime(fromUtcMs)} UTC.`,
    );
  } else print(formatTable([HEADINGS, ...rows.map((row) => tableRow(row, fromUtcMs))]));
}

export function define(command: Command): void {
  withTargetOptions(command)
    .option('--from <time>', 'ISO 8601, in UTC (default: now)', parseTime)
    .option('--hours <hours>', 'how far to look ahead', numberIn(0, 8784), 24)
    .option('--min-el <deg>', 'the geometric elevation of AOS and LOS', numberIn(-90, 90), 0)
    .option('--json', 'print JSON')
    .action(passes);
}
