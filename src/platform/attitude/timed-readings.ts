import type { Clock } from '../../core/clock.js';
import { Cadence } from './cadence.js';

/** Lines that follow each other this closely were held up together. */
const BURST_GAP_MS = 3;
/** More than this many at once are old news, and only the last are kept. */
const LONGEST_BURST = 200;
/** After a longer silence the sensor may have started again, on another beat. */
const NEW_BEAT_AFTER_MS = 3000;

/** Gives each reading the time at which it was taken, however late or bunched it arrives. */
export class TimedReadings<Reading> {
  readonly cadence = new Cadence();
  private held: Reading[] = [];
  private arrivedAtMs = -Infinity;
  private lastTakenMs = -Infinity;
  private timer: unknown;

  constructor(
    private readonly clock: Clock,
    /** `doubtMs` is how far off that time may be. */
    private readonly onReading: (reading: Reading, takenAtMs: number, doubtMs: number) => void,
    private readonly afterArrival: () => void,
  ) {}

  add(reading: Reading, nowMs: number): void {
    if (nowMs - this.arrivedAtMs > NEW_BEAT_AFTER_MS) this.cadence.restart();
    this.arrivedAtMs = nowMs;
    this.held.push(reading);
    if (this.held.length > LONGEST_BURST) this.held.shift();
    if (this.held.length > 1) return;
    if (this.cadence.isLate(nowMs)) this.timer = this.clock.setTimeout(this.release, BURST_GAP_MS);
    else this.release();
  }

  stop(): void {
    this.clock.clearTimeout(this.timer);
  }

  private readonly release = (): void => {
    const { held, cadence, arrivedAtMs } = this;
    this.held = [];
    const beatMs = cadence.beatOf(arrivedAtMs, held.length);
    const doubtMs = (arrivedAtMs - beatMs) / 2;
    held.forEach((reading, at) => {
      const takenAtMs = beatMs - (held.length - 1 - at) * cadence.periodMs;
      // It has no place on the beat, so its time is unknown.
      if (takenAtMs <= this.lastTakenMs + cadence.periodMs / 4) return;
      this.lastTakenMs = takenAtMs;
      this.onReading(reading, takenAtMs, doubtMs);
    });
    this.afterArrival();
  };
}
