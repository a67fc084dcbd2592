import type { Json } from '../../api/types.js';
import { BoresightError } from '../../core/errors.js';
import { parseDecimal, quote } from '../../core/text.js';

/** `key=value` words as an object of text. */
export function parsePairs(words: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    words.map((word) => {
      const at = word.indexOf('=');
      if (at < 1) throw new BoresightError('invalid', `${quote(word)}: write it as key=value`);
      return [word.slice(0, at), word.slice(at + 1)];
    }),
  );
}

const SWITCH_WORDS = new Map([
  ['on', true],
  ['true', true],
  ['off', false],
  ['false', false],
]);

/** A typed word as the value that a key or point of this type wants. The daemon judges the rest. */
export function parseValue(word: string, type: string | undefined): Json {
  if (type === 'string' || type === 'text') return word;
  const plain = SWITCH_WORDS.get(word.toLowerCase()) ?? parseDecimal(word);
  if (plain !== null) return plain;
  try {
    return JSON.parse(word) as Json;
  } catch {
    return word;
  }
}
