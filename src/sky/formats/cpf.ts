import { quote } from '../../core/text.js';
import type { Frame } from '../tabulated.js';
import { cleanName, type Entry, readEntry, readNumber, RecordError } from './entry.js';
import { linesOf } from './fields.js';
import { ephemerisOf, type Sample } from './samples.js';
import { fromDays } from './times.js';

export const CPF_MARK = /^[ \t]*H1\s+CPF\b/im;

const FRAMES: readonly Frame[] = ['earth-fixed', 'of-date', 'j2000'];
/** A lunar prediction gives each position twice: for the way out, and with this flag for the way back. */
const RETURN_LEG = '2';

function sampleOf(cells: readonly string[], line: number): Sample {
  const number = (at: number, what: string): number => readNumber(cells[at], what, line);
  return {
    line,
    utcMs: fromDays('modified-julian', number(2, 'the day')) + 1000 * number(3, 'the second'),
    value: ['x', 'y', 'z'].map((axis, at) => number(5 + at, axis) / 1000),
  };
}

/** The laser rangers' Consolidated Prediction Format, versions 1 and 2. */
export function readCpf(text: string): Entry[] {
  const rows = [...linesOf(text)].map(({ text, line }) => ({ cells: text.split(/\s+/), line }));
  const headers = (type: string): typeof rows =>
    rows.filter(({ cells }) => cells[0]?.toUpperCase() === type);
  const [first, another] = headers('H1');
  const [second] = headers('H2');
  if (another) throw new RecordError(another.line, 'a second CPF begins here; give one a file');
  if (!first || !second) throw new RecordError(1, 'the H2 line of this CPF is missing');
  const name = cleanName(first.cells[first.cells[2] === '1' ? 9 : 10]);
  const read = (): ReturnType<typeof ephemerisOf> => {
    const frame = FRAMES[readNumber(second.cells[19], 'the frame', second.line)];
    if (!frame) {
      throw new RecordError(second.line, `frame ${quote(second.cells[19] ?? '')} is not 0, 1 or 2`);
    }
    const samples = rows
      .filter(({ cells }) => cells[0] === '10' && cells[1] !== RETURN_LEG)
      .map(({ cells, line }) => sampleOf(cells, line));
    const stepMs = 1000 * readNumber(second.cells[16], 'the step', second.line);
    return ephemerisOf([samples], { frame, units: 'metres', stepMs });
  };
  const sat = /^\d{1,9}$/.test(second.cells[3] ?? '') ? Number(second.cells[3]) : 0;
  return [readEntry({ sat: sat || null, name }, read)];
}
