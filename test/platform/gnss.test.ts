import { expect, test } from 'vitest';
import { simRig } from '../support/rig.js';

const withGnss = (gnss = {}) =>
  simRig('drift', {
    mode: 'manual',
    station: { devices: { gps: { driver: 'nmea' } }, gnss: { device: 'gps', ...gnss } },
  });

test('the clock is trusted only while GNSS agrees, and through a lost fix', async () => {
  const rig = await withGnss();
  expect(rig.station.clockDoubt()).toMatch(/not been checked/);
  await rig.advance(5);
  expect(rig.station.clockDoubt()).toBeNull();
  rig.inject({ type: 'clock-step', byS: -3600 });
  await rig.advance(5);
  expect(rig.station.clockDoubt()).toMatch(/3600 s behind/);
  expect(rig.activeAlarms()).toEqual(['station.clock']);
  rig.inject({ type: 'clock-step', byS: 3600 });
  await rig.advance(5);
  rig.signals('gps').set('fix', false);
  await rig.advance(60);
  expect(rig.activeAlarms()).toEqual([]);
});

test.each([
  [false, 48.73, ['station.position']],
  [true, 49, []],
])(
  'with usePosition %s, a station 30 km from its config goes on at %d°',
  async (usePosition, latitudeDeg, alarms) => {
    const rig = await withGnss({ usePosition });
    rig.signals('gps').set('latitudeDeg', 49);
    await rig.advance(35);
    expect(rig.station.alarms.list()[0].message).toMatch(/30\.0 km/);
    expect(rig.station.snapshot().station.latitudeDeg).toBe(latitudeDeg);
    await rig.restart();
    await rig.advance(35);
    expect(rig.station.snapshot().station.latitudeDeg).toBe(latitudeDeg);
    expect(rig.activeAlarms()).toEqual(alarms);
  },
);
