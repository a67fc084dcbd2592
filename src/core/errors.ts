/** Each stable error code, with the HTTP status that carries it. */
export const ERROR_STATUS = {
  /** Malformed input: a file, a flag or a command. */
  invalid: 400,
  /** Well-formed, but outside what the mount or the device allows. */
  'out-of-range': 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  /** Not now: a fault, an interlock, a lock-out or another holder of control stands in the way. */
  refused: 409,
  /** The equipment that is configured cannot do it. */
  unsupported: 409,
  /** A retained or out-of-date command. */
  expired: 409,
  offline: 409,
  timeout: 409,
  /** A reply that cannot be believed. */
  protocol: 409,
  /** The device understood and said no. */
  rejected: 409,
  /** A newer request took its place before it was sent. */
  superseded: 409,
  'too-large': 413,
  'rate-limited': 429,
  failed: 500,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** An error whose message is written for the user. */
export class BoresightError extends Error {
  override readonly name = 'BoresightError';

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is BoresightError {
  return error instanceof BoresightError && codes.includes(error.code);
}

/** True when the user's input is at fault, which is exit status 2. */
export function isBadInput(error: unknown): boolean {
  return hasCode(error, 'invalid', 'out-of-range', 'not-found', 'too-large');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null | undefined)?.code;
}
