import { BoresightError } from '../../../src/core/errors.js';
import { suggest } from '../../../src/core/suggest.js';

/** Fixed text with `{name}` fields between: `texts` has one entry more than `fields`. */
export interface Template {
  readonly texts: readonly string[];
  readonly fields: readonly string[];
}

/** A field that matches anything and is thrown away. */
export const ANYTHING = '*';

/** `constants` are filled in at once. `{{` and `}}` stand for the braces themselves. */
export function parseTemplate(
  source: string,
  known: readonly string[],
  constants: Readonly<Record<string, string>> = {},
): Template {
  const texts: string[] = [];
  const fields: string[] = [];
  let text = '';
  for (const [piece, name] of source.matchAll(/\{\{|\}\}|\{([^{}]*)\}|[^]/g)) {
    if (name === undefined) text += piece[0];
    else if (Object.hasOwn(constants, name)) text += constants[name];
    else if (!known.includes(name)) {
      const remedy = suggest(name, [...known, ...Object.keys(constants)]);
      throw new BoresightError('invalid', `${piece} is not known here; ${remedy}`);
    } else if (fields.length > 0 && text === '') {
      throw new BoresightError(
        'invalid',
        `put some fixed text between ${piece} and the field before`,
      );
    } else {
      texts.push(text);
      fields.push(name);
      text = '';
    }
  }
  return { texts: [...texts, text], fields };
}

/** What stands in each field, if the whole line fits. A field ends where the next text first occurs. */
export function matchTemplate({ texts, fields }: Template, line: string): string[] | undefined {
  const [head = '', ...rest] = texts;
  if (!line.startsWith(head)) return undefined;
  const found: string[] = [];
  let at = head.length;
  for (const text of rest) {
    const isLast = found.length === fields.length - 1;
    // Numbers are often padded with the blank that also separates them.
    while (line[at] === ' ' && !isLast) at++;
    const end = isLast ? line.length - text.length : line.indexOf(text, at);
    if (end < at || !line.startsWith(text, end)) return undefined;
    found.push(line.slice(at, end).trim());
    at = end + text.length;
  }
  return at === line.length ? found : undefined;
}
