import fc from 'fast-check';
import { expect, it } from 'vitest';
import { threadAnalyser } from '../../../drivers/receiver/rtl-tcp/analyser.js';
import { CarrierMeter } from '../../../drivers/receiver/rtl-tcp/carrier-meter.js';
import { encodeSettings, SampleStream } from '../../../drivers/receiver/rtl-tcp/codec.js';
import { silentLog } from '../../../src/core/log.js';
import { Random } from '../../../src/core/random.js';
import { simRig } from '../../support/rig.js';
import { bytesOf, hex, onEmulator } from '../rotator/bench.js';

const RATE_HZ = 256_000;
const OPTIONS = { sampleRateHz: RATE_HZ, frequencyMHz: 1200 };

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const column = (readings, name) => readings.map((reading) => reading[name]);

/** 100 ms of tones, given as [offset in Hz, amplitude in counts], in noise of 5 counts. */
function block(...tones) {
  const random = new Random(1);
  const samples = Uint8ClampedArray.from({ length: RATE_HZ / 5 }, (_, i) => {
    const wave = i % 2 ? Math.sin : Math.cos;
    const at = (hz) => wave((2 * Math.PI * hz * (i >> 1)) / RATE_HZ);
    return tones.reduce((sum, [hz, size]) => sum + size * at(hz), 127.5 + 5 * random.gaussian());
  });
  return { iq: new Uint8Array(samples.buffer), lowHz: -100e3, highHz: 100e3 };
}

it('encodes commands, past 2^31 Hz and below zero too', () => {
  expect(encodeSettings({ frequencyHz: 1200e6 })).toEqual(hex('01 47 86 8c 00'));
  expect(encodeSettings({ frequencyHz: 2200e6, correctionPpm: -1 })).toEqual(
    hex('01 83215600 05 ffffffff'),
  );
});

it('keeps I and Q apart however the stream is cut', () => {
  const bytes = Buffer.concat([bytesOf('RTL0\0\0\0\x05\0\0\0\x1d'), bytesOf('IQ'.repeat(32))]);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 80 }), (size) => {
      const blocks = [];
      const stream = new SampleStream(10, (iq) => blocks.push(String(Buffer.from(iq))));
      for (let at = 0; at < bytes.length; at += size) stream.push(bytes.subarray(at, at + size));
      expect(blocks).toEqual(Array(6).fill('IQIQIQIQIQ'));
    }),
  );
});

it.each([-70_000, 20_000, 20_060, 20_125])('measures a tone at %i Hz as theory has it', (hz) => {
  const { levelDbfs, cn0DbHz, offsetHz } = new CarrierMeter(RATE_HZ).measure(block([hz, 12.75]));
  expect(Math.abs(levelDbfs + 20)).toBeLessThan(0.1);
  expect(Math.abs(cn0DbHz - 10 * Math.log10((12.75 ** 2 * RATE_HZ) / 50))).toBeLessThan(0.3);
  expect(Math.abs(offsetHz - hz)).toBeLessThan(5);
});

it('takes neither noise, nor the centre spike, nor a tone outside the search for a carrier', () => {
  const meter = new CarrierMeter(RATE_HZ);
  expect(meter.measure(block([0, 10], [110e3, 10])).offsetHz).toBeNull();
  const flat = meter.measure({ ...block(), iq: new Uint8Array(RATE_HZ / 5).fill(127) });
  expect([flat.offsetHz, Number.isFinite(flat.levelDbfs)]).toEqual([null, true]);
});

it('stays with its carrier when a slightly stronger one appears', () => {
  const meter = new CarrierMeter(RATE_HZ);
  meter.measure(block([20e3, 5]));
  expect(meter.measure(block([20.5e3, 5], [-40e3, 7])).offsetHz).toBeCloseTo(20.5e3, -2);
  expect(meter.measure(block([21e3, 5], [-40e3, 20])).offsetHz).toBeCloseTo(-40e3, -2);
});

