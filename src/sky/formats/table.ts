import { quote } from '../../core/text.js';
import { fromSpherical } from '../earth.js';
import type { OrbitData } from '../orbit-data.js';
import { type Entry, readEntry, readNumber, RecordError } from './entry.js';
import { cellsOf, delimiterOf, linesOf, type Piece } from './fields.js';
import { type Sample, seriesOf } from './samples.js';
import {
  type Columns,
  columnsOf,
  namesAZone,
  PLAIN_COLUMNS,
  soundsLikeHeadings,
  whyNotColumns,
} from './table-header.js';
import { ANY_DATE, type TimeReader, timeReader } from './times.js';

const CLOCK = String.raw`\d\d?:\d\d`;
const COUNTED_TIME = String.raw`(?<![\d.])(?:\d{10}(?:\d{3})?|(?:24)?\d{5}[.,]\d+)[\d.,]*"?[\s,;|]+"?[+-]?\d`;
/** A row of data has a time among its first cells. */
export const TABLE_ROW = new RegExp(
  String.raw`^[^\n]{0,60}?(?:${ANY_DATE}[T\s,;"]{1,4}${CLOCK}|${COUNTED_TIME})`,
  'im',
);
const SPACED_TIME = new RegExp(
  String.raw`${ANY_DATE},? +${CLOCK}[\d:.,]*(?: [AP]M)?(?: (?:UTC|GMT|Z)\b)?|\S+`,
  'gi',
);
const DATE_CELL = new RegExp(String.raw`^(?:date\b.*|${ANY_DATE})$`, 'i');
const OWN_ZONE = /(Z|UTC|GMT|:\d\d[.,\d]* ?[+-]\d\d(:?\d\d)?)$|^[\d.,]{10,}$/i;
/** What STK puts between and after the passes of a report. */
const SUMMARY = /^"?(\w+ Statistics|(Min|Max|Mean) (Elevation|Range))/;

/** A step this many times the usual one is a gap between passes, and is not bridged. */
const GAP_STEPS = 10;
const MOST_TITLES = 50;

export interface Sighting {
  readonly line: number;
  readonly utcMs: number;
  readonly azDeg: number;
  readonly elDeg: number;
  readonly rangeKm: number | null;
}

const delimiterIn = ({ text }: Piece): string | null =>
  /^[^,]* [+-]?\d+,\d+ +[+-]?\d/.test(text) ? null : delimiterOf(text);

function split(row: Piece): string[] {
  const delimiter = delimiterIn(row);
  // Where spaces divide, a unit in brackets stays with its heading.
  const cells = delimiter
    ? cellsOf(row, delimiter)
    : (row.text
        .replace(/ ([([][^()[\]]*[)\]])/g, (_, unit: string) => `_${unit.replaceAll(' ', '')}`)
        .match(SPACED_TIME) ?? []);
  // A date and a time of day in neighbouring cells are one value, and so are their headings.
  const date = cells.findIndex((cell) => DATE_CELL.test(cell));
  if (date >= 0 && /^(time|\d\d?:)/i.test(cells[date + 1] ?? '')) {
    cells.splice(date, 2, `${cells[date]} ${cells[date + 1]}`);
  }
  return cells;
}

