import { expect, it } from 'vitest';
import { simRig } from '../support/rig.js';
import { controllerOf, dish, events, rmsPctOver, untilPhase } from './support.js';

async function silentAfter(learnS) {
  const rig = await simRig('teleport', {
    mode: 'intelligent',
    ...dish({ tracking: { fallBackS: 600 } }),
  });
  await rig.advance(learnS);
  return { rig, mend: rig.inject({ type: 'outage' }) };
}

it('searches about a model that it no longer trusts, but never leaves it for a fixed direction', async () => {
  const { rig, mend } = await silentAfter(900);
  await rig.advance(3 * 3600);
  await untilPhase(rig, 'acquiring', 900);
  await rig.advance(3600);
  expect(events(rig, 'fell-back')).toEqual([]);
  mend();
  await untilPhase(rig, 'tracking', 1200);
  expect(await rmsPctOver(rig, 300)).toBeLessThan(10);
});

it('searches once at each place after a restart with no beacon, and then coasts on its model', async () => {
  const { rig } = await silentAfter(4 * 3600);
  await rig.restart(600);
  await rig.advance(1800);
  expect(await rmsPctOver(rig, 1800)).toBeLessThan(10);
  expect(controllerOf(rig).status).toMatchObject({ mode: 'intelligent', phase: 'coasting' });
});
