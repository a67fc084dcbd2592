import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, uplinkRig } from '../../rf/uplink.js';
import { emulated, online } from '../emulated.js';
import { onEmulator } from '../rotator/bench.js';

describe('a line that echoes', () => {
  const relay = (echoes) => {
    const bench = emulated('waveshare-io');
    bench.line.echoes = echoes;
    const close = () => bench.clock.settle(bench.device.set('relay1', true, { urgent: true }));
    return { ...bench, close };
  };

  it.each([0, 2000])(
    'never confirms a write to no unit, %i ms after it opened',
    async (afterMs) => {
      const { clock, wire, close } = relay(true);
      await clock.advance(afterMs);
      wire.tamper = () => undefined;
      for (let tries = 0; tries < 5; tries++) await expect(close()).rejects.toThrow('no answer');
    },
  );

  it.each([
    [true, 0],
    [true, 2000],
    [false, 0],
    [false, 2000],
  ])('(%s) confirms a write that is answered, %i ms after it opened', async (echoes, afterMs) => {
    const { clock, signals, bus, close } = relay(echoes);
    await clock.advance(afterMs);
    await close();
    await clock.advance(1000);
    expect([signals.get('relay1'), bus.echoes]).toEqual([true, echoes]);
  });

  it('is no longer taken to, once its adapter has been changed', async () => {
    const { clock, line, device, bus } = relay(true);
    await clock.advance(1000);
    line.echoes = false;
    await clock.advance(3000);
    expect([device.online, bus.echoes]).toEqual([true, false]);
  });

  it.each(['comtech', 'paradise', 'seven-byte-buc', 'e2v-stellar'])(
    'carries the mute of %s, and does not stand in for it',
    async (driver) => {
      const { clock, line, device, wire } = await online(
        driver,
        {},
        { signals: { startsOn: true } },
      );
      line.echoes = true;
      await clock.settle(device.amplifier.mute());
      expect(device.values.rfOn).toBe(false);
      wire.tamper = () => undefined;
      await expect(clock.settle(device.amplifier.mute())).rejects.toThrow();
    },
  );

  it.each(['easycomm2', 'gs232b', 'md01', 'rc2000', 'leadshine', 'delta-vfd'])(
    'never gives a set-point of %s for its position',
    async (driver) => {
      const { clock, line, device, readings, mount } = onEmulator(driver);
      line.echoes = true;
      // The adapter's latency puts the echo of a set-point into the time of the next query.
      line.delayMs.requests = 16;
      mount.az.setJammed(true);
      await clock.advance(3000);
      for (let count = 0; count < 20; count++) {
        await clock.settle(device.rotator.moveTo({ azDeg: 200, elDeg: 30 }));
        await clock.advance(700 + 37 * count);
      }
      const seen = readings.flatMap(({ azDeg }) => (azDeg === undefined ? [] : Math.round(azDeg)));
      expect([...new Set(seen)]).toEqual([100]);
    },
  );
});

it.each([
  ['delta-vfd', 10],
  ['md01', 299],
])('%s gets over %i ms of silence before each frame', async (driver, leastMs) => {
  const { clock, bus, device } = onEmulator(driver);
  const gaps = [];
  let busyUntilMs = -Infinity;
  bus.onData(() => (busyUntilMs = clock.monotonicMs()));
  bus.onWrite((bytes) => {
    gaps.push(clock.monotonicMs() - busyUntilMs);
    busyUntilMs = clock.monotonicMs() + bytes.length * bus.byteMs;
  });
  await clock.advance(3000);
  await clock.settle(device.rotator.moveTo({ azDeg: 110, elDeg: 35 }));
  await clock.advance(1000);
  await clock.settle(device.rotator.stop());
  await clock.advance(1000);
  expect(gaps.length).toBeGreaterThan(10);
  expect(Math.min(...gaps)).toBeGreaterThan(leastMs);
});

describe.each(['comtech', 'paradise', 'seven-byte-buc', 'e2v-stellar'])('%s', (driver) => {
  it('that answers in 400 ms keeps all its readings, though it misses a request', async () => {
    const { clock, device, wire } = emulated(
      driver,
      { timeoutMs: 600 },
      { signals: { startsOn: true } },
    );
    let answers = 0;
    wire.tamper = (bytes, reply) => ++answers % 23 === 0 || reply(bytes, 390);
    const lost = [];
    device.onStatus(() => device.online || lost.push(device.offlineReason));
    await clock.advance(15_000);
    device.onReading((readings) =>
      lost.push(
        ...Object.keys(readings).filter((name) => readings[name] === null && name !== 'carrierMHz'),
      ),
    );
    await clock.advance(120_000);
    expect([device.values.rfOn, lost]).toEqual([true, []]);
  });
});

it('keeps the carrier of an amplifier that answers in 400 ms', async () => {
  const plant = { devices: { 'hpa-a': { answerMs: 400 } } };
  const rig = await onAir([MINIMAL, { devices: { 'hpa-a': { timeoutMs: 600 } } }], { plant });
  const before = rig.rf.radiatedS;
  await rig.advance(60);
  expect(rig.rf.radiatedS - before).toBeCloseTo(60);
  expect(rig.activeAlarms()).toEqual([]);
});

it('mutes within 2 s over a half-open connection', async () => {
  const rig = await onAir([MINIMAL, { devices: { 'hpa-a': { port: 'tcp://127.0.0.1:4001' } } }]);
  rig.inject({ type: 'cable', device: 'hpa-a', state: 'half-open' });
  const startMs = rig.clock.monotonicMs();
  await rig.transmit(false);
  await rig.until(() => !rig.rf.radiating);
  expect(rig.clock.monotonicMs() - startMs).toBeLessThan(2000);
});

describe.each([1.4, 10])('a pause of the daemon for %f s', (durationS) => {
  const quiet = (rig) =>
    rig.journal.filter(
      ({ kind, subject }) => kind === 'alarm' && /offline|feedback|fault/.test(subject),
    );

  it.each([0, 0.03, 0.07])(
    'takes no device offline, and costs no carrier (+%f s)',
    async (laterS) => {
      const rig = await onAir([MINIMAL]);
      await rig.advance(laterS);
      const before = rig.rf.radiatedS;
      rig.inject({ type: 'pause', durationS });
      await rig.advance(30);
      expect(quiet(rig)).toEqual([]);
      expect(rig.rf.radiatedS - before).toBeCloseTo(30);
    },
  );

  it('costs no move', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    await rig.command({ type: 'point', antenna: 'dish', azDeg: 100, elDeg: 50 });
    await rig.advance(2);
    rig.inject({ type: 'pause', durationS });
    await rig.advance(durationS + 1);
    await rig.until(() => Math.abs(rig.antenna().azDeg - 100) < 0.1, 120);
    expect(quiet(rig)).toEqual([]);
  });
});