it('measures in a thread, and drops blocks rather than queue them', async () => {
  const analyser = threadAnalyser(RATE_HZ, silentLog);
  const { iq, ...band } = block([20e3, 5]);
  const results = [];
  const taken = Array.from({ length: 6 }, () =>
    analyser.analyse({ ...band, iq: iq.slice() }, (result) => results.push(result)),
  );
  expect(taken).toEqual([true, true, true, true, false, false]);
  await expect.poll(() => results.length, { timeout: 30_000 }).toBe(4);
  expect(results[3].offsetHz).toBeCloseTo(20e3, -2);
  await analyser.close();
});

it('follows a drifting beacon at 40 dBHz, and reports losing it', async () => {
  const settings = { beaconOffsetHz: 20_000, driftHzS: 1000 };
  const { clock, device, beacon, signals, readings } = onEmulator('rtl-tcp', OPTIONS, settings);
  await clock.advance(10_000);
  expect(signals.get('manualGain')).toBe(1);
  const levels = column(readings, 'levelDbm');
  expect(Math.abs(mean(levels) + 80)).toBeLessThan(0.1);
  // Theory allows no less than 0.19 dB in 100 ms.
  expect(Math.sqrt(mean(levels.map((level) => (level + 80) ** 2)))).toBeLessThan(0.26);
  expect(Math.abs(mean(column(readings, 'cn0DbHz')) - 40)).toBeLessThan(0.3);
  expect(Math.abs(device.values.carrierOffsetHz - 30_000)).toBeLessThan(200);

  beacon.levelDbm = -140;
  await clock.advance(500);
  expect(device.values.cn0DbHz).toBeNull();
  expect(device.values.levelDbm).toBeLessThan(-92);
  beacon.levelDbm = -30;
  await clock.advance(500);
  expect(device.values).toMatchObject({ overloaded: true, levelDbm: null });
});

it('tunes, and tunes again after it has been away', async () => {
  const { clock, line, device, signals } = onEmulator('rtl-tcp', OPTIONS, { beaconMHz: 1450 });
  await clock.advance(1500);
  expect(device.values.cn0DbHz).toBeNull();
  await clock.settle(device.receiver.tune(1450));
  line.setState('unplugged');
  await clock.advance(1000);
  signals.set('centreHz', 100e6);
  line.setState('connected');
  await clock.advance(3000);
  expect(device.values.cn0DbHz).toBeGreaterThan(38);
});

it('gives each level the time of its samples, though they come in bursts', async () => {
  const options = { ...OPTIONS, sampleRateHz: 250_000 };
  const { clock, beacon, readings } = onEmulator('rtl-tcp', options, { burstBytes: 262_144 });
  await clock.advance(3000);
  const changes = [];
  for (let step = 1; step <= 8; step++) {
    changes.push(clock.monotonicMs());
    beacon.levelDbm = step % 2 ? -70 : -80;
    await clock.advance(640);
  }
  await clock.advance(600);
  expect(readings.filter(({ levelDbm }) => levelDbm === null)).toEqual([]);
  const levels = readings.filter(({ atMs }) => atMs > 3000);
  expect(levels.length).toBeGreaterThan(50);
  for (const { levelDbm, atMs } of levels) {
    if (changes.some((changeMs) => atMs > changeMs - 40 && atMs < changeMs + 140)) continue;
    const steps = changes.filter((changeMs) => changeMs < atMs).length;
    expect(Math.abs(levelDbm - (steps % 2 ? -70 : -80))).toBeLessThan(1);
  }
});

it('step-tracks through it at 40 dBHz', async () => {
  const rig = await simRig('drift', {
    station: {
      devices: { beacon: { driver: 'rtl-tcp', ...OPTIONS } },
      antennas: { dish: { lockThresholdDbm: -90 } },
    },
    plant: { devices: { beacon: { options: { beaconOffsetHz: 15_000, driftHzS: 50 } } } },
    score: { fromS: 120 },
  });
  await rig.advance(240);
  expect(rig.antenna()).toMatchObject({ mode: 'step', phase: 'tracking', locked: true });
  expect(Math.abs(rig.station.snapshot().devices.beacon.cn0DbHz - 40)).toBeLessThan(2);
  expect(rig.metrics().rmsErrorHpbwPct).toBeLessThan(15);
});
