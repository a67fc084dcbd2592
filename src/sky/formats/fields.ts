import { messageOf } from '../../core/errors.js';
import { csv, xml } from '../libraries.js';
import { RecordError } from './entry.js';

/** A record's values by key, in capitals. */
export type Fields = Map<string, string>;

/** A part of a file, and the line that it starts on. */
export interface Piece {
  readonly text: string;
  readonly line: number;
}

const LONGEST_RECORD = 64 * 1024;

export const keyOf = (text: string): string => text.trim().toUpperCase().replace(/[ -]/g, '_');

/** The lines that hold something, trimmed, without `#` comments. */
export function* linesOf(text: string): Generator<Piece> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const trimmed = text.slice(start, end).trim();
    if (trimmed.length > LONGEST_RECORD) throw new RecordError(line, 'the line is over 64 kB long');
    if (trimmed !== '' && !trimmed.startsWith('#')) yield { text: trimmed, line };
    start = end + 1;
  }
}

/** Cuts pieces from a text, front to back, counting its lines only once. */
function cutter({ text, line }: Piece): (start: number, end: number) => Piece {
  let newline = text.indexOf('\n');
  return (start, end) => {
    for (; newline >= 0 && newline < start; newline = text.indexOf('\n', newline + 1)) line++;
    return { text: text.slice(start, end), line };
  };
}

/** A `KEY = value [unit]` line of CCSDS's plain notation. */
export function keyAndValue(text: string): [string, string] | null {
  const at = text.indexOf('=');
  if (at < 0 || /^COMMENT\b/i.test(text)) return null;
  const key = keyOf(text.slice(0, at));
  const value = text.slice(at + 1);
  const unitAt = key === 'OBJECT_NAME' ? -1 : value.indexOf('[');
  return [key, (unitAt < 0 ? value : value.slice(0, unitAt)).trim()];
}

/** Each element with this tag. One that is not closed runs up to the next. */
export function* xmlElements(within: Piece, tag: string): Generator<Piece> {
  const cut = cutter(within);
  let start = -1;
  for (const match of within.text.matchAll(new RegExp(`<(/?)(?:\\w+:)?${tag}[\\s>]`, 'gi'))) {
    if (start >= 0) yield cut(start, match.index + (match[1] ? match[0].length : 0));
    start = match[1] ? -1 : match.index;
  }
  if (start >= 0) yield cut(start, within.text.length);
}

/** The innermost objects of a JSON text. One that is not closed runs to the end. */
export function* jsonObjects(text: string): Generator<Piece> {
  const cut = cutter({ text, line: 1 });
  let start = -1;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (quoted) {
      if (char === '\\') at++;
      else quoted = char !== '"' && char !== '\n';
    } else if (char === '"') quoted = true;
    else if (char === '{') start = at;
    else if (char === '}' && start >= 0) {
      yield cut(start, at + 1);
      start = -1;
    }
  }
  if (start >= 0) yield cut(start, text.length);
}

function leavesOf(tree: unknown, fields: Fields = new Map()): Fields {
  for (const [key, value] of Object.entries(tree as Record<string, unknown>)) {
    if (typeof value === 'string' || typeof value === 'number') {
      fields.set(keyOf(key), String(value).trim());
    } else if (value && !Array.isArray(value)) leavesOf(value, fields);
  }
  return fields;
}

function parsed<T>({ text, line }: Piece, format: string, parse: (text: string) => T): T {
  if (text.length > LONGEST_RECORD) throw new RecordError(line, 'the record is over 64 kB long');
  try {
    return parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ').slice(0, 100);
    throw new RecordError(line, `the record is cut short or is not valid ${format}: ${cause}`);
  }
}

export const jsonFields = (piece: Piece): Fields =>
  parsed(piece, 'JSON', (text) => leavesOf(JSON.parse(text)));

export function xmlFields(piece: Piece): Fields {
  const parser = new (xml().XMLParser)({ parseTagValue: false, removeNSPrefix: true });
  return parsed(piece, 'XML', (text) => {
    if (/<!DOCTYPE/i.test(text)) throw new Error('it declares a document type');
    return leavesOf(parser.parse(text, true));
  });
}

/** What separates the cells of this row, or `null` for spaces. */
export function delimiterOf(row: string): string | null {
  return ['\t', ';', '|', ','].find((delimiter) => row.includes(delimiter)) ?? null;
}

/** Rows are read one by one, so that a stray quote spoils only its own. */
export function cellsOf(row: Piece, delimiter: string): string[] {
  if (!row.text.includes('"')) return row.text.split(delimiter).map((cell) => cell.trim());
  const options = { delimiter, trim: true, relax_quotes: true };
  return parsed(row, 'CSV', (text) => csv().parse(text, options)[0] ?? []).map((c) => c.trim());
}
