import { quote } from '../../core/text.js';
import { elementsProblem } from '../mean-elements.js';
import type { OrbitData } from '../orbit-data.js';
import {
  cleanName,
  type Entry,
  type Identity,
  parseCatalogueNumber,
  readEntry,
  readNumber,
  readTime,
  RecordError,
  withWarning,
} from './entry.js';
import {
  cellsOf,
  delimiterOf,
  type Fields,
  jsonFields,
  jsonObjects,
  keyAndValue,
  keyOf,
  linesOf,
  type Piece,
  xmlElements,
  xmlFields,
} from './fields.js';
import { type TimeReader, timeReader } from './times.js';

const MOST_COLUMNS = 256;
/** A time with no seconds, or a count of days with under five decimals. */
const ROUNDED_EPOCH = /^(?!\d{5}[.,]\d{5})[^:]*(:[^:]*)?$/;
const ROUNDED =
  'the epoch has no seconds, as after a spreadsheet; a low orbit may be hundreds of km off';

/** Anything else in these keys means that the elements are not SGP4's. */
const EXPECTED: Record<string, readonly string[]> = {
  CENTER_NAME: ['EARTH'],
  REF_FRAME: ['TEME'],
  TIME_SYSTEM: ['UTC'],
  MEAN_ELEMENT_THEORY: ['SGP4', 'SGP/SGP4', 'SDP4', 'TLE'],
  EPHEMERIS_TYPE: ['0', '2', '3'],
};

function readElements(fields: Fields, line: number, timeOf: TimeReader): OrbitData {
  for (const [key, allowed] of Object.entries(EXPECTED)) {
    const value = fields.get(key);
    if (value && !allowed.includes(value.toUpperCase().replace(/[.,]0+$/, ''))) {
      throw new RecordError(line, `${key} is ${quote(value)}; only ${allowed[0]} is supported`);
    }
  }
  const number = (key: string): number => readNumber(fields.get(key), key, line);
  const data = {
    kind: 'mean-elements',
    epochUtcMs: timeOf(fields.get('EPOCH'), 'EPOCH', line),
    meanMotionRevDay: number('MEAN_MOTION'),
    eccentricity: number('ECCENTRICITY'),
    inclinationDeg: number('INCLINATION'),
    ascendingNodeDeg: number('RA_OF_ASC_NODE'),
    argumentOfPerigeeDeg: number('ARG_OF_PERICENTER'),
    meanAnomalyDeg: number('MEAN_ANOMALY'),
    bstar: number('BSTAR'),
  } as const;
  const problem = elementsProblem(data);
  if (problem) throw new RecordError(line, problem);
  return data;
}

function identityOf(fields: Fields): Identity {
  return {
    sat: parseCatalogueNumber(fields.get('NORAD_CAT_ID')?.replace(/[.,]0+$/, '') ?? ''),
    name: cleanName(fields.get('OBJECT_NAME')) ?? cleanName(fields.get('OBJECT_ID')),
  };
}

function entryOf(fields: Fields, line: number, timeOf: TimeReader = readTime): Entry {
  const entry = readEntry(identityOf(fields), () => readElements(fields, line, timeOf));
  return ROUNDED_EPOCH.test(fields.get('EPOCH') ?? '') ? withWarning(entry, ROUNDED) : entry;
}

function entryFrom(piece: Piece, fieldsOf: (piece: Piece) => Fields, timeOf?: TimeReader): Entry {
  try {
    return entryOf(fieldsOf(piece), piece.line, timeOf);
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    const number = /NORAD_CAT_ID\W{1,8}(\w+)/i.exec(piece.text)?.[1] ?? '';
    const name = /OBJECT_NAME(?:>|" ?: ?")([^<"]*)/i.exec(piece.text)?.[1];
    const identity = { sat: parseCatalogueNumber(number), name: cleanName(name) };
    return { ...identity, line: error.line, problem: error.message };
  }
}

export function* readOmmJson(text: string): Generator<Entry> {
  for (const piece of jsonObjects(text)) {
    if (/EPOCH|MEAN_MOTION|OBJECT_NAME/i.test(piece.text)) yield entryFrom(piece, jsonFields);
  }
}

export function* readOmmXml(text: string): Generator<Entry> {
  for (const piece of xmlElements({ text, line: 1 }, 'omm')) yield entryFrom(piece, xmlFields);
}

export function* readOmmKvn(text: string): Generator<Entry> {
  let fields: Fields = new Map();
  let start = 1;
  for (const { text: row, line } of linesOf(text)) {
    const [key, value] = keyAndValue(row) ?? [];
    if (key === undefined || value === undefined) continue;
    if (fields.has(key) || (key === 'CCSDS_OMM_VERS' && fields.has('EPOCH'))) {
      yield entryOf(fields, start);
      fields = new Map();
    }
    if (fields.size === 0) start = line;
    fields.set(key, value);
  }
  if (fields.size > 0) yield entryOf(fields, start);
}

export function* readOmmCsv(text: string): Generator<Entry> {
  let keys: string[] = [];
  let delimiter = ',';
  const timeOf = timeReader(text, 'spreadsheet');
  for (const row of linesOf(text)) {
    if (/MEAN.MOTION/i.test(row.text)) {
      delimiter = delimiterOf(row.text) ?? ',';
      keys = cellsOf(row, delimiter).map(keyOf);
      while (keys.at(-1) === '') keys.pop();
      if (keys.length > MOST_COLUMNS)
        throw new RecordError(row.line, `more than ${MOST_COLUMNS} columns`);
    } else if (keys.length > 0 && /\w/.test(row.text)) {
      let count = 0;
      const entry = entryFrom(
        row,
        () => {
          const cells = cellsOf(row, delimiter);
          while (cells.length > keys.length && cells.at(-1) === '') cells.pop();
          count = cells.length;
          return new Map(keys.map((key, column) => [key, cells[column] ?? '']));
        },
        timeOf,
      );
      // Shifted columns can all still be numbers.
      const problem = `the row has ${count} cells, but the header has ${keys.length}`;
      const { sat, name } = entry;
      yield count === 0 || count === keys.length ? entry : { sat, name, line: row.line, problem };
    }
  }
}
