import { parseDecimal, quote } from '../../core/text.js';
import { DAY_MS, EARLIEST_UTC_MS, LATEST_UTC_MS, parseUtc } from '../time.js';
import { LONGEST_VALUE, readTime, RecordError } from './entry.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH = `(?:${MONTHS.join('|')})[a-z]*\\.?`;
const NAMED_DATES = [
  String.raw`(?<year>\d{4})[- /](?<month>${MONTH})[- /](?<day>\d\d?)`,
  String.raw`(?<day>\d\d?)\.?[- /](?<month>${MONTH})[- /](?<year>\d{4}|\d\d)`,
  String.raw`(?<month>${MONTH}) (?<day>\d\d?),? (?<year>\d{4})`,
  String.raw`(?<year>\d{4})\.(?<month>\d\d?)\.(?<day>\d\d?)`,
].map((date) => new RegExp(`^${date}(?!\\d)`, 'i'));
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;

/** Any date that `timeReader` knows, as part of a pattern. */
export const ANY_DATE = String.raw`(?:\d{1,4}\.?[-/. ]${MONTH}[-/ ]\d{1,4}|${MONTH} \d\d?,? \d{4}|\d{1,4}[-/.]\d{1,3}(?:[-/.]\d{1,4})?)`;

/** What a bare number counts. */
export type TimeCount = 'unix' | 'julian' | 'modified-julian' | 'spreadsheet';

const DAY_ZERO_UTC_MS = {
  julian: -2_440_587.5 * DAY_MS,
  'modified-julian': Date.UTC(1858, 10, 17),
  spreadsheet: Date.UTC(1899, 11, 30),
};

export const fromDays = (count: keyof typeof DAY_ZERO_UTC_MS, days: number): number =>
  DAY_ZERO_UTC_MS[count] + days * DAY_MS;

/** Smaller numbers are seconds from some start, and spreadsheet days before 1998 or after 2058 may be MJDs. */
function fromCount(count: TimeCount, value: number): number {
  if (count === 'unix') return value < 6e8 ? NaN : value < 1e11 ? 1000 * value : value;
  if (count === 'spreadsheet' && (value < 36_000 || value > 51_000)) return NaN;
  return fromDays(count, value);
}

/** Whether a file's dates put the day before the month, if a number over 12 shows it. */
function dayComesFirst(file: string): boolean | null {
  const orders = new Set<boolean>();
  for (const [, first, second] of file.matchAll(/(?<![\d/-])(\d\d?)[-/](\d\d?)[-/]\d\d/g)) {
    if (Number(first) > 12) orders.add(true);
    if (Number(second) > 12) orders.add(false);
  }
  return orders.size === 1 ? orders.has(true) : null;
}

function twentyFourHours(clock: string): string {
  return clock.replace(/(\d\d?)(:[\d:.,]+) ?([AP])M/i, (all, hour: string, rest, half: string) =>
    Number(hour) > 12 ? all : `${(Number(hour) % 12) + (/p/i.test(half) ? 12 : 0)}${rest}`,
  );
}

function isoDate(year: string, month: string, day: string): string {
  const century = year.length > 2 ? '' : Number(year) < 57 ? '20' : '19';
  const number = MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1 || month;
  return `${century}${year}-${number}-${day}`;
}

export type TimeReader = (text: string | undefined, what: string, line: number) => number;

/** Reads the times of one file as programs and spreadsheets write them. It never guesses a date. */
export function timeReader(file: string, count?: TimeCount): TimeReader {
  let dayFirst: boolean | null | undefined;
  const withIsoDate = (text: string, what: string, line: number): string => {
    for (const pattern of NAMED_DATES) {
      const { year, month = '', day = '' } = pattern.exec(text)?.groups ?? {};
      if (year) return text.replace(pattern, isoDate(year, month, day));
    }
    const [, first, mark, second = '', year = ''] = YEAR_LAST.exec(text) ?? [];
    if (first === undefined) return text;
    if (dayFirst === undefined) dayFirst = dayComesFirst(file);
    const isDayFirst = mark === '.' || Number(first) === Number(second) || dayFirst;
    if (isDayFirst === null) {
      const cause = 'and the file does not show which is the day; write dates as 2027-01-31';
      throw new RecordError(line, `${what} is ${quote(text)}, ${cause}`);
    }
    const [day, month] = isDayFirst ? [first, second] : [second, first];
    return text.replace(YEAR_LAST, isoDate(year, month, day));
  };
  return (text, what, line) => {
    if (!text || text.length > LONGEST_VALUE) return readTime(text, what, line);
    const plain = parseUtc(text);
    if (plain !== null) return plain;
    const number = parseDecimal(text);
    const utcMs =
      count && number !== null
        ? fromCount(count, number)
        : parseUtc(
            twentyFourHours(withIsoDate(text.replace(/ +/g, ' '), what, line)).replace(', ', ' '),
          );
    const isSound = utcMs !== null && utcMs >= EARLIEST_UTC_MS && utcMs < LATEST_UTC_MS;
    return isSound ? utcMs : readTime(text, what, line);
  };
}
