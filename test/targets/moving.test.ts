import { expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { createTarget } from '../../src/sky/create-target.js';
import { MINIMAL, uplinkRig } from '../rf/uplink.js';

const SITE = { latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 };
/** It flies east at about 110 m/s, 22 km to the south. */
const placeAt = (timeS, leapDeg = 0) => ({
  latitudeDeg: 48.53,
  longitudeDeg: 21.2 + 0.0015 * timeS + leapDeg,
  altitudeM: 15_000,
});
const lookAt = (place) => createTarget('x', place, SITE, '.').lookAt(0);

async function onAirAtPlane() {
  const targets = { plane: { moving: true, staleAfterS: 10 } };
  const rig = await uplinkRig([MINIMAL, { targets }], { mode: 'manual' });
  const track = () => rig.command({ type: 'track', antenna: 'dish', target: 'plane' });
  expect((await track()).error.message).toContain('no position yet');
  let timeS = 0;
  const fly = async (reports, leapDeg = 0) => {
    for (let sent = 0; sent < reports; sent++, timeS += 4) {
      await rig.command({ type: 'move-target', target: 'plane', ...placeAt(timeS, leapDeg) });
      await rig.advance(4);
    }
  };
  await fly(3);
  await track();
  await rig.transmit();
  await fly(10);
  expect(rig.rf.radiating).toBe(true);
  expect(separationDeg(rig.truth().beam(), lookAt(placeAt(timeS)))).toBeLessThan(0.6);
  return { rig, fly };
}

it('sees a place by plain geometry', () => {
  expect(lookAt({ ...SITE, altitudeM: 1210 })).toMatchObject({
    elDeg: expect.closeTo(90, 6),
    rangeKm: expect.closeTo(1, 9),
  });
  // A degree of latitude to the north, on the ground, lies half a degree under the horizon.
  const north = lookAt({ ...SITE, latitudeDeg: 49.73 });
  expect(separationDeg(north, { azDeg: 0, elDeg: -0.5 })).toBeLessThan(0.001);
});

it('withdraws a carrier when the position leaps', async () => {
  const { rig, fly } = await onAirAtPlane();
  await fly(6, 0.05);
  expect([rig.antenna().phase, rig.rf.radiating]).toEqual(['tracking', false]);
  expect(rig.activeAlarms()).toContain('uplink.carrier-lost');
});

it.each([false, true])(
  'shows a stale position as such, and radiates on none; stopped: %s',
  async (stopped) => {
    const { rig } = await onAirAtPlane();
    if (stopped) await rig.command({ type: 'stop', antenna: 'dish' });
    await rig.advance(9);
    expect(rig.station.snapshot().targets.plane).toMatchObject({
      positionHealth: 'stale',
      latitudeDeg: null,
    });
    expect(rig.activeAlarms()).toContain('plane.position-stale');
    expect(rig.chain().inhibits).toContain('elements-stale');
    expect(rig.rf.radiating).toBe(false);
    const late = { type: 'move-target', target: 'plane', ...placeAt(0), time: '2001-01-01T00:00Z' };
    expect((await rig.command(late)).error.message).toContain('a later position is known');
    const noFix = { ...late, latitudeDeg: 0, longitudeDeg: 0, time: undefined };
    expect((await rig.command(noFix)).error.message).toContain('no fix');
  },
);