function filled(cells: readonly string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

function readSighting(row: Piece, columns: Columns, timeOf: TimeReader): Sighting {
  const { line } = row;
  const { headings, time, az, el, range, kmPerRange, scale } = columns;
  const cells = split(row);
  const count = filled(cells).length;
  const lacksOnlyRange = cells.length === range && range === headings.length - 1;
  if (count > headings.length || (cells.length < headings.length && !lacksOnlyRange)) {
    const remedy = 'give time, azimuth and elevation, or name every column in a header';
    throw new RecordError(line, `the row has ${count} cells, not ${headings.length}; ${remedy}`);
  }
  const readingMs = timeOf(cells[time], 'the time', line);
  const isUtc = scale.count === 'unix' && OWN_ZONE.test(cells[time] ?? '');
  const utcMs = isUtc ? readingMs : scale.toUtc?.(readingMs);
  if (utcMs === undefined) {
    const remedy = 'give UTC, or head the column with its offset, as in "Time (UTC+1)"';
    throw new RecordError(line, `the times are ${quote(headings[time] ?? '')}; ${remedy}`);
  }
  const number = (column: number, what: string): number =>
    readNumber(cells[column]?.replace(/ ?(°|deg)$/, ''), what, line);
  const hasRange = kmPerRange > 0 && /\d/.test(cells[range] ?? '');
  return {
    line,
    utcMs,
    azDeg: number(az, 'the azimuth'),
    elDeg: number(el, 'the elevation'),
    rangeKm: hasRange ? kmPerRange * number(range, 'the range') : null,
  };
}

/** The columns by the lines above the first row: a header, perhaps its units, and any titles. */
function columnsAbove(above: readonly Piece[], first: Piece): Columns {
  let columns: Columns | null = null;
  let unknown: Piece | undefined;
  const width = filled(split(first)).length;
  for (const row of above) {
    const cells = filled(split(row));
    const own = columnsOf(cells, row.line);
    if (own) columns = own;
    else if (columns && cells.length > 2 && cells.length <= columns.headings.length) {
      const withUnits: string[] = columns.headings.map((name, at) => `${name} ${cells[at] ?? ''}`);
      columns = columnsOf(withUnits, row.line) ?? columns;
    } else if (cells.length >= width && (delimiterIn(row) ?? soundsLikeHeadings(cells))) {
      if (delimiterIn(row) === delimiterIn(first)) unknown = row;
    }
  }
  if (!columns && unknown) throw new RecordError(unknown.line, whyNotColumns(split(unknown)));
  columns ??= PLAIN_COLUMNS;
  const title = columns.scale.stated ? undefined : above.find(({ text }) => namesAZone(text));
  if (!title) return columns;
  const headings = columns.headings.with(columns.time, title.text);
  return { ...columns, headings, scale: { ...columns.scale, toUtc: null } };
}

/** Two numbers make a row even if its time is spoilt, so that it cannot pass for a title. */
function isData(row: Piece): boolean {
  const cells = split(row);
  const count = (pattern: RegExp): number => cells.filter((cell) => pattern.test(cell)).length;
  if (TABLE_ROW.test(row.text)) return count(/^[+-]?[.\d]/) >= 2;
  return delimiterIn(row) !== null && count(/^[+-]?\d+([.,]\d*)?$/) >= 2;
}

function* sightingsOf(text: string): Generator<Sighting> {
  const above: Piece[] = [];
  let read: ((row: Piece) => Sighting) | undefined;
  // A header may be written as a comment.
  const uncommented = text.replace(
    /^[ \t]*#+(?=[^\n\d]*\b(az|azimuth|dec)\b|[^\n]*(UTC|GMT) ?[+-])/gim,
    '',
  );
  for (const row of linesOf(uncommented)) {
    if (!/\w/.test(row.text) || SUMMARY.test(row.text)) continue;
    if (!read && isData(row)) {
      const columns = columnsAbove(above, row);
      const timeOf = timeReader(text, columns.scale.count);
      read = (each) => readSighting(each, columns, timeOf);
    }
    if (read) {
      // A report may repeat its header for each pass.
      if (!above.some((title) => title.text === row.text)) yield read(row);
    } else if (above.push(row) > MOST_TITLES) above.shift();
  }
}

/** With `geometric`, the directions are those of a sky with no air. */
export function tableOf(all: Iterable<Sighting>, geometric = false): OrbitData {
  const sightings = [...all];
  const [first, second] = sightings;
  if (!first || !second) throw new RecordError(1, 'a table needs two rows of time, az and el');
  const ranged = sightings.every(({ rangeKm }) => rangeKm !== null);
  const samples = sightings.map(({ line, utcMs, azDeg, elDeg, rangeKm }): Sample => {
    const within = (value: number, what: string, min: number, max: number): number => {
      if (value >= min && value <= max) return value;
      throw new RecordError(line, `${what} is ${value}, outside ${min} to ${max}`);
    };
    const { x, y, z } = fromSpherical(
      within(azDeg, 'the azimuth', -360, 720),
      within(elDeg, 'the elevation', -90, 180),
      ranged ? within(rangeKm ?? 0, 'the range in km', 0.001, 1e11) : 1,
    );
    return { line, utcMs, value: [x, y, z] };
  });
  const segments = seriesOf(samples, (usualMs) => GAP_STEPS * usualMs);
  return { kind: 'table', epochUtcMs: first.utcMs, segments, ranged, geometric };
}

/** Rows of time, azimuth and elevation. One bad row refuses the table, since it is one object. */
export function readTable(text: string): Entry[] {
  return [readEntry({ sat: null, name: null }, () => tableOf(sightingsOf(text)))];
}
