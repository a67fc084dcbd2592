import type { Clock } from './clock.js';

interface Timer {
  readonly dueMs: number;
  readonly task: () => void;
}

const settled = Promise.resolve();

/** Simulated time: timers fire in order, as fast as the machine allows, the same on every run. */
export class SimClock implements Clock {
  private nowMs = 0;
  /** Latest first. Few are pending and most are near, so a sorted array beats a heap. */
  private readonly timers: Timer[] = [];

  constructor(private startUtcMs = Date.UTC(2027, 0, 1)) {}

  monotonicMs(): number {
    return this.nowMs;
  }

  utcMs(): number {
    return this.startUtcMs + this.nowMs;
  }

  get pendingTimers(): number {
    return this.timers.length;
  }

  /** Steps the date, as NTP does; monotonic time is untouched. */
  stepUtc(byMs: number): void {
    this.startUtcMs += byMs;
  }

  setTimeout(task: () => void, delayMs: number): unknown {
    const timer = { dueMs: this.nowMs + (delayMs > 0 ? delayMs : 0), task };
    const { timers } = this;
    let at = timers.length;
    for (; at > 0; at--) {
      const earlier = timers[at - 1] as Timer;
      if (earlier.dueMs > timer.dueMs) break;
      timers[at] = earlier;
    }
    timers[at] = timer;
    return timer;
  }

  clearTimeout(timer: unknown): void {
    const { timers } = this;
    let at = timers.length - 1;
    while (at >= 0 && timers[at] !== timer) at--;
    if (at < 0) return;
    for (; at < timers.length - 1; at++) timers[at] = timers[at + 1] as Timer;
    timers.pop();
  }

  /**
   * Moves time on, letting promises settle after each timer. Real I/O does not run meanwhile, so
   * a long run that must stay responsive advances in slices.
   */
  advance(byMs: number): Promise<void> {
    const endMs = this.nowMs + byMs;
    return new Promise((resolve, reject) => {
      // A tick queued from a microtask runs once all microtasks have, and costs no system call.
      const afterMicrotasks = (): void => process.nextTick(step);
      const step = (): void => {
        const timer = this.timers[this.timers.length - 1];
        if (timer === undefined || timer.dueMs > endMs) {
          this.nowMs = endMs;
          resolve();
          return;
        }
        this.timers.pop();
        this.nowMs = timer.dueMs;
        try {
          timer.task();
          void settled.then(afterMicrotasks);
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
      void settled.then(afterMicrotasks);
    });
  }

  /** Advances until `work` settles, and fails if that takes more than `limitMs`. */
  async settle<T>(work: Promise<T>, limitMs = 60_000): Promise<T> {
    let done = false;
    const finish = (): void => void (done = true);
    work.then(finish, finish);
    const endMs = this.nowMs + limitMs;
    await this.advance(0);
    while (!done) {
      const dueMs = this.timers.at(-1)?.dueMs ?? Infinity;
      if (dueMs > endMs) throw new Error(`not settled after ${limitMs} simulated ms`);
      await this.advance(Math.max(dueMs - this.nowMs, 1e-6));
    }
    return work;
  }
}
