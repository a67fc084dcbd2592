import { BoresightError } from '../../src/core/errors.js';
import { MEGABYTE, parseDecimal, quote, readTextFile } from '../../src/core/text.js';
import { readNumber, RecordError } from '../../src/sky/formats/entry.js';
import { cellsOf, delimiterOf, linesOf, type Piece } from '../../src/sky/formats/fields.js';
import { parseUtc } from '../../src/sky/time.js';

const LARGEST_FILE_BYTES = 64 * MEGABYTE;
/** A larger time can only be Unix time in milliseconds. */
const LEAST_UNIX_MS = 1e11;
/** How loggers write a reading that they missed. */
const MISSED = /^(|nan|n\/?a|#n\/a|null|-+)$/i;

type Units = readonly (readonly [heading: RegExp, factor: number])[];

export interface Quantity {
  readonly name: string;
  readonly heading: RegExp;
  readonly example: string;
  readonly units: Units;
  readonly range: readonly [number, number];
}

const TIME_HEADING = /^(time|date|utc|epoch|elapsed|sec|t\b)/;
const TIME_UNITS: Units = [
  [/\b(ms|millis\w*)\b/, 1],
  [/\bmin(ute)?s?\b/, 60_000],
  [/\b(h|hours?)\b/, 3_600_000],
  [/\b(s|secs?|seconds?)\b/, 1000],
];

const LEVEL: Quantity = {
  name: 'the level',
  heading: /level|power|beacon|signal|atten|fade|loss|\bdbm?\b/,
  example: 'levelDbm or attenuationDb',
  units: [[/atten|fade|loss/, -1]],
  range: [-300, 300],
};

const WIND: Quantity = {
  name: 'the wind speed',
  heading: /^(?!.*\b(dir\w*|deg\w*|bearing)\b).*(wind|speed)/,
  example: 'windMS',
  units: [
    [/\b(km ?h|kph)\b/, 1 / 3.6],
    [/\b(kn|kts?|knots?)\b/, 1852 / 3600],
    [/\bmph\b/, 0.44704],
  ],
  range: [0, 400],
};

interface Columns {
  readonly count: number;
  readonly time: number;
  readonly value: number;
  readonly msPerUnit: number;
  readonly namesUnit: boolean;
  readonly factor: number;
}

const UNNAMED: Columns = {
  count: 2,
  time: 0,
  value: 1,
  msPerUnit: 1000,
  namesUnit: false,
  factor: 1,
};

/** Readings joined by straight lines. After the last, it begins again. */
export class RecordedSeries {
  private index = 0;

  constructor(
    readonly timesMs: readonly number[],
    readonly values: readonly number[],
  ) {}

  at(elapsedMs: number): number {
    const { timesMs, values } = this;
    const firstMs = timesMs[0] as number;
    const atMs = firstMs + (Math.max(0, elapsedMs) % ((timesMs.at(-1) as number) - firstMs));
    while (this.index > 0 && (timesMs[this.index] as number) > atMs) this.index--;
    while ((timesMs[this.index + 1] as number) < atMs) this.index++;
    const { index } = this;
    const fromMs = timesMs[index] as number;
    const part = (atMs - fromMs) / ((timesMs[index + 1] as number) - fromMs);
    return (1 - part) * (values[index] as number) + part * (values[index + 1] as number);
  }
}

function split(row: Piece): string[] {
  const delimiter = delimiterOf(row.text);
  const cells = delimiter ? cellsOf(row, delimiter) : row.text.split(/ +/);
  // A date and a time of day in neighbouring cells are one value, and so are their headings.
  const date = cells.findIndex((cell) => /^(date|\d{4}[-/][\d/-]+)$/i.test(cell));
  if (date >= 0 && /^(time|\d\d?:)/i.test(cells[date + 1] ?? '')) {
    cells.splice(date, 2, `${cells[date]} ${cells[date + 1]}`);
  }
  return cells;
}

/** `windKmH`, `wind_km_h` and `Wind (km/h)` all give `wind km h`. */
const wordsOf = (heading: string): string =>
  heading
    .replace(/([a-z])([A-Z])(?!B)/g, '$1 $2')
    .replace(/[^a-z]+/gi, ' ')
    .trim()
    .toLowerCase();

function columnsOf(cells: readonly string[], line: number, quantity: Quantity): Columns | null {
  const headings = cells.map(wordsOf);
  const time = headings.findIndex((words) => TIME_HEADING.test(words));
  const [value, other] = headings.flatMap((words, column) =>
    column !== time && quantity.heading.test(words) ? [column] : [],
  );
  if (time < 0) return null;
  if (value === undefined) return cells.length < 2 ? null : { ...UNNAMED, count: 0 };
  if (other !== undefined) {
    const both = `${quote(cells[value] ?? '')} and ${quote(cells[other] ?? '')}`;
    throw new RecordError(line, `${both} could each be ${quantity.name}; remove or rename one`);
  }
  const factorOf = (units: Units, column: number): number | undefined =>
    units.find(([unit]) => unit.test(headings[column] ?? ''))?.[1];
  return {
    count: cells.length,
    time,
    value,
    msPerUnit: factorOf(TIME_UNITS, time) ?? 1000,
    namesUnit: factorOf(TIME_UNITS, time) !== undefined,
    factor: factorOf(quantity.units, value) ?? 1,
  };
}

function timeOf(cell: string, { msPerUnit }: Columns): number | null {
  const count = parseDecimal(cell);
  if (count === null) return parseUtc(cell);
  return count * (count > LEAST_UNIX_MS ? 1 : msPerUnit);
}

/** Without a header, only a second number tells a reading from a title that begins with one. */
function isReading(cells: readonly string[], columns: Columns): boolean {
  const isNumeric = (column: number): boolean => /^[+-]?[.,]?\d/.test(cells[column] ?? '');
  return isNumeric(columns.time) && (columns !== UNNAMED || isNumeric(columns.value));
}

/** Spreadsheets count days from 1900. Read as seconds, they begin near 46,000 and hardly move. */
function looksLikeDays(timesMs: readonly number[]): boolean {
  const firstMs = timesMs[0] as number;
  const stepMs = ((timesMs.at(-1) as number) - firstMs) / (timesMs.length - 1);
  return firstMs > 25e6 && firstMs < 80e6 && stepMs < 50;
}

function parseSeries(text: string, quantity: Quantity): RecordedSeries {
  const timesMs: number[] = [];
  const values: number[] = [];
  const [min, max] = quantity.range;
  let columns = UNNAMED;
  let headings: string[] = [];
  let startMs = NaN;
  for (const row of linesOf(text)) {
    const { line } = row;
    if (!/\w/.test(row.text)) continue;
    const cells = split(row);
    const timeCell = cells[columns.time] ?? '';
    // Above the first row, anything but a header is a title.
    if (timesMs.length === 0 && !isReading(cells, columns)) {
      // Loggers put the units in a row of their own, under the headings.
      const isUnits = cells.length === headings.length && columnsOf(cells, line, quantity) === null;
      const named = isUnits ? cells.map((cell, i) => `${headings[i]} (${cell})`) : cells;
      const found = columnsOf(named, line, quantity);
      columns = found ?? columns;
      if (found !== null) headings = named;
      continue;
    }
    if (columns.count === 0 || cells.slice(columns.count).some((cell) => cell !== '')) {
      const remedy = `name the columns in a header, such as timeS and ${quantity.example}`;
      throw new RecordError(line, `it is not clear which cell is ${quantity.name}; ${remedy}`);
    }
    const timeMs = timeOf(timeCell, columns);
    if (timeMs === null) {
      const forms = 'give seconds, or a time such as 2027-01-31T12:00:00';
      throw new RecordError(line, `the time is ${quote(timeCell)}; ${forms}`);
    }
    if (timeMs <= (timesMs.at(-1) ?? -Infinity)) {
      throw new RecordError(line, 'the time is not later than the one before it');
    }
    if (Number.isNaN(startMs)) startMs = timeMs;
    const cell = cells[columns.value] ?? '';
    if (MISSED.test(cell)) continue;
    const value = readNumber(cell, quantity.name, line);
    if (value < min || value > max) {
      throw new RecordError(line, `${quantity.name} is ${value}, outside ${min} to ${max}`);
    }
    timesMs.push(timeMs);
    values.push(value * columns.factor);
  }
  if (values.length < 2)
    throw new RecordError(1, `two rows of time and ${quantity.name} are needed`);
  if (!columns.namesUnit && looksLikeDays(timesMs)) {
    const remedy = 'save them as dates, or head the column timeS if they are seconds';
    throw new RecordError(1, `the times look like a spreadsheet's day numbers; ${remedy}`);
  }
  // The run begins with the first row, even if that has no value.
  if (startMs === timesMs[0]) return new RecordedSeries(timesMs, values);
  return new RecordedSeries([startMs, ...timesMs], [values[0] as number, ...values]);
}

export function readSeries(path: string, quantity: Quantity): RecordedSeries {
  try {
    return parseSeries(readTextFile(path, LARGEST_FILE_BYTES), quantity);
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    throw new BoresightError('invalid', `${path}:${error.line}: ${error.message}`);
  }
}

/** In metres a second. */
export const readWindSeries = (path: string): RecordedSeries => readSeries(path, WIND);

/** The gain of the path in dB. The median of the recording is taken to be clear sky. */
export function readLevelSeries(path: string): (elapsedMs: number) => number {
  const series = readSeries(path, LEVEL);
  const clearDb = Float64Array.from(series.values).sort()[series.values.length >> 1] as number;
  return (elapsedMs) => series.at(elapsedMs) - clearDb;
}
