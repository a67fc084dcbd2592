import { quote } from '../../core/text.js';
import { MINUTE_MS, utcFrom } from '../time.js';
import { RecordError } from './entry.js';
import type { TimeCount } from './times.js';

/** What a time column's heading says of its values. */
export interface TimeScale {
  readonly count: TimeCount;
  /** UTC from a time that names no zone of its own; `null` if the heading's zone is not known. */
  readonly toUtc: ((readingMs: number) => number) | null;
  /** It says which zone or time system it is in. */
  readonly stated: boolean;
}

export interface Columns {
  readonly headings: readonly string[];
  readonly time: number;
  readonly az: number;
  readonly el: number;
  readonly range: number;
  readonly kmPerRange: number;
  readonly scale: TimeScale;
}

const TIME = /time|date|utc|gmt|epoch|unix|zeit|datum|heure|hora|fecha|\b(t|ut|m?jd\w*)\b/;
const AZIMUTH = /\b(az|azi|azim|azimuth?|acimut|bearing)\b/;
const ELEVATION = /\b(el|ele|elev|elevation|elevacion|hohe)\b/;
const ALTITUDE = /\balt(itude)?\b(?!.*\b(k?m|ft)\b)/;
const RANGE = /\b(range|distance|dist)\b/;
const DERIVED = /rate|dot|speed|vel|acc|err|offset|\b(s|sec|min)$/;
const OTHER_ANGLES = /\b(m?rad|radians?|mils?|gon|grads?|arc ?(sec|min)\w*|dms|south|mag\w*)\b/;
const ZONE_OFFSET = /\b(?:utc?|gmt) ?([+-]) ?(\d\d?)(?::?(\d\d))?(?![\d.,])/;
const OTHER_ZONE =
  /\b(local|lcl\w?|lt|zone|[a-z]{1,2}[sd]t|[cew]et|msk)\b|(utc?|gmt) ?[+-]|\w\/\w{4}/;
const KM_PER_UNIT = { km: 1, m: 0.001, mi: 1.609344, nmi: 1.852, au: 149_597_870.7 };

/** Lower case, with no accents, and with `Az_deg` and `azDeg` as two words. */
const plain = (heading: string): string =>
  heading
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replaceAll('_', ' ')
    .toLowerCase();

export const namesAZone = (title: string): boolean =>
  /\b(utc|gmt) ?[+-] ?0?[1-9]|\blocal time|\b(ces?t|[ecmp][sd]t|bst|jst)\b/i.test(title);

export function timeScaleOf(heading: string): TimeScale {
  const words = plain(heading);
  const julian = /\b(jd|julian)/.test(words) ? 'julian' : 'unix';
  const count = /\b(mjd|modified)/.test(words) ? 'modified-julian' : julian;
  const [, sign, hours, minutes = 0] = ZONE_OFFSET.exec(words) ?? [];
  if (sign) {
    const aheadMs = Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * MINUTE_MS;
    return { count, toUtc: (readingMs) => readingMs - aheadMs, stated: true };
  }
  const system = /\b(?:jd)?(gps|tai|tt|tdb)[gt]?\b/.exec(words)?.[1]?.toUpperCase();
  if (system) {
    // A count of GPS or TAI seconds does not begin where Unix time does.
    const own = count === 'unix' ? 'julian' : count;
    return { count: own, toUtc: (readingMs) => utcFrom(system, readingMs), stated: true };
  }
  const stated = /\b(utc?g?|gmt|z|zulu|unix)\b/.test(words);
  const isOther = OTHER_ZONE.test(words.replace(/date\/time|\b[ymd]+(\/[ymd]+)+/g, ''));
  return { count, toUtc: isOther ? null : (readingMs) => readingMs, stated };
}

export const PLAIN_COLUMNS: Columns = {
  headings: ['time', 'azimuth', 'elevation'],
  time: 0,
  az: 1,
  el: 2,
  range: -1,
  kmPerRange: 1,
  scale: timeScaleOf(''),
};

/** `null` unless the headings name a time, an azimuth and an elevation. */
export function columnsOf(headings: readonly string[], line: number): Columns | null {
  const words = headings.map(plain);
  const find = (name: RegExp): number =>
    words.findIndex((heading) => name.test(heading) && !DERIVED.test(heading));
  const times = headings.flatMap((_, at) => (TIME.test(words[at] ?? '') ? at : []));
  const scaleAt = (at: number): TimeScale => timeScaleOf(headings[at] ?? '');
  const time = times.find((at) => scaleAt(at).stated && scaleAt(at).toUtc) ?? times[0];
  const az = find(AZIMUTH);
  const el = find(ELEVATION) < 0 ? find(ALTITUDE) : find(ELEVATION);
  if (time === undefined || az < 0 || el < 0 || new Set([time, az, el]).size < 3) return null;
  const odd = [az, el].find((at) => OTHER_ANGLES.test(words[at] ?? ''));
  if (odd !== undefined) {
    const remedy = 'give angles in degrees, with azimuth from true north';
    throw new RecordError(line, `a column is ${quote(headings[odd] ?? '')}; ${remedy}`);
  }
  // A range in no unit is left out.
  const unit = /(?:\b|range)(km|m|mi|nmi|au)\b/.exec(words[find(RANGE)] ?? '')?.[1];
  const kmPerRange = KM_PER_UNIT[unit as keyof typeof KM_PER_UNIT] ?? NaN;
  return { headings, time, az, el, range: find(RANGE), kmPerRange, scale: scaleAt(time) };
}

/** Why a line of headings that `columnsOf` does not take is refused. */
export function whyNotColumns(headings: readonly string[]): string {
  const words = plain(headings.join(' '));
  const kinds = [
    [/\b(ra|r\.a|right ascension)\b/, 'a table of right ascension and declination'],
    [/\blat(itude)?\b/, 'a table of latitude and longitude'],
    [/\bx\b.*\by\b/, 'a table of X and Y'],
  ] as const;
  const kind = kinds.find(([mark]) => mark.test(words))?.[1];
  const cause = kind ? `this is ${kind}, which is not read` : 'these columns are not known';
  return `${cause}: ${quote(headings.join(', '))}; give time, azimuth and elevation`;
}

/** In a table that spaces divide, only its words tell a header from a title. */
export const soundsLikeHeadings = (cells: readonly string[]): boolean =>
  cells.some((cell) => TIME.test(plain(cell)) || AZIMUTH.test(plain(cell)));
