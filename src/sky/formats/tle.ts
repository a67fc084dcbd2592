import { wrap360 } from '../../core/angles.js';
import { elementsProblem, type MeanElements } from '../mean-elements.js';
import type { OrbitData } from '../orbit-data.js';
import { DAY_MS } from '../time.js';
import {
  ALPHA_5_LETTERS,
  cleanName,
  type Entry,
  parseCatalogueNumber,
  readEntry,
  RecordError,
  withWarning,
} from './entry.js';
import { jsonFields, jsonObjects, linesOf } from './fields.js';

const LINE_LENGTH = 69;
const LINE_START = /^([12]) +([A-Z]\d{4}|\d{1,5})[A-Z]? +\S+ +\S/i;
export const TLE_LINE = /^[> \t]*[12][ \t]+[A-Z\d]{1,6}[ \t].{0,30}\d\.\d{4}/im;
const ANGLE = String.raw` +(\d{0,3}\.\d{4})`;
const EXPONENTIAL = String.raw` +([+-]?)(\d{1,5})([ +-]\d|-\d\d)`;
const FIRST = new RegExp(
  String.raw`^1 +\w+ +(?:\S+ +){0,2}?(\d\d)([ \d]{2}\d\.\d{8}) +[+-]?\d?\.\d{8}${EXPONENTIAL}${EXPONENTIAL} +(\d)?[ \d]*$`,
);
const SECOND = new RegExp(
  String.raw`^2 +\w+${ANGLE}${ANGLE} +(\d{1,7})${ANGLE}${ANGLE} +(\d{0,2}\.\d{8})[ \d]*$`,
);

export const TLE_IN_JSON = /"\s*:\s*"(?:[^"\n]{0,130}\\n)?1 [ A-Z\d]{5}[A-Z ] [^"\n]{50}/;
/** With no checksum, only the columns of the decimal points can show that nothing was lost. */
const FIRST_UNCHECKED = /^.{23}\..{10}\..{26,33}$/;
const SECOND_UNCHECKED = /^.{11}\..{8}\..{16}\..{8}\..{7}\..{8,13}$/;
const UNCHECKED = 'the lines have no checksums, so a wrong digit would go unnoticed';

interface Line {
  readonly text: string;
  readonly number: number;
  readonly sat: number | null;
}

function checksumOf(text: string, length: number): number {
  let sum = 0;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 48 && code <= 57) sum += code - 48;
    else if (code === 45) sum += 1;
  }
  return sum % 10;
}

function checkLine({ text, number }: Line, squeezed: boolean): void {
  if (text.length > LINE_LENGTH || (text.length < LINE_LENGTH && !squeezed)) {
    throw new RecordError(number, `the line has ${text.length} characters, not ${LINE_LENGTH}`);
  }
  const sum = checksumOf(text, text.length - 1);
  if (!text.endsWith(String(sum))) {
    const problem = `wrong checksum: the line ends in ${text.slice(-1)} but adds up to ${sum}`;
    throw new RecordError(number, problem);
  }
}

function fieldsOf({ text, number }: Line, layout: RegExp): RegExpExecArray {
  const fields = layout.exec(text);
  if (!fields) throw new RecordError(number, 'a field of the line is not a number in TLE form');
  return fields;
}

/** One short line alone has lost a character, which may be any. */
const lacksChecksums = (first: Line, second: Line): boolean =>
  first.text.length < LINE_LENGTH &&
  FIRST_UNCHECKED.test(first.text) &&
  SECOND_UNCHECKED.test(second.text);

function readElements(first: Line, second: Line, unchecked: boolean): OrbitData {
  if (first.sat === null) {
    throw new RecordError(first.number, 'the catalogue number is neither digits nor Alpha-5');
  }
  // Copying from a web page squeezes runs of spaces, which changes no field and no checksum.
  const squeezed = !first.text.includes('  ') && !second.text.includes('  ');
  if (!unchecked) checkLine(first, squeezed);
  const one = fieldsOf(first, FIRST);
  if (!unchecked) checkLine(second, squeezed);
  const two = fieldsOf(second, SECOND);
  if (one[9] === '4') throw new RecordError(first.number, 'SGP4-XP elements are not supported');
  const year = Number(one[1]);
  const day = Number(one[2]);
  if (!(day >= 0 && day < 367)) throw new RecordError(first.number, `no year has a day ${one[2]}`);
  const data = {
    kind: 'mean-elements',
    epochUtcMs: Date.UTC(year + (year < 57 ? 2000 : 1900), 0, 0) + day * DAY_MS,
    meanMotionRevDay: Number(two[6]),
    eccentricity: Number(two[3]) / 1e7,
    inclinationDeg: Number(two[1]),
    ascendingNodeDeg: Number(two[2]),
    argumentOfPerigeeDeg: Number(two[4]),
    meanAnomalyDeg: Number(two[5]),
    bstar: Number(`${one[6]}${one[7]}e${Number(one[8]) - 5}`),
  } as const;
  const problem = elementsProblem(data);
  if (problem) throw new RecordError(second.number, problem);
  return data;
}

