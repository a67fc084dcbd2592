import { expect, it, vi } from 'vitest';
import { simRig } from '../support/rig.js';

it('warns of a Sun outage ahead, and distrusts the level while it lasts', async () => {
  const rig = await simRig('drift', {
    mode: 'manual',
    start: '2027-03-02T10:10:00Z',
    station: { targets: { astra: { geoLongitudeDeg: 19.2 } } },
  });
  const distrust = vi.spyOn(rig.station.antennas.get('dish').controller, 'distrustLevel');
  await rig.command({ type: 'track', antenna: 'dish', target: 'astra', mode: 'program' });
  await rig.advance(2);
  const { start, end } = rig.antenna().sunOutage;
  // A 4° beam and the Sun's own width, crossed at a quarter of a degree a minute.
  expect((Date.parse(end) - Date.parse(start)) / 60_000).toBeCloseTo(18.3, 0);
  expect(rig.activeAlarms()).not.toContain('dish.sun-outage');

  await rig.advance((Date.parse(start) - rig.clock.utcMs()) / 1000 - 60);
  expect(rig.activeAlarms()).toContain('dish.sun-outage');
  expect(distrust).not.toHaveBeenCalled();

  await rig.advance(62);
  expect(rig.antenna().sunOutage.active).toBe(true);
  expect(distrust).toHaveBeenLastCalledWith(expect.stringContaining('Sun outage'));

  await rig.advance(19 * 60);
  expect(distrust).toHaveBeenLastCalledWith(null);
  expect(rig.activeAlarms()).not.toContain('dish.sun-outage');
  expect(rig.antenna().sunOutage.start).toMatch(/^2027-03-03/);
});
