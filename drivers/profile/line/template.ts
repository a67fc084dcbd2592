import { BoresightError } from '../../../src/core/errors.js';
import { suggest } from '../../../src/core/suggest.js';
import type { Checksum } from './checksum.js';

/** Fixed text with `{name}` fields between: `texts` has one entry more than `fields`. */
export interface Template {
  readonly texts: readonly string[];
  readonly fields: readonly string[];
  /** The characters that each field takes, or 0 where it runs up to the next text. */
  readonly widths: readonly number[];
  /** The checksum that follows the last text, and the text after that. */
  readonly seal?: { readonly checksum: Checksum; readonly after: string };
}

/** A field that matches anything and is thrown away. */
export const ANYTHING = '*';
const CHECKSUM = 'checksum';
const WIDEST = 64;

function mistake(message: string): never {
  throw new BoresightError('invalid', message);
}

/** `constants` are filled in at once. `{{` and `}}` stand for the braces themselves. */
export function parseTemplate(
  source: string,
  known: readonly string[],
  constants: Readonly<Record<string, string>> = {},
  checksum?: Checksum,
): Template {
  const texts: string[] = [];
  const fields: string[] = [];
  const widths: number[] = [];
  let text = '';
  let sealed = false;
  for (const [piece, name, digits] of source.matchAll(/\{\{|\}\}|\{([^{}]*?)(?::(\d+))?\}|[^]/g)) {
    const width = Number(digits ?? 0);
    if (digits && (width < 1 || width > WIDEST)) mistake(`give ${piece} a width of 1 to ${WIDEST}`);
    if (name === undefined) text += piece[0];
    else if (Object.hasOwn(constants, name)) text += constants[name]?.padStart(width, '0');
    else if (sealed) mistake(`put ${piece} before {${CHECKSUM}}`);
    else if (name === CHECKSUM && checksum) {
      texts.push(text);
      text = '';
      sealed = true;
    } else if (!known.includes(name)) {
      if (name === CHECKSUM) mistake(`say what ${piece} is, as in "checksum: { type: xor }"`);
      mistake(
        `${piece} is not known here; ${suggest(name, [...known, ...Object.keys(constants)])}`,
      );
    } else if (widths.at(-1) === 0 && text === '') {
      mistake(`put some fixed text between ${piece} and the field before, or give that a width`);
    } else {
      texts.push(text);
      fields.push(name);
      widths.push(width);
      text = '';
    }
  }
  if (sealed && checksum) return { texts, fields, widths, seal: { checksum, after: text } };
  return { texts: [...texts, text], fields, widths };
}

/** The line, with one word for each field. The words have their fields' widths already. */
export function fillTemplate({ texts, seal }: Template, words: readonly string[]): string {
  const head = texts.map((text, index) => text + (words[index] ?? '')).join('');
  return seal ? head + seal.checksum.of(head) + seal.after : head;
}

/** The line up to its checksum, if that is right. */
function unsealed({ seal }: Template, line: string): string | undefined {
  if (!seal) return line;
  const end = line.length - seal.after.length;
  const start = end - seal.checksum.width;
  if (start < 0 || !line.endsWith(seal.after)) return undefined;
  const head = line.slice(0, start);
  return seal.checksum.fits(head, line.slice(start, end)) ? head : undefined;
}

function matchWhole(template: Template, whole: string): string[] | undefined {
  const { texts, fields, widths } = template;
  const [head = '', ...rest] = texts;
  const line = whole.startsWith(head) ? unsealed(template, whole) : undefined;
  if (line === undefined) return undefined;
  const found: string[] = [];
  let at = head.length;
  for (const text of rest) {
    const width = widths[found.length] ?? 0;
    const isLast = found.length === fields.length - 1;
    // Numbers are often padded with the blank that also separates them.
    while (line[at] === ' ' && !isLast && width === 0) at++;
    const openEnd = isLast ? line.length - text.length : line.indexOf(text, at);
    const end = width > 0 ? at + width : openEnd;
    if (end < at || !line.startsWith(text, end)) return undefined;
    found.push(line.slice(at, end).trim());
    at = end + text.length;
  }
  return at === line.length ? found : undefined;
}

/**
 * What stands in each field, if the whole line fits. A field with no width ends where the next text
 * first occurs. Blanks round the line count only where it would not fit without them.
 */
export function matchTemplate(template: Template, line: string): string[] | undefined {
  const bare = line.trim();
  return matchWhole(template, bare) ?? (bare === line ? undefined : matchWhole(template, line));
}
