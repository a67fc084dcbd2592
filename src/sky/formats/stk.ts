import { quote } from '../../core/text.js';
import type { OrbitData } from '../orbit-data.js';
import type { Frame } from '../tabulated.js';
import { type Entry, readEntry, readNumber, RecordError } from './entry.js';
import { linesOf, type Piece } from './fields.js';
import { ephemerisOf, type Sample } from './samples.js';
import { timeReader } from './times.js';

export const STK_MARK = /^[ \t]*BEGIN\s+Ephemeris\b/im;

const FRAMES: Record<string, Frame> = {
  Fixed: 'earth-fixed',
  J2000: 'j2000',
  ICRF: 'j2000',
  Inertial: 'j2000',
  TrueOfDate: 'of-date',
  TEMEOfDate: 'teme',
};
const KM_PER_UNIT = { Meters: 0.001, Kilometers: 1 };
const COLUMNS = { EphemerisTimePos: 4, EphemerisTimePosVel: 7, EphemerisTimePosVelAcc: 10 };

/** The value for a word of the file. The first choice is STK's default. */
function choose<T>(what: string, given: Piece | undefined, choices: Record<string, T>): T {
  const names = Object.keys(choices);
  const name = names.find((each) => !given || each.toLowerCase() === given.text.toLowerCase());
  if (name !== undefined) return choices[name] as T;
  const problem = `${what} is ${quote(given?.text ?? '')}, which is not read; use ${names.join(', ')}`;
  throw new RecordError(given?.line ?? 1, problem);
}

function readEphemeris(file: string): OrbitData {
  const keys = new Map<string, Piece>();
  const rows: Piece[] = [];
  let layout: Piece | undefined;
  for (const row of linesOf(file)) {
    const [key = '', ...rest] = row.text.split(/\s+/);
    if (layout && /^[a-z]{3}/i.test(key)) break;
    if (layout) rows.push(row);
    else if (/^Ephemeris/i.test(key)) layout = { text: key, line: row.line };
    else keys.set(key.toLowerCase(), { text: rest.join(' '), line: row.line });
  }
  if (!layout) throw new RecordError(1, 'the line EphemerisTimePosVel is missing');
  const setting = <T>(key: string, choices: Record<string, T>): T =>
    choose(key, keys.get(key.toLowerCase()), choices);
  setting('CentralBody', { Earth: true });
  setting('TimeFormat', { EpSec: true });
  setting('TimeScale', { UTC: true, TAI: true });
  const frame = setting('CoordinateSystem', FRAMES);
  const kmPerUnit = setting('DistanceUnit', KM_PER_UNIT);
  const count = choose('the layout', layout, COLUMNS);
  const epoch = keys.get('scenarioepoch');
  const epochUtcMs = timeReader(file)(epoch?.text, 'ScenarioEpoch', epoch?.line ?? 1);
  const stretches: Sample[][] = [];
  for (const { text, line } of rows) {
    const cells = text.split(/\s+/);
    if (cells.length !== count) {
      throw new RecordError(line, `the row has ${cells.length} numbers, not ${count}`);
    }
    const [timeS = 0, ...rest] = cells.map((cell) => readNumber(cell, 'a value', line));
    if (Math.abs(timeS) > 1e9) throw new RecordError(line, 'the time is decades from the epoch');
    const state = rest.map((value) => value * kmPerUnit);
    const utcMs = epochUtcMs + 1000 * timeS;
    // A time that is given twice marks a burn.
    if ((stretches.at(-1)?.at(-1)?.utcMs ?? utcMs) === utcMs) stretches.push([]);
    const rate = count > COLUMNS.EphemerisTimePos ? state.slice(3, 6) : undefined;
    stretches.at(-1)?.push({ line, utcMs, value: state.slice(0, 3), rate });
  }
  // Its steps may vary widely round an orbit, so none counts as a gap.
  return ephemerisOf(stretches, { frame, units: 'metres, or a DistanceUnit', stepMs: Infinity });
}

/** An STK ephemeris file, `.e`. */
export const readStk = (text: string): Entry[] => [
  readEntry({ sat: null, name: null }, () => readEphemeris(text)),
];
