import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rotatorDrivers } from '../../../drivers/rotator/index.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { simRig } from '../../support/rig.js';
import { emulate, neededOptions, onEmulator, onScript, spoiler } from './bench.js';

const ALL = rotatorDrivers.map(({ name }) => name);
const READING = ALL.filter((name) => name !== 'easycomm1');

describe.each(READING)('%s', (driver) => {
  it('goes to any set-point, to within its resolution', async () => {
    const { clock, device, mount } = onEmulator(driver);
    await clock.advance(2000);
    const angle = (min, max) => fc.double({ min, max, noNaN: true });
    const reaches = fc.asyncProperty(angle(90, 110), angle(20, 40), async (azDeg, elDeg) => {
      await clock.settle(device.rotator.moveTo({ azDeg, elDeg }));
      await clock.advance(30_000);
      const { resolutionDeg, hasElevation } = device.rotator.capabilities;
      expect(Math.abs(mount.az.trueDeg() - azDeg)).toBeLessThanOrEqual(resolutionDeg);
      if (!hasElevation) return;
      expect(Math.abs(mount.el.trueDeg() - elDeg)).toBeLessThanOrEqual(resolutionDeg);
    });
    await fc.assert(reaches, { numRuns: 4 });
  });

  // A TCP stream loses no bytes, and rotctld's bare numbers could not show it if it did.
  it.skipIf(driver === 'rotctld')('gives the true position or none on a bad line', async () => {
    const { clock, wire, readings } = onEmulator(driver);
    await clock.advance(2000);
    wire.spoil = spoiler(1, 0.15);
    await clock.advance(120_000);
    const believed = readings.filter(({ azDeg }) => azDeg != null);
    expect(believed.length).toBeGreaterThan(80);
    const wrong = ({ azDeg, elDeg = 30 }) => Math.hypot(azDeg - 100, elDeg - 30) > 0.02;
    expect(believed.filter(wrong)).toEqual([]);
  });

  it('has no position within 2 s of a cut cable, and comes back unaided', async () => {
    const { clock, line, device } = onEmulator(driver);
    await clock.advance(3000);
    line.setState('cut');
    await clock.advance(2000);
    expect([device.online, device.values.azDeg]).toEqual([false, null]);
    line.setState('connected');
    await clock.advance(5000);
    expect(device.values.azDeg).toBeCloseTo(100, 1);
  });

  it('gives a reading the time at which it was true', async () => {
    const { clock, device, mount, readings } = onEmulator(driver);
    await clock.advance(2000);
    mount.az.run(2);
    await clock.advance(1000);
    const lineDeg = (atMs) => 100 + (2 * (atMs - 2050)) / 1000;
    await clock.advance(5000);
    const { azDeg, atMs } = readings.findLast((reading) => reading.azDeg != null);
    const slackDeg = device.rotator.capabilities.resolutionDeg / 2 + 0.03;
    expect(Math.abs(azDeg - lineDeg(atMs))).toBeLessThan(slackDeg);
  });
});

it.each(ALL)('%s points a whole station, with no alarm', async (driver) => {
  const rig = await simRig('drift', {
    mode: 'manual',
    station: { devices: { rotor: { driver, ...neededOptions(driver) } } },
  });
  await rig.advance(2);
  const order = { type: 'point', antenna: 'dish', azDeg: 170, elDeg: 70 };
  expect(await rig.command(order)).toEqual({ ok: true });
  await rig.advance(60);
  expect(Math.abs(rig.truth().mount.az.trueDeg() - 170)).toBeLessThan(0.11);
  expect(rig.activeAlarms()).toEqual([]);
});

it.each(ALL)('the emulator of %s survives any bytes', (driver) => {
  const { emulator, mount } = emulate(driver, new SimClock(), () => undefined);
  fc.assert(
    fc.property(fc.uint8Array({ size: 'medium' }), (b) => emulator.receive(Buffer.from(b))),
  );
  expect(mount.az.trueDeg()).toBe(100);
});

