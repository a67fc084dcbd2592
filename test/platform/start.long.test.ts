import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simRig } from '../support/rig.js';

test.each(['program', 'intelligent'])(
  'a ship that starts far from its config radiates only at its satellite, in %s',
  async (mode) => {
    const rig = await simRig('ship', {
      mode: 'manual',
      events: [],
      station: { station: { latitudeDeg: -30, longitudeDeg: -45 } },
      plant: {
        platform: { latitudeDeg: -39.58, longitudeDeg: -37.46 },
        devices: { mru: { options: { sensor: { headingErrorDeg: 0 } } } },
      },
      score: { fromS: 0 },
    });
    rig.signals('mru').set('fix', false);
    await rig.restart(1);
    const ask = async () => {
      await rig.command({ type: 'transmit', chain: 'uplink', on: true });
      await rig.advance(5);
      return rig.station.snapshot().chains.uplink.transmitting;
    };
    await rig.command({ type: 'track', antenna: 'dish', target: 'bird', mode });
    expect([await ask(), rig.station.site.latitudeDeg]).toEqual([false, -30]);
    rig.signals('mru').set('fix', true);
    for (let tries = 0; !(await ask()); tries++) expect(tries).toBeLessThan(8);
    await rig.advance(10);
    expect(rig.metrics()).toMatchObject({ longestOffAimS: 0 });
    expect(rig.station.snapshot().chains.uplink.transmitting).toBe(true);
  },
);

test.each([
  ['headingJumpDeg', 6, /heading from mru has jumped by \d°, before the last restart/],
  ['latitudeJumpDeg', 2, /has leapt, before the last restart/],
  ['frozen', true, /has frozen, before the last restart/],
])('%s outlives restarts, until a person vouches', async (signal, value, words) => {
  const rig = await simRig('ship', { mode: 'manual', events: [] });
  const problem = () => rig.station.snapshot().platform.problem;
  await rig.advance(5);
  rig.signals('mru').set(signal, value);
  await rig.advance(13);
  for (let restarts = 0; restarts < 2; restarts++) {
    await rig.restart(1);
    await rig.advance(3);
    expect(problem()).toMatch(words);
  }
  await rig.command({ type: 'trust-platform' });
  await rig.restart(1);
  await rig.advance(3);
  expect(problem()).toBeNull();
});

test('version 1 of a stored doubt opens', async () => {
  const rig = await simRig('ship', { mode: 'manual', events: [] });
  const file = new URL(
    '../fixtures/stored/platform-version-1/platform-doubt.json',
    import.meta.url,
  );
  await rig.store.write('platform-doubt', JSON.parse(readFileSync(file, 'utf8')));
  await rig.restart(1);
  expect(rig.station.snapshot().platform.problem).toMatch(/jumped by 6°/);
});
