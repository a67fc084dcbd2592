import { expect, test } from 'vitest';
import { Keyer } from '../../src/rf/transmit/amplifier/keyer.js';

function keyerThatReadsOn() {
  const device = {
    online: true,
    values: { rfOn: true },
    amplifier: { mute: async () => undefined },
    onReading: (listener) => listener({ rfOn: true }),
  };
  return new Keyer(device, 1000);
}

test.each([
  ['on time', [0, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000]],
  ['held up for 3 s', [0, 3000, 3100, 3200, 3300, 3400, 3500, 3600, 3700, 3800, 3900]],
])('an amplifier has a second of ticks in which to mute, with the process %s', (_, ticksMs) => {
  const keyer = keyerThatReadsOn();
  const stuck = ticksMs.map((nowMs) => (keyer.keepMuted(nowMs), keyer.stuck));
  expect(stuck.indexOf(true)).toBe(ticksMs.length - 1);
});
