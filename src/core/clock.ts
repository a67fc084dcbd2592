/** Undoes a subscription or cancels a repeating timer. Safe to call twice. */
export type Cancel = () => void;

/**
 * The only source of time and timers. Durations use the monotonic time and the sky uses UTC, so a
 * clock step breaks no time-out. The shape also serves as an xstate clock.
 */
export interface Clock {
  monotonicMs(): number;
  utcMs(): number;
  setTimeout(task: () => void, delayMs: number): unknown;
  clearTimeout(timer: unknown): void;
}

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  monotonicMs: () => performance.now(),
  utcMs: () => Date.now(),
  // Node drops a fraction, and a task that is woken too soon has to wait and be woken again.
  setTimeout: (task, delayMs) =>
    setTimeout(task, Math.min(Math.max(0, Math.ceil(delayMs)), LONGEST_TIMER_MS)),
  clearTimeout: (timer) => clearTimeout(timer as NodeJS.Timeout | undefined),
};

export function sleep(clock: Clock, delayMs: number): Promise<void> {
  return new Promise((resolve) => clock.setTimeout(resolve, delayMs));
}

/** Waits for `work`, but for no longer than `limitMs`; then it gives `undefined`. */
export async function within<T>(
  clock: Clock,
  limitMs: number,
  work: Promise<T>,
): Promise<T | undefined> {
  let timer: unknown;
  const expiry = new Promise<undefined>((resolve) => {
    timer = clock.setTimeout(() => resolve(undefined), limitMs);
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    clock.clearTimeout(timer);
  }
}

/** Runs `task` on a fixed grid, telling it how late it is. Missed beats are skipped, not queued. */
export function every(clock: Clock, periodMs: number, task: (lateMs: number) => void): Cancel {
  let dueMs = clock.monotonicMs() + periodMs;
  const beat = (): void => {
    const lateMs = clock.monotonicMs() - dueMs;
    const stepMs = periodMs * (1 + Math.floor(Math.max(0, lateMs) / periodMs));
    dueMs += stepMs;
    timer = clock.setTimeout(beat, stepMs - lateMs);
    task(lateMs);
  };
  let timer = clock.setTimeout(beat, periodMs);
  return () => clock.clearTimeout(timer);
}

export function isoTime(utcMs: number): string {
  return new Date(utcMs).toISOString();
}
