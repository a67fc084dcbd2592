import { ReadlineParser } from '@serialport/parser-readline';
import type { Cancel, Clock } from '../../src/core/clock.js';
import type { Bus } from './bus.js';

const CR = 0x0d;
const LF = 0x0a;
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
  let parser = newParser();
  let unfinishedBytes = 0;
  let startSeen = false;
  let heardAtMs = 0;

  // The parser's buffer has no limit, and ending it would emit half a line: it is thrown away.
  const restart = (): void => {
    if (unfinishedBytes > 0) parser = newParser();
    unfinishedBytes = 0;
    startSeen = false;
  };

  const receive = (received: Buffer): void => {
    const nowMs = clock.monotonicMs();
    if (unfinishedBytes > 0 && nowMs - heardAtMs > LONGEST_PAUSE_MS) restart();
    heardAtMs = nowMs;
    const bytes = received.includes(CR)
      ? received.map((byte) => (byte === CR ? LF : byte))
      : received;
    const lastEnd = bytes.lastIndexOf(LF);
    unfinishedBytes = lastEnd < 0 ? unfinishedBytes + bytes.length : bytes.length - 1 - lastEnd;
    parser.write(bytes);
    for (let line: unknown; typeof (line = parser.read()) === 'string';) {
      const whole = startSeen || head?.test(line);
      startSeen = true;
      if (whole && line !== '' && line.length <= maxBytes) onLine(line);
    }
    if (unfinishedBytes > maxBytes) restart();
  };

  const cancels = [bus.onData(receive), bus.onState(restart)];
  return () => cancels.forEach((cancel) => cancel());
}

function newParser(): ReadlineParser {
  return new ReadlineParser({ encoding: 'latin1', readableObjectMode: true });
}
