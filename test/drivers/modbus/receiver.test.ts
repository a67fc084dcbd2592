import { describe, expect, it } from 'vitest';
import { SimClock } from '../../../src/core/sim-clock.js';
import { emulated } from '../emulated.js';
import { scriptedBeacon } from './plant.js';

function receiver(measure, options = {}, sampleMs = 100) {
  const clock = new SimClock();
  const beacon = scriptedBeacon(clock, measure, sampleMs);
  const bench = emulated('modbus-receiver', options, { clock, beacon });
  const seen = [];
  bench.device.onReading((readings, atMs) => seen.push({ ...readings, atMs }));
  return { ...bench, seen };
}

describe('the tracking receiver', () => {
  it('reports each sample once, with the time at which it was taken', async () => {
    const { clock, seen } = receiver((count) => ({ levelDbm: -count }), {}, 270);
    await clock.advance(5000);
    expect(seen.map(({ levelDbm }) => levelDbm)).toEqual(
      Array.from({ length: 18 }, (_, n) => -n - 1),
    );
    for (const { levelDbm, atMs } of seen) expect(Math.abs(atMs + 270 * levelDbm)).toBeLessThan(1);
  });

  it('never believes a sample that was frozen from the start', async () => {
    const { clock, device, seen } = receiver((count) => (count ? undefined : { levelDbm: -80 }));
    await clock.advance(5000);
    expect(seen.every(({ levelDbm }) => levelDbm === null)).toBe(true);
    expect(device.online).toBe(true);
    expect(device.values.fault).toBe('its samples have stopped');
  });

  it.each([
    [undefined, /stopped/],
    [{ levelDbm: NaN }, /not valid/],
    [{ levelDbm: 0, saturated: true }, /saturated/],
  ])('gives no level for %o', async (bad, words) => {
    const { clock, device } = receiver((count) => (count < 10 ? { levelDbm: -80 } : bad));
    await clock.advance(950);
    expect(device.values.levelDbm).toBe(-80);
    await clock.advance(500);
    expect(device.values).toMatchObject({ levelDbm: null, fault: expect.stringMatching(words) });
  });

  it.each([
    ['lobes-four', { lobeLeftDbm: -81, lobeRightDbm: -82, lobeUpDbm: -83.01, lobeDownDbm: -84 }],
    ['monopulse-amplitude', { deltaAz: -8, deltaEl: 0.00025 }],
    [
      'monopulse-phase',
      { phaseOuterAzDeg: 180, phaseOuterElDeg: -179.99, phaseInnerAzDeg: 1, phaseInnerElDeg: -2 },
    ],
  ])('reads the channels of %s', async (feed, channels) => {
    const { clock, device } = receiver(() => ({ levelDbm: -80, ...channels }), { feed });
    await clock.advance(500);
    expect(device.values).toMatchObject(channels);
  });

  it('gives null for a channel that is not fitted', async () => {
    const { clock, device } = receiver(() => ({ levelDbm: -80 }), { feed: 'monopulse-amplitude' });
    await clock.advance(500);
    expect(device.values).toMatchObject({ levelDbm: -80, deltaAz: null });
  });

  it('tunes within its range, and again after a reconnection', async () => {
    const { clock, device, signals, bus } = receiver(() => ({ levelDbm: -80 }));
    await clock.advance(500);
    await expect(device.receiver.tune(1)).rejects.toMatchObject({ code: 'out-of-range' });
    await clock.settle(device.receiver.tune(1451.815));
    signals.set('frequencyMHz', null);
    bus.reopen('test');
    await clock.advance(2000);
    expect(signals.get('frequencyMHz')).toBe(1451.815);
    expect(device.values.frequencyMHz).toBe(1451.815);
  });
});
