import { expect, it } from 'vitest';
import { MINIMAL, onAir, withChain } from './uplink.js';

const HELD = withChain({ holdCarrierOnShutdown: true });
const fed = (feed) => ({ devices: { beacon: { driver: 'modbus-receiver', baud: 115_200, feed } } });

it.each([
  ['intelligent', {}],
  ['step', {}],
  ['conical', {}],
  ['monopulse', fed('monopulse-amplitude')],
  ['sequential-lobing', fed('lobes-four')],
  ['lobe-switching', fed('lobes-azimuth')],
])('restarts in %s cost a held carrier nothing, in mid-probe too', async (mode, receiver) => {
  const rig = await onAir([MINIMAL, HELD, receiver], { mode });
  let breaks = 0;
  rig.rf.changed.add(() => breaks++);
  for (let restarts = 0; restarts < (mode === 'intelligent' ? 8 : 2); restarts++) {
    await rig.restart(3);
    await rig.advance(19.3);
    expect(rig.truth().errorDeg()).toBeLessThan(1);
  }
  expect([breaks, rig.chain().state, rig.antenna().basis]).toEqual([
    0,
    'requested.radiating',
    'beacon',
  ]);
});

it('keeps a held carrier through a restart in rain', async () => {
  const rig = await onAir([MINIMAL, HELD], { mode: 'intelligent' });
  rig.inject({ type: 'fade', depthDb: 9, durationS: 400 });
  await rig.advance(190);
  expect([rig.rf.radiating, rig.antenna().levelDbm < -87]).toEqual([true, true]);
  let breaks = 0;
  rig.rf.changed.add(() => breaks++);
  await rig.restart(3);
  await rig.advance(10);
  expect([breaks, rig.chain().state]).toEqual([0, 'requested.radiating']);
});

it.each([{ type: 'emergency-stop' }, { type: 'transmit', chain: 'uplink', on: false }])(
  'mutes a held carrier for a $type that comes during the shutdown',
  async (command) => {
    const rig = await onAir([MINIMAL, HELD]);
    rig.inject({ type: 'restart', downS: 20 });
    await rig.advance(0.01);
    await rig.command(command);
    await rig.advance(3);
    expect(rig.rf.radiating).toBe(false);
  },
);