describe('a controller without checksums', () => {
  it.each(['easycomm2', 'gs232b'])('%s is read through half a second of delay', async (driver) => {
    const { clock, wire, readings } = onEmulator(driver);
    wire.delayMs = 500;
    await clock.advance(10_000);
    expect(readings.length).toBeGreaterThan(12);
    expect(readings.filter(({ azDeg }) => azDeg !== 100)).toEqual([]);
  });

  it.each(['easycomm2', 'gs232b', 'rot2prog'])(
    '%s stays online through a lost answer',
    async (driver) => {
      const { clock, wire, readings } = onEmulator(driver);
      await clock.advance(1000);
      let replies = 0;
      wire.spoil = (bytes) => (replies++ % 10 === 0 ? Buffer.alloc(0) : bytes);
      await clock.advance(10_000);
      expect(readings.filter(({ azDeg }) => azDeg !== 100)).toEqual([]);
    },
  );

  it.each([300, 500, 700])(
    'is still read when its answers begin to take %i ms',
    async (delayMs) => {
      const { clock, wire, readings } = onEmulator('easycomm2');
      await clock.advance(2000);
      wire.delayMs = delayMs;
      await clock.advance(3000);
      readings.length = 0;
      await clock.advance(10_000);
      expect(readings.length).toBeGreaterThan(11);
      expect(readings.filter(({ azDeg }) => azDeg !== 100)).toEqual([]);
    },
  );

  it('is still read when its answers begin to trickle', async () => {
    const { clock, line, device, wire } = onEmulator('easycomm2');
    await clock.advance(2000);
    wire.spoil = (bytes) => {
      bytes.forEach((byte, at) => line.reply(Buffer.of(byte), 30 * at));
      return Buffer.alloc(0);
    };
    await clock.advance(5000);
    expect(device.values.azDeg).toBe(100);
  });

  it('gets the stop in place of a set-point that waits', async () => {
    const { clock, device, wire } = onEmulator('easycomm2');
    await clock.advance(1001);
    const move = device.rotator.moveTo({ azDeg: 200, elDeg: 10 }).catch(({ code }) => code);
    await clock.settle(device.rotator.stop());
    await clock.advance(1000);
    expect(await move).toBe('superseded');
    expect([...new Set(wire.sent.map(String))]).toEqual(['AZ EL \n', 'SA SE \n']);
  });

  it('shows an EasyComm alarm', async () => {
    const { clock, device } = onScript('easycomm2', () => 'ALhigh wind\nAZ1.0 EL2.0\n');
    await clock.advance(500);
    expect(device.values.lastAlarm).toBe('high wind');
  });

  it.each([
    ['bits', 0, ''],
    ['bits', 3, 'sensor error, jammed'],
    ['satnogs', 1, ''],
    ['satnogs', 12, 'over-temperature'],
  ])('reads error register coded as %s: %i', async (errors, code, words) => {
    const { clock, device, signals } = onEmulator('easycomm3', { errors });
    signals.set('error', code);
    await clock.advance(500);
    expect(device.values.driveFault).toBe(words);
  });
});

it('rotctld passes on a refusal, and reconnects rather than take a late answer', async () => {
  const { clock, device, wire, bus } = onEmulator('rotctld');
  await clock.advance(1000);
  const refused = clock.settle(device.rotator.moveTo({ azDeg: 500, elDeg: 0 }));
  await expect(refused).rejects.toMatchObject({ code: 'rejected' });
  const problems = [];
  bus.onState(() => problems.push(bus.problem));
  wire.delayMs = 1600;
  await clock.advance(2500);
  expect(problems).toEqual(['no answer', null]);
});

describe('rc2000', () => {
  it('says why it refuses', async () => {
    const { clock, device, signals } = onEmulator('rc2000');
    await clock.advance(1000);
    const move = (azDeg) => clock.settle(device.rotator.moveTo({ azDeg, elDeg: 30 }));
    await expect(move(500)).rejects.toThrow('its own limits');
    signals.set('remote', false);
    await clock.advance(2000);
    expect(device.offlineReason).toContain('remote control is off');
  });

  it('reports a jam and its alarm code', async () => {
    const { clock, device, signals } = onEmulator('rc2000');
    signals.set('jammed', true);
    signals.set('alarmCode', 0x12);
    await clock.advance(1000);
    expect(device.values).toMatchObject({
      driveFault: 'azimuth: jammed; elevation: jammed',
      alarmCode: 0x12,
    });
  });
});

