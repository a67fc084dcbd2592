import { expect, it } from 'vitest';
import { confirmedSetter } from '../../../drivers/profile/roles/confirmed-setter.js';
import { SimClock } from '../../../src/core/sim-clock.js';

/** Sets `wanted` on a unit whose reads give `shown` in turn, and then keep to the last. */
function set(wanted, shown, spec = { unit: 'dB', step: 0.1 }) {
  const clock = new SimClock(0);
  const driver = {
    set: async () => {},
    reader: () => async () => shown.length > 1 && shown.shift(),
  };
  const setter = confirmedSetter({ id: 'hpa', clock }, driver, 'level', spec, () => shown[0]);
  return clock.settle(setter(wanted, {}));
}

it.each([
  [6, [6]],
  [6.3, [6.5]],
  [6, [20, 20, 6]],
  [true, [false, true]],
])('takes %s as set when the unit reads %j', async (wanted, shown) => {
  await expect(set(wanted, shown)).resolves.toBeUndefined();
});

it.each([
  [6, [20], undefined, 'level reads 20, not 6'],
  [6, [null], undefined, 'level reads nothing, not 6'],
  [true, [false], undefined, 'level reads false, not true'],
  [14_000.25, [14_000], { unit: 'MHz' }, 'level reads 14000, not 14000.25'],
])('fails to set %s when the unit keeps %j', async (wanted, shown, spec, words) => {
  await expect(set(wanted, shown, spec)).rejects.toThrow(words);
});
