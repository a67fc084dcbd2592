import { z } from 'zod';
import { defineDriver } from '../driver.js';
import { watchLines } from '../transport/lines.js';
import { believableLevel, LEVEL_POINT } from './common.js';

const LEVEL = /^[\s\0]*([+-]?)(\d{1,3})(?:[.,](\d{1,20}))?\s*(?:dBm\s*)?$/i;
const NO_LEVEL = /^\s*[+-]?(?:nan|inf|infinity)\s*$/i;
const SUSPECT_RISE_DB = 10;
const CONFIRMING_DB = 3;
/** Until it has sent two lines, a receiver is taken to be this slow. */
const SLOWEST_UNTOLD_MS = 2000;
const GAPS = 5;

/**
 * Reads levels from lines that have no checksum. A line that lost its head (`0.25` of `-80.25`) or
 * its end (`-8`) is still a number, but one of another shape and far stronger: such a level is
 * believed only once the next line agrees.
 */
export class LevelReader {
  private lastDbm: number | undefined;
  private lastShape = 0;
  private suspectDbm = NaN;

  /** `null` where the receiver says that it has no level; `undefined` for a line to ignore. */
  read(line: string): number | null | undefined {
    const match = LEVEL.exec(line);
    if (match === null) return NO_LEVEL.test(line) ? null : undefined;
    const [, sign = '', whole, decimals = ''] = match;
    const levelDbm = Number(`${sign}${whole}.${decimals}`);
    if (!believableLevel(levelDbm)) return undefined;
    const shape = 2 * decimals.length + sign.length;
    const suspect =
      this.lastDbm === undefined
        ? sign === ''
        : shape !== this.lastShape && levelDbm > this.lastDbm + SUSPECT_RISE_DB;
    if (suspect && !(Math.abs(levelDbm - this.suspectDbm) <= CONFIRMING_DB)) {
      this.suspectDbm = levelDbm;
      return undefined;
    }
    this.suspectDbm = NaN;
    this.lastShape = shape;
    return (this.lastDbm = levelDbm);
  }
}

/** Learns how often a receiver sends, from the median of the last few gaps between its lines. */
class LinePace {
  gapMs = SLOWEST_UNTOLD_MS;
  private readonly gapsMs: number[] = [];
  private lastAtMs = NaN;

  note(atMs: number): void {
    const { gapsMs } = this;
    const gapMs = atMs - this.lastAtMs;
    this.lastAtMs = atMs;
    // A longer gap is an outage, and lines that come together say nothing of the pace.
    if (!(gapMs <= 3 * SLOWEST_UNTOLD_MS && gapMs > 2)) return;
    if (gapsMs.push(gapMs) > GAPS) gapsMs.shift();
    this.gapMs = gapsMs.toSorted((a, b) => a - b)[gapsMs.length >> 1] as number;
  }
}

export const levelLine = defineDriver({
  name: 'level-line',
  summary: 'Any receiver that sends one level in dBm a line, unasked',
  checkedAgainst: 'our emulator only',
  options: {
    sampleMs: z.number().min(5).max(10_000).default(100).describe('Time between its lines'),
    delayMs: z.number().min(0).max(10_000).default(100).describe('Age of a level when it is sent'),
  },
  create(context) {
    const { sampleMs, delayMs } = context.options;
    const reader = new LevelReader();
    const pace = new LinePace();
    const onLine = (line: string): void => {
      const levelDbm = reader.read(line);
      if (levelDbm === undefined) return;
      pace.note(context.clock.monotonicMs());
      context.report({ levelDbm });
    };
    return {
      points: { levelDbm: LEVEL_POINT },
      get offlineAfterMs() {
        return Math.max(1500, 3 * sampleMs, 3 * pace.gapMs);
      },
      receiver: { capabilities: { feed: 'single', sampleMs, delayMs } },
      close: watchLines(context, onLine, { maxBytes: 64, head: /^\s*[+-]/ }),
    };
  },
});
