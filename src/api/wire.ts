import { BoresightError, messageOf } from '../core/errors.js';
import { decodeText } from '../core/text.js';
import type { CommandResult, Gate, Source } from '../station/types.js';
import { LIMITS } from './limits.js';
import type { Refusal } from './types.js';

export const tooLarge = (): BoresightError =>
  new BoresightError(
    'too-large',
    `the message is over the limit of ${LIMITS.commandBytes / 1024} kB`,
  );

function refuseDeepNesting(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > LIMITS.jsonDepth) {
    throw new BoresightError('invalid', `the message is nested more than ${LIMITS.jsonDepth} deep`);
  }
  for (const inner of Object.values(value)) refuseDeepNesting(inner, depth + 1);
}

/** A client's JSON, within the limits of size and nesting. */
export function parseJson(bytes: Uint8Array): unknown {
  if (bytes.length > LIMITS.commandBytes) throw tooLarge();
  const text = decodeText(bytes, 'the message');
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser quotes the text, which may hold a password.
    const where = /at position \d+/.exec(messageOf(error))?.[0];
    const cause = text.trim() === '' ? 'empty' : `not valid JSON${where ? ` ${where}` : ''}`;
    throw new BoresightError('invalid', `the message is ${cause}; send one JSON object`);
  }
  refuseDeepNesting(value, 1);
  return value;
}

export function refusal(error: unknown): Refusal {
  const code = error instanceof BoresightError ? error.code : 'failed';
  return { ok: false, error: { code, message: messageOf(error) } };
}

/** Parses a command and passes it to the gate. Never rejects. */
export async function submitBytes(
  gate: Pick<Gate, 'submit'>,
  bytes: Uint8Array,
  source: Source,
): Promise<CommandResult> {
  try {
    return await gate.submit(parseJson(bytes), source);
  } catch (error) {
    return refusal(error);
  }
}
