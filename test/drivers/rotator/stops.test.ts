import { describe, expect, it } from 'vitest';
import { rotatorDrivers } from '../../../drivers/rotator/index.js';
import { ROTATOR_MODELS } from '../../../drivers/rotator/models.js';
import { separationDeg } from '../../../src/core/angles.js';
import { simRig } from '../../support/rig.js';

const ALL = [...rotatorDrivers.map(({ name }) => name), 'modbus-servo'];
const READING = ALL.filter((name) => name !== 'easycomm1');

/** A station of one rotator that rests at 100°, 30°. */
async function station(driver, { device = {}, options = {}, azimuth = {}, elevation = {} } = {}) {
  const az = { minDeg: 0, maxDeg: 360, speedDegS: driver === 'delta-vfd' ? 1 : 3, ...azimuth };
  const el = { minDeg: 0, maxDeg: 90, speedDegS: az.speedDegS, ...elevation };
  const rig = await simRig({
    version: 1,
    mode: 'manual',
    station: {
      station: { id: 'shack', latitudeDeg: 48, longitudeDeg: 21 },
      devices: { rotor: { driver, ...ROTATOR_MODELS.get(driver).gearing, ...device } },
      antennas: {
        dish: {
          rotator: 'rotor',
          beamwidthDeg: 10,
          azimuth: az,
          elevation: driver === 'rot1prog' ? { minDeg: 30, maxDeg: 30 } : el,
        },
      },
    },
    plant: {
      satellites: { bird: { orbit: 'geosynchronous', longitudeDeg: 20 } },
      antennas: { dish: { azimuth: { ...az, startDeg: 100 }, elevation: { ...el, startDeg: 30 } } },
      devices: { rotor: { options } },
    },
  });
  await rig.advance(2);
  const { mount } = rig.station.antennas.get('dish');
  return { rig, mount, az: rig.truth().mount.az, el: rig.truth().mount.el };
}

async function slewing(driver, setup, forS = 2) {
  const bench = await station(driver, setup);
  await bench.rig.command({ type: 'point', antenna: 'dish', azDeg: 300, elDeg: 30 });
  await bench.rig.advance(forS);
  expect(bench.az.motorRateDegS()).toBeGreaterThan(0);
  return bench;
}

/** The seconds from a stop until the motor rests. */
function secondsToRest({ rig, az }) {
  void rig.station.gate.submit(
    { type: 'stop', antenna: 'dish' },
    { channel: 'script', name: 'test', role: 'operator' },
  );
  return rig.until(() => az.motorRateDegS() === 0, 10);
}

describe.each(ALL)('a stop to %s', (driver) => {
  // At 600 baud the exchange under way, the lost stop and its repeat fill more than a second.
  const limitS = driver === 'rot2prog' ? 1.4 : 1;

  it.each([2, 2.13, 2.37])('is reached though noise takes it, %f s into a move', async (forS) => {
    const bench = await slewing(driver, {}, forS);
    bench.rig.inject({ type: 'lose', device: 'rotor', count: 1 });
    const took = await secondsToRest(bench);
    expect(took).toBeLessThanOrEqual(limitS);
    await bench.rig.advance(4);
    expect(bench.mount.status).toMatchObject({ fault: null, slips: 0 });
    expect(bench.rig.journal.filter(({ subject }) => subject === 'rotor.offline')).toEqual([]);
  });

  it('is not repeated once the axes rest', async () => {
    const bench = await slewing(driver);
    await secondsToRest(bench);
    await bench.rig.advance(4);
    const { rotator } = bench.rig.station.devices.get('rotor');
    let stops = 0;
    rotator.stop = async () => void stops++;
    await bench.rig.advance(5);
    expect(stops).toBe(0);
  });
});

describe.each(READING)('%s behind a serial server', (driver) => {
  it.each([0, 0.7])(
    'is stopped within 2 s, %f s after the connection went half open',
    async (afterS) => {
      const bench = await slewing(driver, { device: { port: 'tcp://127.0.0.1:4001' } });
      bench.rig.inject({ type: 'cable', device: 'rotor', state: 'half-open' });
      await bench.rig.advance(afterS);
      const took = await secondsToRest(bench);
      expect(took).toBeLessThanOrEqual(2);
    },
  );
});

it('raises an alarm while a controller that answers will not take a stop', async () => {
  const { rig, az } = await slewing('rotctld');
  const { rotator } = rig.station.antennas.get('dish').rotator;
  const { stop } = rotator;
  rotator.stop = () => Promise.reject(new Error('RPRT -9'));
  await rig.command({ type: 'stop', antenna: 'dish' });
  await rig.advance(3);
  const alarm = rig.station.alarms.list().find(({ id }) => id === 'dish.stop-failed');
  expect(alarm).toMatchObject({ active: true, message: expect.stringContaining('RPRT -9') });

  rotator.stop = stop;
  await rig.until(() => az.motorRateDegS() === 0, 2);
  await rig.until(() => !rig.activeAlarms().includes('dish.stop-failed'), 2);
});

