import { fromSpherical, type Vector } from '../earth.js';
import type { OrbitData } from '../orbit-data.js';
import type { Series } from '../series.js';
import { type Entry, readEntry, readNumber, readTime, RecordError } from './entry.js';
import { cellsOf, delimiterOf, linesOf, type Piece } from './fields.js';

/** A row of data has a date and a time of day among its first cells. */
export const TABLE_ROW = /^[^\n]{0,60}\d[-/.]\d{1,4}[T\s,;"]{1,4}\d\d?:\d\d/im;

/** A step this many times the usual one is a gap between passes, and is not bridged. */
const GAP_STEPS = 10;

interface Columns {
  readonly count: number;
  readonly time: number;
  readonly az: number;
  readonly el: number;
  readonly range: number;
}

interface Point {
  readonly utcMs: number;
  readonly vector: Vector;
}

function split(row: Piece): string[] {
  const delimiter = /^[^,]* [+-]?\d+,\d+ +[+-]?\d/.test(row.text) ? null : delimiterOf(row.text);
  const cells = delimiter
    ? cellsOf(row, delimiter)
    : row.text.replace(/ [([][^()[\]]*[)\]]/g, '').split(/ +/);
  // A date and a time of day in neighbouring cells are one value, and so are their headings.
  const date = cells.findIndex((cell) => /^(date|\d{4}[-/][\d/-]+)$/i.test(cell));
  if (date >= 0 && /^(time|\d\d?:)/i.test(cells[date + 1] ?? '')) {
    cells.splice(date, 2, `${cells[date]} ${cells[date + 1]}`);
  }
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

function columnsOf(header: Piece): Columns | null {
  const cells = split(header);
  const find = (name: RegExp): number => cells.findIndex((cell) => name.test(cell));
  const columns = {
    count: cells.length,
    time: find(/time|date|utc|epoch/i),
    az: find(/^az/i),
    el: find(/^(el|alt)/i),
    range: find(/^range(?!.?rate)/i),
  };
  if (columns.time < 0 || columns.az < 0 || columns.el < 0) return null;
  if (/\b(rad|radians?|local)\b/i.test(header.text.replaceAll('_', ' '))) {
    throw new RecordError(header.line, 'give times in UTC and angles in degrees');
  }
  // A range in another unit, or in none, is left out.
  return /range\W{0,2}_?km/i.test(header.text) ? columns : { ...columns, range: -1 };
}

function readPoint(row: Piece, header: Columns | null): Point {
  const { line } = row;
  const cells = split(row);
  const { count, time, az, el, range } = header ?? { count: 3, time: 0, az: 1, el: 2, range: -1 };
  if (cells.length !== count) {
    const remedy = 'give time, azimuth and elevation, or name every column in a header';
    throw new RecordError(line, `the row has ${cells.length} cells, not ${count}; ${remedy}`);
  }
  const utcMs = readTime(cells[time], 'the time', line);
  const within = (column: number, what: string, min: number, max: number): number => {
    const value = readNumber(cells[column]?.replace(/°$/, ''), what, line);
    if (value >= min && value <= max) return value;
    throw new RecordError(line, `${what} is ${value}, outside ${min} to ${max}`);
  };
  const vector = fromSpherical(
    within(az, 'the azimuth', -360, 720),
    within(el, 'the elevation', -90, 180),
    range < 0 ? 1 : within(range, 'the range in km', 0.001, 1e10),
  );
  return { utcMs, vector };
}

function segmentsOf(points: readonly Point[]): Series[] {
  const times = Float64Array.from(points, ({ utcMs }) => utcMs);
  const steps = times.subarray(1).map((utcMs, at) => utcMs - (times[at] as number));
  const usualMs = steps.toSorted()[(steps.length - 1) >> 1] as number;
  const segments: Series[] = [];
  let start = 0;
  for (let end = 1; end <= points.length; end++) {
    if ((steps[end - 1] ?? Infinity) <= GAP_STEPS * usualMs) continue;
    segments.push({
      fromUtcMs: times[start] as number,
      toUtcMs: times[end - 1] as number,
      timesUtcMs: times.slice(start, end),
      values: Float64Array.from(
        points.slice(start, end).flatMap(({ vector }) => [vector.x, vector.y, vector.z]),
      ),
    });
    start = end;
  }
  return segments;
}

function readPoints(text: string): OrbitData {
  let header: Columns | null = null;
  const points: Point[] = [];
  for (const row of linesOf(text)) {
    if (!/\w/.test(row.text)) continue;
    // Above the first row, anything but a header is a title.
    if (points.length === 0 && !(TABLE_ROW.test(row.text) && /^"?[\d+-]/.test(row.text))) {
      header = columnsOf(row) ?? header;
      continue;
    }
    const point = readPoint(row, header);
    if (point.utcMs <= (points.at(-1)?.utcMs ?? -Infinity)) {
      throw new RecordError(row.line, 'the time is not later than the one before it');
    }
    points.push(point);
  }
  const [first, second] = points;
  if (!first || !second) throw new RecordError(1, 'a table needs two rows of time, az and el');
  const ranged = header !== null && header.range >= 0;
  return { kind: 'table', epochUtcMs: first.utcMs, segments: segmentsOf(points), ranged };
}

/** Rows of time, azimuth and elevation. One bad row refuses the table, since it is one object. */
export function readTable(text: string): Entry[] {
  return [readEntry({ sat: null, name: null }, () => readPoints(text))];
}
