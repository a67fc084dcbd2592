/** `urgent` is for stop and mute. */
export type Priority = 'urgent' | 'command' | 'poll';

export interface Exchange<T> {
  /** A function is called as the request leaves, for bytes that depend on the time. */
  readonly request: Buffer | (() => Buffer);
  /**
   * Given all bytes received since the request: the answer, or `undefined` to wait for more. It
   * throws for a refusal, and skips noise and other units' frames. Left out, no answer is awaited.
   */
  readonly parse?: (received: Buffer) => T | undefined;
  /** From the request's last byte to the answer's last. */
  readonly timeoutMs?: number;
  /** Silence to keep on the line afterwards. */
  readonly pauseMs?: number;
  readonly priority?: Priority;
  /** The address on a shared line, so that one unit's silence does not hold up the others. */
  readonly unit?: number | string;
  /** A waiting request of the same unit and key is dropped, as `superseded`. */
  readonly replaces?: string;
  /** No answer ever contains this request, so it shows whether the line echoes. */
  readonly showsEcho?: boolean;
}
