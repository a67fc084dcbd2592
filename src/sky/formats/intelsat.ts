import { wrap180 } from '../../core/angles.js';
import { ELEVEN_PARAMETERS, type ElevenParameterSet, placeAfter } from '../intelsat.js';
import type { OrbitData } from '../orbit-data.js';
import { cleanName, type Entry, readEntry, readNumber, readTime, RecordError } from './entry.js';
import { linesOf, type Piece } from './fields.js';

const DATE_LABELS = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND'];
const LABELS = new Set<string>([...ELEVEN_PARAMETERS, ...DATE_LABELS, 'LON170', 'LAT170']);
const CHECK_HOURS = 170;
const CHECK_SENTENCE =
  /AT (\d+) HOURS AFTER EPOCH (?:ARE |IS )?(\S+) DEG\.? ?([EW])\w*,? AND (\S+) DEG\.? ?([NS])/;
/** What rounding the parameters to four decimals can add up to in a week. */
const TOLERANCE_DEG = 0.002;

/** Each label takes the next number: beside it as people type, or below it as the notice prints. */
function labelledValues(text: string): Map<string, Piece> {
  const values = new Map<string, Piece>();
  let waiting: string[] = [];
  for (const { text: row, line } of linesOf(text)) {
    const words = row
      .replace(/\([^()]*\)|\[[^[\]]*\]|°|\bDEG\b\S*/g, ' ')
      .split(/[\s=:;">]+|,(?!\d)|(?<!\d),|(?<=[A-Z]\d{0,3}|\.\d{1,12}),/)
      .filter((word) => word !== '');
    if (LABELS.has(words[0] ?? '')) waiting = [];
    else if (!/^[\d.+-]/.test(words[0] ?? '')) continue;
    for (const word of words) {
      if (LABELS.has(word)) {
        if (values.has(word)) throw new RecordError(line, `${word} is given twice; keep one set`);
        waiting.push(word);
      } else if (waiting[0]) values.set(waiting.shift() as string, { text: word, line });
    }
  }
  return values;
}

function readEpoch(text: string, values: Map<string, Piece>): number {
  const typed = /^[ \t]*EPOCH[ \t=:,;]+(\d.*)$/m.exec(text)?.[1];
  const [year, month, day, ...clock] = DATE_LABELS.map((label) => values.get(label)?.text);
  const time = clock.map((part) => (part ?? '0').padStart(2, '0')).join(':');
  const printed = year && `${year}-${month}-${day}T${time}`;
  return readTime(typed ?? printed, 'EPOCH', values.get('YEAR')?.line ?? 1);
}

function readSet(text: string): OrbitData {
  const values = labelledValues(text);
  const line = values.get('LM0')?.line ?? 1;
  const number = (label: string): number => {
    const piece = values.get(label);
    const value = readNumber(piece?.text, label, piece?.line ?? line);
    if (Math.abs(value) <= (label === 'LM0' || label === 'LON170' ? 360 : 30)) return value;
    throw new RecordError(piece?.line ?? line, `${label} is ${value}, which is too large`);
  };
  const set = {
    ...Object.fromEntries(ELEVEN_PARAMETERS.map((label) => [label, number(label)])),
    epochUtcMs: readEpoch(text, values),
  } as ElevenParameterSet;

  const sentence = CHECK_SENTENCE.exec(text.replace(/[\s>]+/g, ' '));
  if (!sentence && !values.has('LON170')) {
    const remedy = 'add it as LON170 and LAT170, so that typing errors are caught';
    throw new RecordError(line, `the position at ${CHECK_HOURS} hours is missing; ${remedy}`);
  }
  const stated = (group: number, label: string, negative: string): number =>
    sentence
      ? readNumber(sentence[group], label, line) * (sentence[group + 1] === negative ? -1 : 1)
      : number(label);
  const [eastDeg, northDeg] = [stated(2, 'LON170', 'W'), stated(4, 'LAT170', 'S')];
  const hours = Number(sentence?.[1] ?? CHECK_HOURS);
  const { longitudeDeg, latitudeDeg } = placeAfter(set, hours / 24);
  const missDeg = Math.hypot(wrap180(longitudeDeg - eastDeg), latitudeDeg - northDeg);
  if (!(missDeg <= TOLERANCE_DEG)) {
    const found = `${longitudeDeg.toFixed(4)}° E, ${latitudeDeg.toFixed(4)}° N at ${hours} hours`;
    const problem = `the parameters give ${found}, not ${eastDeg}° E, ${northDeg}° N`;
    throw new RecordError(line, `${problem}; look for a typing error`);
  }
  return { kind: 'intelsat', ...set };
}

/** One eleven-parameter set, checked against the position that comes with it. */
export function readIntelsat(text: string): Entry[] {
  const name = /(?:EPHEMERIS FOR |^NAME[ \t=:]+)([^/\n]+)/im.exec(text)?.[1];
  return [readEntry({ sat: null, name: cleanName(name) }, () => readSet(text.toUpperCase()))];
}
