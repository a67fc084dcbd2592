import { type Clock, sleep } from '../../../src/core/clock.js';
import { BoresightError } from '../../../src/core/errors.js';
import type { PointSpec, Value } from '../../../src/core/values.js';
import type { SetOptions } from '../../../src/equipment/device.js';
import { COMMAND } from '../../rf/rf-switch.js';
import type { PointDriver } from '../point-driver.js';

/** A unit may confirm a write before its reading has followed. */
const MORE_READS = 3;
const READ_EVERY_MS = 250;
/** Attenuators round to steps of their own, which no profile states. */
const ROUNDING_DB = 0.5;
/** A 32-bit float holds 14,000 MHz to a kilohertz. */
const FLOAT_ERROR = 1e-7;

function agrees(wanted: Value, read: Value, { step = 0.001, unit = '' }: PointSpec): boolean {
  if (typeof wanted !== 'number' || typeof read !== 'number') return wanted === read;
  const rounding = Math.max(step, unit.startsWith('dB') ? ROUNDING_DB : 0);
  return Math.abs(read - wanted) <= rounding + FLOAT_ERROR * Math.abs(wanted);
}

/** Sets a point, and rejects unless `latest`, its reading, comes to agree. */
export function confirmedSetter(
  { id, clock }: { readonly id: string; readonly clock: Clock },
  driver: PointDriver,
  point: string,
  spec: PointSpec,
  latest: () => Value,
): (value: Value, options: SetOptions) => Promise<void> {
  let writes = 0;
  return async (value, options) => {
    const own = ++writes;
    await driver.set?.(point, value, options);
    // After a newer write, the reading says nothing about this one.
    for (let reads = 0; own === writes && !agrees(value, latest(), spec); reads++) {
      if (reads === MORE_READS) {
        const kept = `${point} reads ${String(latest() ?? 'nothing')}, not ${String(value)}`;
        throw new BoresightError(
          'rejected',
          `${id} took the command, but ${kept}; is it under local control?`,
        );
      }
      await sleep(clock, READ_EVERY_MS);
      await driver.reader([point])(COMMAND);
    }
  };
}
