import { expect, test } from 'vitest';
import { simRig } from '../support/rig.js';

const POINT = { type: 'point', antenna: 'dish', azDeg: 100, elDeg: 30 };
const uplink = () => simRig('rf-uplink', { mode: 'manual', events: [] });

test('a fault from before a restart still refuses a carrier', async () => {
  const rig = await uplink();
  rig.inject({ type: 'jam', axis: 'azimuth' });
  await rig.command(POINT);
  await rig.until(() => rig.antenna().phase === 'fault', 25);
  await rig.restart();
  await rig.advance(8);
  const result = await rig.command({ type: 'transmit', chain: 'uplink', on: true });
  expect(result.error?.message).toMatch(/has a fault/);
});

test.each([
  ['moves nothing while the emergency stop is unread', true],
  ['goes on once the emergency stop is read', false],
])('a resumed order %s', async (_, unplugged) => {
  const rig = await uplink();
  await rig.command(POINT);
  await rig.advance(30);
  await rig.command({ type: 'track', antenna: 'dish', target: 'bird' });
  const restarted = rig.restart(3);
  if (unplugged) rig.inject({ type: 'cable', device: 'io', state: 'unplugged' });
  await restarted;
  await rig.advance(6);
  expect(rig.antenna().azDeg < 101).toBe(unplugged);
});
