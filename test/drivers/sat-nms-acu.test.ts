import { createServer } from 'node:http';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { httpTransport } from '../../drivers/transport/http.js';
import { angleOf, parsePairs } from '../../drivers/acu/sat-nms/session.js';
import { statusOf } from '../../drivers/acu/sat-nms/status.js';
import { verifyDevice } from '../../drivers/conformance/index.js';
import { chooseDriver, DriverRun } from '../../hil/bench/driver-run.js';
import { systemClock } from '../../src/core/clock.js';
import { BoresightError } from '../../src/core/errors.js';
import { onEmulator } from './rotator/bench.js';

const LINE = { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1 };

async function acu(options = {}) {
  const bench = onEmulator('sat-nms-acu', options);
  await bench.clock.advance(6000);
  return bench;
}

async function steering() {
  const bench = await acu();
  bench.signals.set('trackingMode', 'ADAPTIVE');
  bench.signals.set('steerAzDeg', 200);
  await bench.clock.advance(6000);
  return bench;
}

describe('the sat-nms ACU', () => {
  it.each([{}, { address: 'B', polarisation: true }, { signedAzimuth: true }])(
    'conforms with %j',
    async (options) => {
      const { clock, device } = await acu(options);
      const results = await clock.settle(
        verifyDevice({ clock, device, allowed: ['motion'] }),
        600_000,
      );
      expect(results.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
    },
  );

  it('is only read while it steers itself, through a reconnection and a shutdown', async () => {
    const { clock, device, bus, signals, mount } = await steering();
    bus.reopen('test');
    await clock.advance(8000);
    expect(device.values).toMatchObject({ trackingMode: 'ADAPTIVE', moving: true, driveFault: '' });
    expect(Math.abs(device.values.azDeg - mount.az.trueDeg())).toBeLessThan(1.5);
    await device.stop();
    await clock.advance(1000);
    expect(signals.get('writes')).toBe(0);
  });

  it('stops its own tracking too, and stays stopped', async () => {
    const { clock, device, signals, mount } = await steering();
    const fromDeg = mount.az.trueDeg();
    await clock.settle(device.rotator.stop());
    await clock.advance(10_000);
    expect([signals.get('trackingMode'), mount.az.motorRateDegS()]).toEqual(['OFF', 0]);
    expect(mount.az.trueDeg() - fromDeg).toBeLessThan(0.5);
  });

  it('takes the antenna from its own tracking when it is driven', async () => {
    const { clock, device, mount } = await steering();
    await clock.settle(device.rotator.moveTo({ azDeg: 95, elDeg: 35 }));
    await clock.advance(30_000);
    expect([mount.az.trueDeg(), mount.el.trueDeg()]).toEqual([95, 35]);
  });

  it('refuses a target that it would limit, or has limited', async () => {
    const { clock, device, signals } = await acu();
    const move = (azDeg, elDeg) => clock.settle(device.rotator.moveTo({ azDeg, elDeg }));
    await expect(move(500, 30)).rejects.toThrow(/limits azimuth to 0 to 450/);
    expect(signals.get('writes')).toBe(0);
    await expect(move(100, -5)).rejects.toThrow(/limited elevation to 0/);
  });

  it('counts a signed azimuth from 0 to 360', async () => {
    const { clock, device, wire } = await acu({ signedAzimuth: true });
    await clock.settle(device.rotator.moveTo({ azDeg: 190, elDeg: 30 }));
    await clock.advance(60_000);
    expect(wire.sent.map(String)).toContain('atar=-170.000\r');
    expect(device.values.azDeg).toBe(190);
  });

  it('puts its bits into words', () => {
    expect(statusOf({ ibit: '00084905', obit: '02000000' }, false)).toEqual({
      driveFault: 'emergency stop, elevation motor fault',
      limitSwitches: 'azimuth high',
      moving: true,
      beaconLow: false,
      summaryFault: true,
      trackingFault: false,
    });
  });

  it('makes an angle, nothing or an error in words of any page', () => {
    const pieces = ['apos=', 'ibit=', '&', '12', '.5', '-', 'FFFF', '\n', '=', '\xff'];
    const property = fc.property(fc.array(fc.constantFrom(...pieces)), (parts) => {
      const values = parsePairs(Buffer.from(`apos=${parts.join('')}&\n`, 'latin1')) ?? {};
      expect(Object.values(statusOf(values, true))).not.toContain(NaN);
      try {
        expect(Math.abs(angleOf('apos', values.apos))).toBeLessThan(10_000);
      } catch (error) {
        expect(error).toBeInstanceOf(BoresightError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('is read and driven through a web server that closes after each page', async () => {
    const paths = [];
    const server = createServer(({ url }, response) => {
      paths.push(url);
      const page = url.startsWith('/point')
        ? 'apos=167.335&epos=43.412&ibit=00000000&'
        : url.slice(5);
      response
        .setHeader('connection', 'close')
        .end(page.replace('tmod=?', 'tmod=OFF').replace(/\w+=\?/, '?UNKNOWN'));
    });
    await new Promise((done) => server.listen(0, '127.0.0.1', done));
    const transport = httpTransport(`http://127.0.0.1:${server.address().port}`, LINE);
    const run = new DriverRun(
      chooseDriver('sat-nms-acu', { timeoutMs: 5000 }),
      transport,
      systemClock,
    );
    onTestFinished(() => run.stop().then(() => server.close()));
    run.start();
    await expect
      .poll(() => run.device.values, { timeout: 20_000 })
      .toMatchObject({ azDeg: 167.335, elDeg: 43.412 });
    await run.device.rotator.moveTo({ azDeg: 170, elDeg: 40 });
    expect(paths).toEqual(
      expect.arrayContaining(['/point?fmt=txt', '/rmt?atar=170.000', '/rmt?etar=40.000']),
    );
    expect(() => httpTransport('http://acu/rmt', LINE)).toThrow(/write http:\/\/HOST/);
  });
});