function entryOf(name: string | null, first: Line, second: Line): Entry {
  const unchecked = lacksChecksums(first, second);
  const entry = readEntry({ sat: second.sat, name }, () => readElements(first, second, unchecked));
  return unchecked ? withWarning(entry, UNCHECKED) : entry;
}

/** Two-line sets, each with or without a name above it. */
export function* readTle(text: string): Generator<Entry> {
  let name: string | null = null;
  let first: Line | undefined;
  const alone = ({ sat, number }: Line, missing: number): Entry => ({
    sat,
    name,
    line: number,
    problem: `line ${missing} of this element set is missing`,
  });
  for (const { text: row, line: number } of linesOf(text)) {
    const trimmed = row.replace(/^[\s>]+/, '').replaceAll('\t', ' ');
    const start = LINE_START.exec(trimmed);
    const line = start && { text: trimmed, number, sat: parseCatalogueNumber(start[2] ?? '') };
    const isSecond = start?.[1] === '2';
    if (first && !(isSecond && line?.sat === first.sat)) {
      yield alone(first, 2);
      first = undefined;
      name = null;
    }
    if (!line) name = cleanName(trimmed.replace(/^0 /, ''));
    else if (!isSecond) first = line;
    else {
      yield first ? entryOf(name, first, line) : alone(line, 1);
      first = undefined;
      name = null;
    }
  }
  if (first) yield alone(first, 2);
}

/** Objects with the lines of a set among their values, as SatNOGS and other services give them. */
export function* readTleJson(text: string): Generator<Entry> {
  for (const piece of jsonObjects(text)) {
    if (!TLE_IN_JSON.test(piece.text)) continue;
    const { line } = piece;
    try {
      const fields = [...jsonFields(piece)];
      const name = fields.find(([key]) => /(^TLE|LINE)_?0$|NAME$/.test(key))?.[1] ?? '';
      const lines = fields.map(([, value]) => value).filter((value) => TLE_LINE.test(value));
      for (const entry of readTle([name, ...lines.sort()].join('\n'))) {
        yield 'problem' in entry ? { ...entry, line } : entry;
      }
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      yield { sat: null, name: null, line, problem: error.message };
    }
  }
}

function formatExponential(value: number): string {
  if (Math.abs(value) < 1e-10) return ' 00000-0';
  const [digits = '', exponent] = Math.abs(value).toExponential(4).split('e');
  const power = Number(exponent) + 1;
  return `${value < 0 ? '-' : ' '}${digits.replace('.', '')}${power > 0 ? '+' : '-'}${Math.abs(power)}`;
}

/** The two lines for these elements, rounded to the format's precision. */
export function formatTle(sat: number, elements: MeanElements): [string, string] {
  const id =
    sat < 100_000
      ? String(sat).padStart(5, '0')
      : ALPHA_5_LETTERS.charAt(Math.floor(sat / 10_000) - 10) + String(sat).slice(-4);
  const year = new Date(elements.epochUtcMs).getUTCFullYear();
  const day = (elements.epochUtcMs - Date.UTC(year, 0, 0)) / DAY_MS;
  const epoch = String(year).slice(-2) + day.toFixed(8).padStart(12, '0');
  const angle = (deg: number): string => wrap360(deg).toFixed(4).padStart(8);
  const signed = (line: string): string => `${line}${checksumOf(line, line.length)}`;
  const second = [
    `2 ${id}`,
    angle(elements.inclinationDeg),
    angle(elements.ascendingNodeDeg),
    elements.eccentricity.toFixed(7).slice(2),
    angle(elements.argumentOfPerigeeDeg),
    angle(elements.meanAnomalyDeg),
    elements.meanMotionRevDay.toFixed(8).padStart(11),
    '   1',
  ];
  const drag = formatExponential(elements.bstar);
  return [
    signed(`1 ${id}U          ${epoch}  .00000000  00000-0 ${drag} 0  999`),
    signed(second.join(' ')),
  ];
}
