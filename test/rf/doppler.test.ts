import { expect, it } from 'vitest';
import { shack } from '../schedule/support.js';

const withRadio = () =>
  shack({
    devices: { rig: { driver: 'rigctld' } },
    antenna: { radio: 'rig' },
    target: { downlinkMHz: 437, uplinkMHz: 145.9 },
  });

it('turns the sign at closest approach, the opposite way for the uplink, and tunes the radio', async () => {
  const rig = await withRadio();
  await rig.command({ type: 'track', antenna: 'yagi', target: 'first' });
  await rig.advance(5);
  expect(rig.signals('rig').get('receiveHz')).toBe(145_000_000);
  await rig.until(() => rig.antenna().phase === 'tracking', 1200);
  const rows = [];
  for (; rig.antenna().phase !== 'waiting'; await rig.advance(5)) {
    const now = rig.antenna();
    expect(Math.abs(rig.signals('rig').get('receiveHz') - now.downlinkHz)).toBeLessThan(60);
    expect(Math.abs(rig.signals('rig').get('transmitHz') - now.uplinkHz)).toBeLessThan(30);
    expect(now.uplinkDopplerHz / 145.9).toBeCloseTo(-now.downlinkDopplerHz / 437, 1);
    rows.push(now);
  }
  const nearest = rows.findIndex(
    ({ rangeKm }) => rangeKm === Math.min(...rows.map((row) => row.rangeKm)),
  );
  expect(rows.slice(0, nearest).every(({ downlinkDopplerHz }) => downlinkDopplerHz > 0)).toBe(true);
  expect(rows.slice(nearest + 1).every(({ downlinkDopplerHz }) => downlinkDopplerHz < 0)).toBe(
    true,
  );
  // 6.6 km/s along the line of sight is 9.6 kHz at 437 MHz.
  expect(rows[0].downlinkDopplerHz).toBeCloseTo(9600, -3);
  await rig.command({ type: 'stop', antenna: 'yagi' });
  await rig.advance(1);
  expect(rig.antenna()).toMatchObject({ downlinkHz: null, rangeKm: null });
});

it('refuses a radio that is none', async () => {
  await expect(shack({ antenna: { radio: 'rotor' } })).rejects.toThrow(
    'rotor (gs232b) is no radio',
  );
});
