import { z } from 'zod';
import { isoTime } from '../core/clock.js';
import { Listeners } from '../core/listeners.js';
import type { WritablePoint } from './points.js';
import type { Alarm, StationContext } from './types.js';

type Context = Pick<
  StationContext,
  'clock' | 'store' | 'dataDir' | 'alarms' | 'journal' | 'points' | 'gate'
>;

const KEY = 'clock';
const storedSchema = z.object({ version: z.literal(1), utcMs: z.number() });
/** NTP slews smaller errors away. */
const STEP_MS = 1000;
const SAVE_EVERY_MS = 3_600_000;
/** This program did not exist before then, so an earlier date is a clock that was never set. */
const EARLIEST_UTC_MS = Date.UTC(2026, 0, 1);

/** Notices when UTC jumps, and knows when it cannot be right. */
export class ClockWatch {
  readonly steps = new Listeners<number>();
  readonly otherDoubts: (() => string | null)[] = [];
  doubt: string | null = null;
  private offsetMs: number;
  private notBeforeUtcMs: number;
  private savedAtMs = -Infinity;
  private readonly untrusted: Alarm;
  private readonly trusted: WritablePoint;

  constructor(private readonly context: Context) {
    const { clock, store, dataDir, alarms, points, gate } = context;
    this.offsetMs = clock.utcMs() - clock.monotonicMs();
    const lastUtcMs = storedSchema.safeParse(store.read(KEY)).data?.utcMs ?? -Infinity;
    this.notBeforeUtcMs = Math.max(lastUtcMs, dataDir === null ? -Infinity : EARLIEST_UTC_MS);
    this.untrusted = alarms.define({
      id: 'station.clock',
      severity: 'major',
      action: 'Set the system clock. If it is right as it is, send trust-clock.',
    });
    this.trusted = points.define('station.clockTrusted', {
      label: 'Clock trusted',
      type: 'boolean',
    });
    // A command must not act on the new time before the others have heard of the step.
    gate.arrivals.add(() => this.tick());
    gate.register({
      type: 'trust-clock',
      summary: 'Accept a clock that is behind the time last recorded',
      says: () => 'accepted the clock as it is',
      role: 'engineer',
      fields: {},
      run: () => {
        this.notBeforeUtcMs = -Infinity;
        return this.save();
      },
    });
  }

  tick(): void {
    const { clock, journal } = this.context;
    const utcMs = clock.utcMs();
    const nowMs = clock.monotonicMs();
    // The two clocks are read one after the other; a pause between them is not a step.
    const paused = clock.utcMs() - utcMs >= STEP_MS / 2;
    const byMs = paused ? 0 : utcMs - nowMs - this.offsetMs;
    this.offsetMs += byMs;
    if (Math.abs(byMs) > STEP_MS) {
      const way = byMs > 0 ? 'forward' : 'back';
      const message = `The clock stepped ${way} by ${(Math.abs(byMs) / 1000).toFixed(1)} s`;
      journal.event('station', 'clock-stepped', message, { byMs });
      // Whoever set the clock knows better than our last record does.
      this.notBeforeUtcMs = Math.min(this.notBeforeUtcMs, EARLIEST_UTC_MS);
      this.savedAtMs = -Infinity;
      this.steps.emit(byMs);
    }
    let doubt =
      utcMs < this.notBeforeUtcMs - STEP_MS
        ? `The clock is behind: it is known to be later than ${isoTime(this.notBeforeUtcMs)}`
        : null;
    for (const reason of this.otherDoubts) doubt ??= reason();
    this.doubt = doubt;
    this.untrusted.set(doubt);
    this.trusted.set(doubt === null);
    if (doubt === null && nowMs - this.savedAtMs > SAVE_EVERY_MS) void this.save();
  }

  private save(): Promise<void> {
    const { clock, store } = this.context;
    this.savedAtMs = clock.monotonicMs();
    return store.write(KEY, { version: 1, utcMs: clock.utcMs() });
  }
}
