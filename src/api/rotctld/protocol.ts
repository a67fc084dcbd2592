import type { ErrorCode } from '../../core/errors.js';

const LONG_NAMES = {
  p: 'get_pos',
  P: 'set_pos',
  S: 'stop',
  K: 'park',
  M: 'move',
  R: 'reset',
  _: 'get_info',
  1: 'dump_caps',
  q: 'quit',
  Q: 'quit',
} as const;

export type Verb = (typeof LONG_NAMES)[keyof typeof LONG_NAMES] | 'dump_state';

const VERBS = new Map<string, Verb>([
  ...Object.entries(LONG_NAMES),
  // Some programs leave the backslash out.
  ...[...Object.values(LONG_NAMES), 'dump_state' as const].flatMap((verb): [string, Verb][] => [
    [verb, verb],
    [`\\${verb}`, verb],
  ]),
]);

export interface Request {
  /** `undefined` for a command that we do not have. */
  readonly verb: Verb | undefined;
  readonly words: readonly string[];
  /** What separates the lines of an extended reply; `undefined` for a plain one. */
  readonly separator: string | undefined;
}

/** A line of a reply: as the plain protocol has it, and as the extended one does, if at all. */
export type Line = readonly [plain: string | null, extended: string | null];

/** A Hamlib status code, or the values that were asked for. */
export type Answer = number | readonly Line[];

export const DONE = 0;
export const INVALID = -1;
export const NOT_IMPLEMENTED = -4;
export const TIMED_OUT = -5;
const REJECTED = -9;

/** Out of range is -21 only from Hamlib 4.6 on, but every client knows -1. */
const CODES: Partial<Record<ErrorCode, number>> = {
  invalid: INVALID,
  'out-of-range': INVALID,
  offline: TIMED_OUT,
  timeout: TIMED_OUT,
  protocol: -8,
  unsupported: -11,
};

export const codeOf = (error: ErrorCode): number => CODES[error] ?? REJECTED;

/** `null` for a blank line or a comment, which get no reply. */
export function parseRequest(line: string): Request | null {
  const [, prefix, name = '', rest = ''] =
    /^([+;|,])?\s*(\\?[A-Za-z_]+|\S)?(.*)$/s.exec(line.trim()) ?? [];
  if (name === '' || name === '#') return null;
  return {
    verb: VERBS.get(name),
    words: rest.split(/\s+/).filter((word) => word !== ''),
    separator: prefix === '+' ? '\n' : prefix,
  };
}

export function formatReply({ verb, words, separator }: Request, answer: Answer): string {
  const status = `RPRT ${typeof answer === 'number' ? answer : DONE}\n`;
  const side = separator === undefined ? 0 : 1;
  const lines = typeof answer === 'number' ? [] : answer.flatMap((line) => line[side] ?? []);
  if (separator !== undefined && verb !== undefined) {
    return [[`${verb}:`, ...words].join(' '), ...lines, status].join(separator);
  }
  if (typeof answer === 'number') return status;
  return `${lines.join('\n')}\n${verb === 'dump_caps' ? status : ''}`;
}

/** Hamlib's direction codes and words, as the signs of the azimuth and elevation rates. */
const DIRECTIONS = new Map(
  (
    [
      ['2 UP', 0, 1],
      ['4 DOWN', 0, -1],
      ['8 LEFT CCW', -1, 0],
      ['16 RIGHT CW', 1, 0],
      ['32 UP_LEFT UP_CCW', -1, 1],
      ['64 UP_RIGHT UP_CW', 1, 1],
      ['128 DOWN_LEFT DOWN_CCW', -1, -1],
      ['256 DOWN_RIGHT DOWN_CW', 1, -1],
    ] as const
  ).flatMap(([names, az, el]) => names.split(' ').map((name) => [name, { az, el }] as const)),
);

export const parseDirection = (word: string): { az: number; el: number } | undefined =>
  DIRECTIONS.get(word.toUpperCase());
