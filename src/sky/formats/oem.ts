import { quote } from '../../core/text.js';
import type { Ephemeris, Frame } from '../tabulated.js';
import { TIME_SYSTEMS, utcFrom } from '../time.js';
import {
  cleanName,
  type Entry,
  parseCatalogueNumber,
  readEntry,
  readNumber,
  readTime,
  RecordError,
} from './entry.js';
import { type Fields, keyAndValue, linesOf, xmlElements, xmlFields } from './fields.js';
import { checkOrbit, type Sample, toSeries } from './samples.js';

const COLUMNS = ['EPOCH', 'X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT'];

interface Row {
  readonly line: number;
  readonly cells: readonly (string | undefined)[];
}

interface Draft {
  readonly line: number;
  readonly meta: Fields;
  rows(): Iterable<Row>;
}

function frameOf(name: string, line: number): Frame {
  if (/^(ICRF\d?|GCRF|EME2000|J2000)$/.test(name)) return 'j2000';
  if (/^(ITRF[-_]?\d*|GRC|TDR|EFG)$/.test(name)) return 'earth-fixed';
  if (name === 'TOD') return 'of-date';
  if (name === 'TEME') return 'teme';
  const known = 'ICRF, GCRF, EME2000, TOD, TEME or ITRF';
  throw new RecordError(line, `REF_FRAME is ${quote(name)}; use ${known}`);
}

function readSegment(draft: Draft): Ephemeris['segments'][number] {
  const { meta, line } = draft;
  const word = (key: string): string => meta.get(key)?.toUpperCase() ?? '';
  if (word('CENTER_NAME') !== 'EARTH') {
    throw new RecordError(line, `CENTER_NAME is ${quote(word('CENTER_NAME'))}; use EARTH`);
  }
  const system = word('TIME_SYSTEM');
  if (!TIME_SYSTEMS.includes(system)) {
    throw new RecordError(line, `TIME_SYSTEM is ${quote(system)}; use ${TIME_SYSTEMS.join(', ')}`);
  }
  const frame = frameOf(word('REF_FRAME'), line);
  if (meta.get('REF_FRAME_EPOCH') && (frame === 'of-date' || frame === 'teme')) {
    throw new RecordError(line, 'a frame that is frozen at REF_FRAME_EPOCH is not supported');
  }
  const samples = Array.from(draft.rows(), ({ cells, line }): Sample => {
    const utcMs = utcFrom(system, readTime(cells[0], 'EPOCH', line));
    const state = COLUMNS.slice(1).map((key, at) => readNumber(cells[at + 1], key, line));
    const sample = { line, utcMs, value: state.slice(0, 3), rate: state.slice(3) };
    checkOrbit(sample, 'km and km/s');
    return sample;
  });
  const series = toSeries(samples);
  const limit = (key: string, otherwise: number): number =>
    meta.get(key) ? utcFrom(system, readTime(meta.get(key), key, line)) : otherwise;
  const fromUtcMs = Math.max(series.fromUtcMs, limit('USEABLE_START_TIME', -Infinity));
  const toUtcMs = Math.min(series.toUtcMs, limit('USEABLE_STOP_TIME', Infinity));
  if (fromUtcMs >= toUtcMs) throw new RecordError(line, 'the segment needs two usable states');
  return { ...series, frame, fromUtcMs, toUtcMs };
}

/** One entry for each object, with all its segments. */
function entriesOf(drafts: readonly Draft[]): Entry[] {
  const objects = new Map<string | null, Draft[]>();
  for (const draft of drafts) {
    const name = cleanName(draft.meta.get('OBJECT_NAME') ?? draft.meta.get('OBJECT_ID'));
    if (!objects.get(name)?.push(draft)) objects.set(name, [draft]);
  }
  return [...objects].map(([name, own]) => {
    const sat = parseCatalogueNumber(own[0]?.meta.get('OBJECT_ID') ?? '');
    return readEntry({ sat, name }, () => {
      const segments = own.map(readSegment).sort((a, b) => a.fromUtcMs - b.fromUtcMs);
      return { kind: 'ephemeris', epochUtcMs: segments[0]?.fromUtcMs ?? 0, segments };
    });
  });
}

export function readOemKvn(text: string): Entry[] {
  const drafts: Draft[] = [];
  let meta: Fields = new Map();
  let rows: Row[] = [];
  let section: 'META' | 'DATA' | 'OTHER' = 'OTHER';
  for (const { text: row, line } of linesOf(text)) {
    const marker = row.toUpperCase();
    if (marker === 'META_START') {
      const own: Row[] = [];
      rows = own;
      meta = new Map<string, string>();
      drafts.push({ line, meta, rows: () => own });
      section = 'META';
    } else if (marker === 'META_STOP') section = 'DATA';
    else if (/^(COVARIANCE_START|CCSDS_OEM_VERS)/.test(marker)) section = 'OTHER';
    else if (section === 'META') {
      const pair = keyAndValue(row);
      if (pair) meta.set(...pair);
    } else if (section === 'DATA' && !marker.startsWith('COMMENT')) {
      rows.push({ line, cells: row.split(/\s+/, COLUMNS.length) });
    }
  }
  return entriesOf(drafts);
}

export function readOemXml(text: string): Entry[] {
  const drafts = [...xmlElements({ text, line: 1 }, 'segment')].map((segment): Draft => {
    const [metadata] = xmlElements(segment, 'metadata');
    return {
      line: segment.line,
      meta: metadata ? xmlFields(metadata) : new Map<string, string>(),
      *rows() {
        for (const piece of xmlElements(segment, 'stateVector')) {
          const fields = xmlFields(piece);
          yield { line: piece.line, cells: COLUMNS.map((key) => fields.get(key)) };
        }
      },
    };
  });
  return entriesOf(drafts);
}
