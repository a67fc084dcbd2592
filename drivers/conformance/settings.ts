import { hasCode } from '../../src/core/errors.js';
import type { Device } from '../../src/equipment/device.js';
import { type Check, ensure, eventually } from './suite.js';

const ANSWER_MS = 5000;

/** Sends nothing, unless it fails. */
export function refusesOutOfRange(point: string): Check {
  return {
    name: `refuses ${point} out of range`,
    skip: ({ points }) => !points[point]?.settable && `it has no ${point}`,
    async run({ device }) {
      const tooMuch = (device.points[point]?.max ?? 0) + 1;
      const outcome: unknown = await device.set(point, tooMuch).catch((error: unknown) => error);
      ensure(hasCode(outcome, 'out-of-range'), `${tooMuch} was not refused`);
    },
  };
}

/** Moves a setting by about one unit, reads it back, and restores it. */
export function takesSetting<D extends Device>(
  point: string,
  set = (device: D, value: number): Promise<void> => device.set(point, value),
): Check<D> {
  return {
    name: `takes a new ${point}`,
    effect: 'settings',
    async run({ device, clock }) {
      const { max = Infinity, step = 0.01 } = device.points[point] ?? {};
      const present = (): number => Number(device.values[point] ?? NaN);
      await eventually(clock, ANSWER_MS, () => !Number.isNaN(present()), `it gives no ${point}`);
      const before = present();
      const wanted = before + 1 <= max ? before + 1 : before - 1;
      try {
        await set(device, wanted);
        const arrived = (): boolean => Math.abs(present() - wanted) <= step / 2 + 0.01;
        await eventually(clock, ANSWER_MS, arrived, () => `asked for ${wanted}, read ${present()}`);
      } finally {
        await set(device, before);
      }
      return `${before} to ${wanted} and back`;
    },
  };
}