describe('leadshine', () => {
  it('names an alarm, and resets it', async () => {
    const { clock, device, signals } = onEmulator('leadshine');
    signals.set('elevationAlarm', 2);
    await clock.advance(1000);
    expect(device.values.driveFault).toBe('elevation: overvoltage');
    await clock.settle(device.rotator.resetFault());
    await clock.advance(1000);
    expect(device.values.driveFault).toBe('');
  });

  it('does not trust the count of a drive that has not been homed', async () => {
    const { clock, device, signals } = onEmulator('leadshine');
    signals.set('azimuthHomed', false);
    await clock.advance(1000);
    expect(device.values.driveFault).toBe('azimuth: not homed since power-up');
  });

  it('counts below zero, and backwards', async () => {
    const azimuth = { address: 1, countsPerDeg: -1000, countAtZero: 50_000 };
    const { clock, device, mount } = onEmulator('leadshine', { azimuth });
    await clock.advance(1000);
    await clock.settle(device.rotator.moveTo({ azDeg: 105, elDeg: 30 }));
    await clock.advance(5000);
    expect([mount.az.trueDeg(), device.values.azDeg].map((deg) => deg.toFixed(3))).toEqual([
      '105.000',
      '105.000',
    ]);
  });
});

describe('delta-vfd', () => {
  async function slewing(options) {
    const bench = onEmulator('delta-vfd', options);
    await bench.clock.advance(2000);
    await bench.device.rotator.moveTo({ azDeg: 200, elDeg: 60 });
    await bench.clock.advance(2000);
    const rates = () => [bench.mount.az, bench.mount.el].map((axis) => axis.motorRateDegS());
    expect(rates()).toEqual([1, 1]);
    return { ...bench, rates };
  }

  it('leaves no motor running when the bus dies, and replays nothing', async () => {
    const { clock, line, device, rates } = await slewing();
    line.setState('cut');
    await clock.advance(2200);
    expect(rates()).toEqual([0, 0]);
    line.setState('connected');
    await clock.advance(5000);
    expect(device.values.driveFault).toContain('drive fault');
    await clock.settle(device.rotator.resetFault());
    await clock.advance(2000);
    expect([device.values.driveFault, ...rates()]).toEqual(['', 0, 0]);
  });

  it('stops both axes when one encoder falls silent', async () => {
    const { clock, signals, rates } = await slewing();
    signals.set('elevationEncoderDead', true);
    await clock.advance(800);
    expect(rates()).toEqual([0, 0]);
  });

  it('stops the other axis when one drive trips', async () => {
    const { clock, signals, rates } = await slewing();
    signals.set('azimuthFault', 7);
    await clock.advance(800);
    expect(rates()).toEqual([0, 0]);
  });

  it('stays stopped, wherever in its cycle the stop falls', async () => {
    for (let afterMs = 0; afterMs < 500; afterMs += 20) {
      const { clock, device, mount } = onEmulator('delta-vfd');
      await clock.advance(2000);
      await device.rotator.moveTo({ azDeg: 200, elDeg: 60 });
      await clock.advance(afterMs);
      await clock.settle(device.rotator.stop());
      const starts = mount.az.motorStarts() + mount.el.motorStarts();
      await clock.advance(2000);
      expect(mount.az.motorStarts() + mount.el.motorStarts()).toBe(starts);
      expect(mount.az.motorRateDegS() + mount.el.motorRateDegS()).toBe(0);
    }
  });

  it('will not drive an inverter whose time-out cannot be armed', async () => {
    const { clock, device, signals } = onEmulator('delta-vfd');
    signals.set('parametersLocked', true);
    await clock.advance(3000);
    expect(device.offlineReason).toContain('will not arm its time-out');
    await expect(device.rotator.moveTo({ azDeg: 1, elDeg: 1 })).rejects.toThrow('offline');
  });

  it('follows a moving set-point, with a motor that is wired in reverse', async () => {
    const azimuth = { ...neededOptions('delta-vfd').azimuth, reversed: true };
    const { clock, device, mount } = onEmulator('delta-vfd', { azimuth });
    await clock.advance(2000);
    await device.rotator.moveTo({ azDeg: 101, elDeg: 30, azRateDegS: 0.3 });
    await clock.advance(20_000);
    expect(mount.az.trueDeg()).toBeCloseTo(107, 1);
    expect([mount.az.motorStarts(), mount.el.motorStarts()]).toEqual([1, 0]);
  });
});
