import { expect, test } from 'vitest';
import { verifyDevice } from '../../../drivers/conformance/index.js';
import { simRig } from '../../support/rig.js';
import { BASE, polled, profileFile } from './support.js';

const at = (arc, keys = {}) => ({ oid: `${BASE}.${arc}.0`, ...keys });
const flag = { whenTrue: 1, whenFalse: 2 };
const angle = (arc, max) => at(arc, { scale: 0.01, access: 'write', min: 0, max });

async function failedChecks(device, clock) {
  const bench = { device, clock, allowed: ['motion', 'settings', 'rf'] };
  const checks = await clock.settle(verifyDevice(bench), 600_000);
  expect(checks.filter(({ outcome }) => outcome === 'passed').length).toBeGreaterThan(3);
  return checks.filter(({ outcome }) => outcome === 'failed');
}

test('the Newtec profile is a modem that conforms', async () => {
  const { device, clock, signals } = await polled({ profile: 'newtec-modem' });
  expect(await failedChecks(device, clock)).toEqual([]);
  await clock.settle(device.modem.carrierOn());
  expect(signals.get('carrierOn')).toBe(true);
  await clock.settle(device.modem.carrierOff());
  expect([signals.get('carrierOn'), device.values.carrierOn]).toEqual([false, false]);
});

test('a station whose rotator, receiver and amplifier speak SNMP tracks, transmits and mutes', async () => {
  const device = (points, roles, pollMs) => ({
    driver: 'snmp',
    profile: profileFile(points, { roles, pollMs }),
  });
  const rotor = device(
    {
      azDeg: at(1, { scale: 0.01 }),
      elDeg: at(2, { scale: 0.01 }),
      azTarget: angle(3, 450),
      elTarget: angle(4, 90),
      halt: at(5, { ...flag, access: 'write' }),
    },
    {
      rotator: {
        azSetDeg: 'azTarget',
        elSetDeg: 'elTarget',
        stop: { halt: true },
        resolutionDeg: 0.01,
      },
    },
    200,
  );
  const beacon = device(
    { levelDbm: at(1, { scale: 0.01, unknown: -32768 }) },
    { receiver: {} },
    100,
  );
  const hpa = device({ rfOn: at(1, { ...flag, access: 'read-write' }) }, { amplifier: {} }, 500);
  const chains = { uplink: { antenna: 'dish', amplifier: 'hpa', maxPointingErrorDeg: 1.5 } };
  const rig = await simRig('drift', { station: { devices: { rotor, beacon, hpa }, chains } });
  await rig.until(() => rig.antenna().phase === 'tracking');
  await rig.advance(60);
  expect(await rig.command({ type: 'transmit', chain: 'uplink', on: true })).toMatchObject({
    ok: true,
  });
  await rig.until(() => rig.signals('hpa').get('radiating') === true, 60);
  await rig.command({ type: 'stow', antenna: 'dish' });
  expect(rig.signals('hpa').get('radiating')).toBe(false);
  expect(await failedChecks(rig.station.devices.get('hpa'), rig.clock)).toEqual([]);
});
