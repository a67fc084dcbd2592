import { type Clock, sleep } from '../../src/core/clock.js';
import { messageOf } from '../../src/core/errors.js';
import type { Device } from '../../src/equipment/device.js';

/** A started device, real or emulated, and what may be done to it. */
export interface Bench<D extends Device = Device> {
  readonly device: D;
  readonly clock: Clock;
  /** Effects that the user has allowed. A check with any other is skipped. */
  readonly allowed: readonly Effect[];
  /** How far a check may move each axis from where it stands. */
  readonly stepDeg?: number;
  /** The soft limits of the antenna that it moves, where they are known. */
  readonly travel?: Record<'azimuth' | 'elevation', { minDeg: number; maxDeg: number }>;
  /** Ends a move at once, and skips the checks that are left. */
  readonly signal?: AbortSignal;
}

/** What a check does beyond reading. `rf` turns RF on, and is allowed only against an emulator. */
export type Effect = 'motion' | 'settings' | 'rf';

const NOT_ALLOWED: Record<Effect, string> = {
  motion: 'motion not allowed',
  settings: 'settings not allowed',
  rf: 'RF is turned on only in an emulator',
};

export interface Check<D extends Device = Device> {
  /** What holds if it passes: "reports a position". */
  readonly name: string;
  readonly effect?: Effect;
  /** Why it does not apply to this device, if it does not. */
  skip?(device: D): string | false;
  /** Throws to fail. It may return what it saw, for the report. */
  run(bench: Bench<D>): Promise<string | void>;
}

export interface CheckResult {
  readonly name: string;
  readonly outcome: 'passed' | 'failed' | 'skipped';
  readonly detail: string;
}

/** Runs checks in order. After a failure it only reads: a device that misbehaves is not driven. */
export async function runChecks<D extends Device>(
  checks: readonly Check<D>[],
  bench: Bench<D>,
): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const check of checks) {
    const { name, effect } = check;
    const skipped =
      (bench.signal?.aborted && 'interrupted') ||
      check.skip?.(bench.device) ||
      (effect && !bench.allowed.includes(effect) && NOT_ALLOWED[effect]) ||
      (effect && results.some(({ outcome }) => outcome === 'failed') && 'an earlier check failed');
    if (skipped) {
      results.push({ name, outcome: 'skipped', detail: skipped });
      continue;
    }
    try {
      results.push({ name, outcome: 'passed', detail: (await check.run(bench)) ?? '' });
    } catch (error) {
      results.push({ name, outcome: 'failed', detail: messageOf(error) });
    }
  }
  return results;
}

export function ensure(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}

/** Waits for `holds`, and fails with `problem` if that takes longer than `limitMs`. */
export async function eventually(
  clock: Clock,
  limitMs: number,
  holds: () => boolean,
  problem: string | (() => string),
): Promise<void> {
  const endMs = clock.monotonicMs() + limitMs;
  while (!holds()) {
    if (clock.monotonicMs() >= endMs) {
      throw new Error(typeof problem === 'string' ? problem : problem());
    }
    await sleep(clock, 50);
  }
}

/** Every value of one point that arrives in the next `forMs`, `null`s included. */
export async function collect(
  { device, clock }: Bench,
  point: string,
  forMs: number,
): Promise<(number | null)[]> {
  const values: (number | null)[] = [];
  const cancel = device.onReading((readings) => {
    const value = readings[point];
    if (value !== undefined) values.push(typeof value === 'number' ? value : null);
  });
  await sleep(clock, forMs);
  cancel();
  return values;
}

/** The first check of every suite. */
export const comesOnline: Check = {
  name: 'comes online',
  run: ({ device, clock }) =>
    eventually(
      clock,
      8000,
      () => device.online,
      () => device.offlineReason ?? 'no answer',
    ),
};
