import { type Command, InvalidArgumentError, Option } from 'commander';
import { isoTime } from '../core/clock.js';
import { BoresightError, messageOf } from '../core/errors.js';
import { inputPath, parseDecimal, readTextFile } from '../core/text.js';
import { Catalogue, MAX_ORBIT_FILE_BYTES } from '../sky/catalogue.js';
import { bodyTarget, nameOf, starTarget } from '../sky/celestial.js';
import type { Identity } from '../sky/formats/entry.js';
import { geoTarget } from '../sky/geo.js';
import { labelOf } from '../sky/names.js';
import { orbitTarget } from '../sky/orbit-data.js';
import { isKnownWithin } from '../sky/passes.js';
import { parseSiteText } from '../sky/site.js';
import { BODIES, type Body } from '../sky/bodies.js';
import type { Site, Target } from '../sky/target.js';
import { DAY_MS, parseUtc } from '../sky/time.js';
import { numberIn } from './options.js';
import type * as Remote from './orbit-sources.js';
import { printNote } from './output.js';

const MOST_PROBLEMS_SHOWN = 20;

export interface TargetOptions {
  site: Site;
  config?: string;
  elements?: string[];
  /** What `elements` or `config` has been found to mean. */
  sources?: Remote.OrbitSource[];
  sat?: string;
  geo?: number;
  body?: Body;
  radec?: [number, number];
}

type Range = readonly [name: string, min: number, max: number];

function numbersIn(text: string, form: string, ranges: readonly Range[]): number[] {
  const parts = text.split(text.includes(';') ? ';' : ',');
  if (parts.length !== ranges.length) {
    throw new InvalidArgumentError(`Give ${form}, with decimal points.`);
  }
  return ranges.map(([name, min, max], index) => {
    const value = parseDecimal(parts[index] ?? '');
    if (value !== null && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`The ${name} must be a number from ${min} to ${max}.`);
  });
}

function parseSite(text: string): Site {
  try {
    return parseSiteText(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function parseRaDec(text: string): number[] {
  return numbersIn(text, 'right ascension and declination in degrees, as in 350.85,58.815', [
    ['right ascension', 0, 360],
    ['declination', -90, 90],
  ]);
}

export function parseTime(text: string): number {
  const utcMs = parseUtc(text);
  if (utcMs !== null) return utcMs;
  throw new InvalidArgumentError('Give a time from 1957 to 2199, such as 2027-01-31T12:00:00Z.');
}

export function withTargetOptions(command: Command): Command {
  return command
    .option('-c, --config <file>', "a station's site, and its catalogue")
    .option('--site <lat,lon,alt>', 'degrees north, degrees east, metres; or a locator', parseSite)
    .option(
      '--elements <file>',
      'orbit data in a file, at a URL or on standard input (-); it may be repeated',
      (given, before: string[] = []) => [...before, given],
    )
    .option('--sat <number-or-name>', 'which object of the file')
    .option('--geo <longitude>', 'a geostationary satellite, degrees east', numberIn(-180, 360))
    .addOption(new Option('--body <name>', 'the Sun, the Moon or a planet').choices(BODIES))
    .option('--radec <ra,dec>', 'a J2000 place in the sky, in degrees', parseRaDec)
    .hook('preAction', () => settleOptions(command));
}

/** What downloads or reads a config is loaded only when it is needed. */
async function settleOptions(command: Command): Promise<void> {
  const options = command.opts<Partial<TargetOptions>>();
  const { config, elements, sat, geo, body, radec } = options;
  const kinds = [elements, geo, body, radec].filter((given) => given !== undefined).length;
  if (kinds > 1 || (kinds === 0 && config === undefined)) {
    throw new BoresightError(
      'invalid',
      'give exactly one of --elements, --geo, --body and --radec',
    );
  }
  if (sat !== undefined && kinds > 0 && elements === undefined) {
    throw new BoresightError('invalid', '--sat chooses an object of --elements; remove it');
  }
  const load = (): Promise<typeof Remote> => import('./orbit-sources.js');
  const station = config === undefined ? undefined : await (await load()).stationOrbits(config);
  const site = options.site ?? station?.site;
  if (!site) throw new BoresightError('invalid', 'give --site, or a station with --config');
  command.setOptionValue('site', site);
  if (kinds > 0 && elements === undefined) return;
  const sources = kinds === 0 ? ((await station?.sources()) ?? []) : [];
  for (const given of elements ?? []) {
    if (/^https?:\/\//i.test(given)) sources.push(await (await load()).fetched(given));
    else sources.push({ label: given, path: inputPath(given) });
  }
  command.setOptionValue('sources', sources);
}

function catalogueOf([first, ...others]: readonly Remote.OrbitSource[]): Catalogue {
  if (!first)
    throw new BoresightError('invalid', 'this station has no orbit data; give --elements');
  const textOf = (source: Remote.OrbitSource): string =>
    'text' in source ? source.text : readTextFile(source.path, MAX_ORBIT_FILE_BYTES);
  const catalogue = new Catalogue(textOf(first), first.label);
  for (const other of others) catalogue.include(textOf(other), other.label);
  return catalogue;
}

/**
 * Warnings about unreadable records come only after `pick` has succeeded, so that they do not bury
 * its error.
 */
export function fromCatalogue<T>(
  { sources = [] }: TargetOptions,
  pick: (catalogue: Catalogue) => T,
): T {
  const catalogue = catalogueOf(sources);
  const picked = pick(catalogue);
  const problems = catalogue.problems();
  for (const problem of problems.slice(0, MOST_PROBLEMS_SHOWN)) printNote(`Left out: ${problem}`);
  const more = problems.length - MOST_PROBLEMS_SHOWN;
  if (more > 0) printNote(`Left out: ${more} more bad records`);
  for (const warning of catalogue.warnings()) printNote(`Warning: ${warning}`);
  return picked;
}

/** An object with no name and no number, such as a table, is called by its file. */
export const nameIn = ({ sources = [] }: TargetOptions, entry: Identity): string =>
  (entry.sat ?? entry.name) === null
    ? sources.map(({ label }) => label).join(', ')
    : labelOf(entry);

export function targetOf(options: TargetOptions): Target {
  const { site, sat, geo, body, radec } = options;
  if (geo !== undefined) return geoTarget(`${geo}° E`, site, geo);
  if (body) return bodyTarget(nameOf(body), site, body);
  if (radec) return starTarget(`RA ${radec[0]}°, Dec ${radec[1]}°`, site, ...radec);
  const entry = fromCatalogue(options, (catalogue) => catalogue.select(sat));
  return orbitTarget(nameIn(options, entry), site, entry.data);
}

/** Refuses a target whose data does not cover this time, and warns of old elements. */
export function checkTarget(target: Target, fromUtcMs: number, toUtcMs = fromUtcMs): void {
  if (!isKnownWithin(target, fromUtcMs, toUtcMs)) {
    throw new BoresightError('out-of-range', target.whyUnknown(fromUtcMs));
  }
  const status = target.elementsAt(fromUtcMs);
  if (!status || status.health === 'fresh' || target.spans) return;
  const days = (Math.abs(fromUtcMs - status.epochUtcMs) / DAY_MS).toFixed(1);
  printNote(
    `Warning: the elements of ${target.name} are ${status.health}, ${days} days from their epoch`,
  );
}

/** To the nearest second, for a table. */
export function tableTime(utcMs: number): string {
  return isoTime(utcMs + 500)
    .slice(0, 19)
    .replace('T', ' ');
}

export function tableDuration(durationMs: number): string {
  const seconds = Math.round(durationMs / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}
