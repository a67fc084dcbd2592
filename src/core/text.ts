import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { BoresightError, messageOf, systemCodeOf } from './errors.js';

export const MEGABYTE = 1024 * 1024;

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
};

/** By their first bytes, in hexadecimal. */
const BINARY_FORMATS = [
  ['1f8b', 'a gzip archive; unpack it'],
  ['1f9d', 'a compress (.Z) archive; unpack it'],
  ['504b0304', 'a ZIP archive or an Office file such as .xlsx; unpack it, or save it as CSV'],
  ['d0cf11e0', 'an Office file such as .xls; save it as CSV'],
  ['255044462d', 'a PDF; copy its text into a file'],
  ['4441462f', 'a binary SPICE kernel, which is not read'],
] as const;

function encodingOf(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && fourth === 0)) {
    return 'utf-16le';
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0 && second)) {
    return 'utf-16be';
  }
  return 'utf-8';
}

/**
 * Text as people save and paste it, made plain: any UTF-8 or UTF-16, else Windows-1252; `\n` line
 * ends; ordinary spaces and minus signs; no byte-order marks. Line numbers are kept.
 */
export function decodeText(bytes: Uint8Array, source: string): string {
  const start = Buffer.from(bytes.subarray(0, 8)).toString('hex');
  const binary = BINARY_FORMATS.find(([mark]) => start.startsWith(mark))?.[1];
  if (binary)
    throw new BoresightError('invalid', `${source}: this is not a text file but ${binary}`);
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // One stray byte among good multi-byte characters is damaged UTF-8, not another encoding.
    text = new TextDecoder(encoding).decode(bytes);
    if (encoding === 'utf-8' && !/[^\p{ASCII}\ufffd]/u.test(text)) {
      text = new TextDecoder('windows-1252').decode(bytes);
    }
  }
  if (text.includes('\0')) {
    throw new BoresightError('invalid', `${source}: this is not a text file; save it as UTF-8`);
  }
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text
    .replace(/\r\r\n|\r\n?/g, '\n')
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replace(/\u2212/g, '-')
    .replace(/[\ufeff\u200b]/g, '');
}

const STANDARD_INPUT = '/dev/stdin';

/** The path for a file that is named on the command line, where `-` is standard input. */
export const inputPath = (given: string): string => (given === '-' ? STANDARD_INPUT : given);

function openForReading(path: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    // Standard input cannot be opened by name on Windows, or when it is a socket.
    if (path === STANDARD_INPUT) return 0;
    throw error;
  }
}

/** Reads a file or a pipe through {@link decodeText}, giving up as soon as it passes the limit. */
export function readTextFile(path: string, maxBytes: number): string {
  const chunks: Buffer[] = [];
  let size = 0;
  let file: number | undefined;
  try {
    file = openForReading(path);
    while (size <= maxBytes) {
      // A file is read in one piece, so that a large one is not held twice.
      const wanted = size === 0 ? Math.min(fstatSync(file).size, maxBytes + 1) : 0;
      const chunk = Buffer.allocUnsafe(Math.max(wanted, MEGABYTE / 4));
      const count = readSync(file, chunk);
      if (count === 0)
        return decodeText(
          chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks),
          path,
        );
      chunks.push(chunk.subarray(0, count));
      size += count;
    }
  } catch (error) {
    if (error instanceof BoresightError) throw error;
    const problem = FILE_PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new BoresightError('invalid', `${path}: ${problem}`);
  } finally {
    if (file !== undefined && file !== 0) closeSync(file);
  }
  throw new BoresightError('too-large', `${path}: over the limit of ${maxBytes / MEGABYTE} MB`);
}

/** The whole of `text` as a finite number, with a decimal point or comma; never a part of it. */
export function parseDecimal(text: string): number | null {
  const trimmed = text.trim();
  if (!/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(trimmed)) return null;
  const value = Number(trimmed.replace(',', '.'));
  return Number.isFinite(value) ? value : null;
}

/** The start of a text, and an ellipsis if there was more. */
export const clip = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

/** Someone's text, made safe and short enough to stand in a message. */
export function quote(text: string): string {
  return JSON.stringify(clip(text, 60));
}
