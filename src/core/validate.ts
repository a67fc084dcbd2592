import { z } from 'zod';
import { BoresightError } from './errors.js';
import { suggest } from './suggest.js';
import { clip, parseDecimal, quote } from './text.js';

export type KeyPath = readonly PropertyKey[];

export interface Problem {
  readonly path: KeyPath;
  /** The cause and its remedy. */
  readonly message: string;
}

/** An unknown key is the sender's own text, and may be of any length. */
const keyText = (key: PropertyKey): string => clip(String(key), 80);

export const describeProblem = ({ path, message }: Problem): string =>
  path.length === 0 ? message : `${path.map(keyText).join('.')}: ${message}`;

/** Mistakes in structured input. Whoever knows the file adds its name and the lines. */
export class InputError extends BoresightError {
  constructor(readonly problems: readonly Problem[]) {
    super('invalid', problems.map(describeProblem).join('; '));
  }

  static at(path: KeyPath, message: string): InputError {
    return new InputError([{ path, message }]);
  }
}

/** Runs `work`, and places any user-facing error that it throws under `path`. */
export function underKey<T>(path: KeyPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) {
      throw new InputError(error.problems.map((p) => ({ ...p, path: [...path, ...p.path] })));
    }
    throw error instanceof BoresightError ? InputError.at(path, error.message) : error;
  }
}

/** The name of a station, antenna, device, chain or target: safe in topics, paths and points. */
export const idSchema = z
  .string()
  .regex(/^[A-Za-z0-9][\w-]{0,63}$/, 'use up to 64 letters, digits, "-" and "_"')
  .refine((id) => !(id in Object.prototype), 'this name is reserved; choose another');

/** A check for `z.record(…).check()`, since zod limits the length of lists but not of records. */
export const atMostKeys = (
  most: number,
  message = `give at most ${most}`,
): z.core.$ZodCheck<object> =>
  z.refine((record: object) => Object.keys(record).length <= most, message);

const TYPE_WORDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  object: 'a set of keys and values',
  record: 'a set of keys and values',
  array: 'a list',
  tuple: 'a list',
};

function shown(input: unknown): string {
  if (typeof input === 'string') return quote(input);
  if (input === null) return 'nothing';
  if (typeof input === 'number' || typeof input === 'boolean') return String(input);
  return Array.isArray(input) ? 'a list' : 'a set of keys';
}

function wrongType(expected: string, input: unknown): string {
  const wanted = TYPE_WORDS[expected] ?? expected;
  if (input === undefined) return `missing; add it, as ${wanted}`;
  const complaint = `expected ${wanted}, found ${shown(input)}`;
  if (expected === 'string' && typeof input === 'number') return `${complaint}; put it in quotes`;
  if (expected !== 'number' || typeof input !== 'string') return complaint;
  const value = parseDecimal(input);
  return value === null
    ? `${complaint}; write digits only, in the unit that the key names`
    : `${complaint}; write ${value}, with a decimal point and no quotes`;
}

function wrongChoice(input: unknown, choices: readonly unknown[]): string {
  const names = choices.map(String);
  if (input === undefined) return `missing; ${suggest('', names)}`;
  if (typeof input !== 'object' && names.includes(shown(input).replaceAll('"', ''))) {
    const remedy = typeof input === 'string' ? 'remove the quotes' : 'put it in quotes';
    return `${shown(input)} is of the wrong type; ${remedy}`;
  }
  const remedy = suggest(typeof input === 'string' ? input : '', names);
  return `${shown(input)} is not known; ${remedy}`;
}

function wrongSize(word: string, limit: unknown, origin: string, input: unknown): string {
  if (origin === 'string') return `must have ${word} ${String(limit)} characters`;
  if (origin === 'array') return `must have ${word} ${String(limit)} entries`;
  return `must be ${word} ${String(limit)}, found ${shown(input)}`;
}

const MOST_PROBLEMS = 20;

const explain: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case 'invalid_type':
      return wrongType(issue.expected, issue.input);
    case 'invalid_value':
      return wrongChoice(issue.input, issue.values);
    case 'too_small':
      return wrongSize(
        issue.inclusive ? 'at least' : 'more than',
        issue.minimum,
        issue.origin,
        issue.input,
      );
    case 'too_big':
      return wrongSize(
        issue.inclusive ? 'at most' : 'less than',
        issue.maximum,
        issue.origin,
        issue.input,
      );
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return issue.keys
        .slice(0, MOST_PROBLEMS)
        .map((key) => `unknown key; ${suggest(key, known)}`)
        .join('\n');
    }
    case 'invalid_union': {
      if (!(issue.inst instanceof z.ZodDiscriminatedUnion)) return undefined;
      const key = issue.inst.def.discriminator;
      const choices = [...(issue.inst._zod.propValues[key] ?? [])];
      return wrongChoice((issue.input as Record<string, unknown>)[key], choices);
    }
    default:
      return undefined;
  }
};

function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  const nested = (inner: readonly z.core.$ZodIssue[]): Problem[] =>
    inner.flatMap(problemsOf).map((p) => ({ ...p, path: [...issue.path, ...p.path] }));
  if (issue.code === 'unrecognized_keys') {
    return issue.message
      .split('\n')
      .map((message, index) => ({ path: [...issue.path, issue.keys[index] ?? ''], message }));
  }
  if (issue.code === 'invalid_key') return nested(issue.issues);
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    // The form that was nearest to fitting is the one that the user meant.
    const misfit = (inner: readonly z.core.$ZodIssue[]): number =>
      nested(inner).length +
      (inner.some((i) => i.code === 'invalid_type' && !i.path.length) ? 99 : 0);
    return nested(issue.errors.reduce((a, b) => (misfit(b) < misfit(a) ? b : a)));
  }
  return [{ path: issue.path, message: issue.message }];
}

/** Checks input against a schema, and throws an {@link InputError} in plain words. */
export function validate<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input, { error: explain });
  if (result.success) return result.data;
  throw new InputError(result.error.issues.flatMap(problemsOf).slice(0, MOST_PROBLEMS));
}
