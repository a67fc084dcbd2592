import { quote } from '../../core/text.js';
import { parseUtc, utcFrom } from '../time.js';
import { type Entry, readEntry, readNumber, RecordError } from './entry.js';
import { linesOf, type Piece } from './fields.js';
import { ephemerisOf, type Sample } from './samples.js';

export const SP3_MARK = /^[ \t]*#[a-d][PV ]\d{4} /m;

const KM_PER_DM = 1e-4;
/** Each time system as one that we know, and how far it runs behind that. `ccc` is unset. */
const SYSTEMS = new Map<string, readonly [string, number]>([
  ...['GPS', 'GAL', 'QZS', 'IRN', 'ccc'].map((name) => [name, ['GPS', 0]] as const),
  ['BDT', ['GPS', 14_000]],
  ['TAI', ['TAI', 0]],
  ['UTC', ['UTC', 0]],
]);

function epochOf({ text, line }: Piece, system: string): number {
  const [, year, month, day, hour, minute = '', second] = text.split(/\s+/);
  const startMs = parseUtc(`${year}-${month}-${day} ${hour}:${minute.padStart(2, '0')}`);
  if (startMs === null) throw new RecordError(line, `${quote(text)} is not a time`);
  const [known, behindMs] = SYSTEMS.get(system) ?? [];
  if (!known) throw new RecordError(line, `the time system is ${quote(system)}; use GPS or UTC`);
  return utcFrom(known, startMs + 1000 * readNumber(second, 'the second', line) + (behindMs ?? 0));
}

/** Wide numbers may touch, so they are told by their six decimals. */
function vectorOf({ text, line }: Piece): number[] {
  const numbers = /^ *(-?\d*\.\d{6}) *(-?\d*\.\d{6}) *(-?\d*\.\d{6})/.exec(
    text.slice(4).replaceAll('\t', ' '),
  );
  if (!numbers) throw new RecordError(line, 'the line does not hold x, y and z in SP3 form');
  return numbers.slice(1).map(Number);
}

interface Row {
  readonly utcMs: number;
  readonly position: Piece;
  velocity?: Piece;
}

function samplesOf(rows: readonly Row[]): Sample[] {
  return rows.flatMap(({ utcMs, position, velocity }) => {
    const value = vectorOf(position);
    const rate = velocity && vectorOf(velocity).map((dmS) => dmS * KM_PER_DM);
    // Zeros stand for what is not known.
    if (!value.some(Boolean)) return [];
    return { line: position.line, utcMs, value, rate: rate?.some(Boolean) ? rate : undefined };
  });
}

/** The precise orbits of the IGS, versions a to d: Earth-fixed positions of satellites such as G01. */
export function readSp3(text: string): Entry[] {
  const stepMs = 1000 * Number(/^[ \t]*##\s+\d+\s+\S+\s+([\d.]+)/m.exec(text)?.[1] ?? 0);
  const system = /^[ \t]*%c\s+\S+\s+\S+\s+(\S+)/m.exec(text)?.[1] ?? 'GPS';
  const objects = new Map<string, Row[]>();
  let utcMs: number | undefined;
  for (const row of linesOf(text)) {
    if (/^\*\s+\d/.test(row.text)) utcMs = epochOf(row, system);
    if (utcMs === undefined || !/^[PV][A-Z ][ \d]\d/.test(row.text)) continue;
    const name = row.text.slice(1, 4).replace(/^ /, 'G').replace(' ', '0');
    const rows = objects.get(name) ?? [];
    objects.set(name, rows);
    const last = rows.at(-1);
    if (row.text.startsWith('P')) rows.push({ utcMs, position: row });
    else if (last?.utcMs === utcMs) last.velocity = row;
  }
  return [...objects].map(([name, rows]) =>
    readEntry({ sat: null, name }, () =>
      ephemerisOf([samplesOf(rows)], { frame: 'earth-fixed', units: 'km', stepMs }),
    ),
  );
}
