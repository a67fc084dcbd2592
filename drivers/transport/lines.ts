import type { Cancel, Clock } from '../../src/core/clock.js';
import type { Bus } from './bus.js';

const LINE_END = /[\r\n]/;
/** A line that pauses this long was cut, and what follows belongs to another. */
const LONGEST_PAUSE_MS = 1000;

export interface LineOptions {
  /** A longer line is dropped. */
  readonly maxBytes?: number;
  /** What only the head of a line looks like. A line whose start was not seen must match it. */
  readonly head?: RegExp;
}

/**
 * Hands over each whole, non-empty line that arrives on a port, ended by CR, LF or both. A port can
 * open in mid-line, so the first line counts only if it matches `head`.
 */
export function watchLines(
  { bus, clock }: { readonly bus: Bus; readonly clock: Clock },
  onLine: (line: string) => void,
  { maxBytes = 256, head }: LineOptions = {},
): Cancel {
  let unfinished = '';
  let startSeen = false;
  let heardAtMs = 0;

  const restart = (): void => {
    unfinished = '';
    startSeen = false;
  };

  const receive = (received: Buffer): void => {
    const nowMs = clock.monotonicMs();
    if (unfinished !== '' && nowMs - heardAtMs > LONGEST_PAUSE_MS) restart();
    heardAtMs = nowMs;
    const lines = (unfinished + received.toString('latin1')).split(LINE_END);
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      const whole = startSeen || head?.test(line);
      startSeen = true;
      if (whole && line !== '' && line.length <= maxBytes) onLine(line);
    }
    if (unfinished.length > maxBytes) restart();
  };

  const cancels = [bus.onData(receive), bus.onState(restart)];
  return () => cancels.forEach((cancel) => cancel());
}