it('sees a lost stop through at shutdown, when there are no more ticks', async () => {
  const { rig, mount, az } = await slewing('gs232b');
  mount.tick = () => undefined;
  rig.inject({ type: 'lose', device: 'rotor', count: 1 });
  await rig.clock.settle(mount.shutDown());
  expect(az.motorRateDegS()).toBe(0);
});

it.each([
  ['rotctld', {}, 1],
  ['rc2000', {}, 1],
  ['gs232b', { maxElDeg: 90 }, 20],
  ['easycomm2', {}, 30],
  ['md01', {}, 30],
])(
  'tells when %s will not follow a stream over 90° of elevation',
  async (driver, options, withinS) => {
    const { rig, mount, el } = await station(driver, { options, elevation: { maxDeg: 180 } });
    el.maxDeg = 90;
    const demand = { azDeg: 100, elDeg: 110, soon: { azDeg: 100, elDeg: 110 }, precise: false };
    const cancel = rig.station.onTick(() => mount.follow(demand, null));
    await rig.until(() => /elevation/.test(mount.status.limit), withinS);
    // Where the limit can be learnt, the mount turns round and reaches the direction from behind.
    for (let seconds = 0; seconds < 80; seconds++) {
      await rig.advance(1);
      const { arrived, axes, fault } = mount.status;
      expect([fault, arrived && separationDeg(axes, demand) > 5]).toEqual([null, false]);
    }
    expect(mount.status.arrived).toBe(mount.status.limit === null);
    cancel();
  },
);

describe('a controller that restarts when its port is opened', () => {
  const options = { dialect: 'satnogs', resetsOnOpen: true };

  it('is waited for, on a serial port', async () => {
    const { rig, mount } = await station('easycomm3', { options });
    await rig.until(() => mount.status.axes, 60);
    expect(rig.signals('rotor').get('resets')).toBe(1);
  });

  it('is given longer each time, behind a serial server', async () => {
    const device = { port: 'tcp://127.0.0.1:4001' };
    const { rig, mount } = await station('easycomm3', { options, device });
    await rig.until(() => mount.status.axes, 120);
    expect(rig.signals('rotor').get('resets')).toBeLessThanOrEqual(8);
  });
});

describe('K3NG as shipped, with the config that init writes', () => {
  const [minDeg, maxDeg, speedDegS] = ROTATOR_MODELS.get('k3ng').azimuth;
  const setup = {
    device: { reportsBearing: true },
    options: { dialect: 'k3ng', picksWrap: true },
    azimuth: { minDeg, maxDeg, speedDegS },
  };

  it('goes from any bearing to any other, on the wrap that was meant', async () => {
    const { rig, mount, az } = await station('gs232b', setup);
    az.maxDeg = 270;
    for (const azDeg of [10, 300, 185, 170, 260, 275, 100, 269, 0, 181]) {
      expect(await rig.command({ type: 'point', antenna: 'dish', azDeg, elDeg: 30 })).toMatchObject(
        { ok: true },
      );
      await rig.advance(1);
      await rig.until(
        () => (mount.status.arrived && !mount.status.moving) || mount.status.fault,
        100,
      );
      expect(mount.status).toMatchObject({ fault: null, slips: 0 });
      expect(Math.abs(az.trueDeg() - mount.status.axes.azDeg)).toBeLessThan(1.5);
      expect(Math.abs(((az.trueDeg() + 360) % 360) - azDeg) % 359).toBeLessThan(1.5);
    }
  });

  it.each([
    [1, 0],
    [2, 1],
    [3, 0],
    [4, 0],
  ])('takes a whole pass (seed %i) with %i unwindings', async (seed, unwindings) => {
    const rig = await simRig('amateur', {
      seed,
      station: {
        devices: { rotor: setup.device },
        antennas: { yagi: { azimuth: setup.azimuth, elevation: { maxDeg: 90 } } },
      },
      plant: {
        satellites: { bird: { maxElDeg: 50 } },
        devices: { rotor: { options: setup.options } },
        antennas: { yagi: { azimuth: { minDeg, maxDeg: 270, deadBandDeg: 3 } } },
      },
      score: { compareMotorStarts: false },
    });
    await rig.advance(1100);
    expect(rig.station.antennas.get('yagi').mount.status).toMatchObject({ fault: null, slips: 0 });
    expect(rig.metrics().unwindings).toBe(unwindings);
    // A pass that crosses both ends of the overlap does not fit the travel.
    if (unwindings === 0) expect(rig.metrics().peakErrorDeg).toBeLessThan(6);
  });
});
