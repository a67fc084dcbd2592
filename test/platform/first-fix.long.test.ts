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
