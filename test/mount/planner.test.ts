import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyOffset, wrap360 } from '../../src/core/angles.js';
import { mountOn, passOver, UPRIGHT, YAESU } from './harness.js';

/** Sweeps evenly in azimuth, 30° high in the middle. */
const sweep = (fromDeg, toDeg) => ({
  durationMs: 400_000,
  path: (ms) => ({
    azDeg: wrap360(fromDeg + ((toDeg - fromDeg) * ms) / 400_000),
    elDeg: 30 * Math.sin((Math.PI * ms) / 400_000),
  }),
});
const withAzimuth = (config, minDeg, maxDeg) => ({
  ...config,
  azimuth: { ...config.azimuth, minDeg, maxDeg },
});
const travelOf = (rows) =>
  rows.slice(1).reduce((sum, row, i) => sum + Math.abs(row.azDeg - rows[i].azDeg), 0);

describe('wrap', () => {
  it.each([
    [0, 450, 370],
    [-180, 180, 10],
    [-270, 270, 10],
    [180, 540, 370],
  ])(
    'takes 10° → north → 216° in one sweep on a mount of %d° to %d°',
    async (min, max, startDeg) => {
      const rig = await mountOn({
        config: withAzimuth(UPRIGHT, min, max),
        az: { startDeg: min + 90 },
      });
      const { plan, rows, worstDeg } = await rig.fly(sweep(10, -144));
      expect(plan).toMatchObject({ strategy: 'normal', gaps: [] });
      expect(plan.start.azDeg).toBeCloseTo(startDeg);
      expect(travelOf(rows)).toBeLessThan(155);
      expect(worstDeg).toBeLessThan(0.3);
    },
  );
});

describe('flip', () => {
  it('turns the dish over for 144° → north → 350°', async () => {
    const rig = await mountOn({ config: YAESU });
    const { plan, worstDeg } = await rig.fly(sweep(144, -10));
    expect(plan).toMatchObject({ strategy: 'flip', gaps: [], start: { azDeg: 324, elDeg: 180 } });
    expect(worstDeg).toBeLessThan(0.3);
  });

  it('announces the gap where it cannot, and waits at the limit with a wide beam', async () => {
    const rig = await mountOn({ beamwidthDeg: 30 });
    const { plan, rows, worstDeg } = await rig.fly(sweep(144, -10));
    expect(plan.gaps).toEqual([
      expect.objectContaining({ reason: expect.stringContaining('azimuth limit') }),
    ]);
    expect(travelOf(rows)).toBeLessThan(150);
    expect(worstDeg).toBeLessThan(10.5);
  });

  it('waits out a long spell just past the limit, where a wide beam still hears', async () => {
    const lingering = ({ path, durationMs }) => ({
      durationMs: 2 * durationMs,
      path: (ms) => path(Math.min(ms, durationMs - 1000)),
    });
    const wide = await mountOn({ beamwidthDeg: 30 });
    const { rows, worstDeg } = await wide.fly(lingering(sweep(144, -6)));
    expect(travelOf(rows)).toBeLessThan(150);
    expect(worstDeg).toBeLessThan(7);
    const narrow = await mountOn({ beamwidthDeg: 5 });
    const { plan } = await narrow.fly(lingering(sweep(144, -6)));
    expect(plan.gaps.at(-1).reason).toContain('unwind');
  });

  it('unwinds when that loses less of the pass than waiting', async () => {
    const rig = await mountOn({ config: withAzimuth(UPRIGHT, 0, 360) });
    const { plan, worstOutsideGapsDeg } = await rig.fly(sweep(80, -80));
    const [gap] = plan.gaps;
    expect(plan.gaps).toEqual([
      expect.objectContaining({ reason: expect.stringContaining('unwind') }),
    ]);
    expect(gap.toUtcMs - gap.fromUtcMs).toBeLessThan(65_000);
    expect(worstOutsideGapsDeg).toBeLessThan(2);
    expect(rig.status.fault).toBeNull();
  });
});

describe('zenith', () => {
  it.each([0, 95, 180, 260])(
    'goes over the top within 2°, culminating toward %d°',
    async (azDeg) => {
      const rig = await mountOn({ config: YAESU });
      const { plan, rows, worstDeg } = await rig.fly(passOver(azDeg, 89.8));
      expect(plan).toMatchObject({ strategy: 'over-the-top', gaps: [] });
      expect(worstDeg).toBeLessThan(0.5);
      expect(travelOf(rows)).toBeLessThan(10);
    },
  );

  it('keeps any overhead pass well inside a wide beam on 360° by 90°', async () => {
    const config = withAzimuth(UPRIGHT, 0, 360);
    for (const [azDeg, maxElDeg, clockwise] of [
      [0, 89.8, true],
      [0, 86, false],
      [73, 87, false],
      [88, 86, true],
      [92, 86, false],
      [285, 88, true],
    ]) {
      const rig = await mountOn({ config, beamwidthDeg: 30 });
      const { rows, worstDeg } = await rig.fly(passOver(azDeg, maxElDeg, clockwise));
      expect(worstDeg).toBeLessThan(10);
      expect(travelOf(rows)).toBeLessThan(270);
    }
  });

  it('turns early on a 90° mount, and reports the gap about culmination', async () => {
    const rig = await mountOn();
    const { plan, rows, worstDeg, worstOutsideGapsDeg } = await rig.fly(passOver(180, 89.8));
    const middleMs = (plan.fromUtcMs + plan.toUtcMs) / 2;
    expect(plan.gaps[0].reason).toContain('fast enough');
    expect(plan.gaps[0].fromUtcMs).toBeLessThan(middleMs);
    expect(plan.gaps.at(-1).toUtcMs).toBeGreaterThan(middleMs);
    expect(rows[rows.length >> 1].azDeg).toBeCloseTo(180, -1.3);
    expect(worstDeg).toBeLessThan(5);
    expect(worstOutsideGapsDeg).toBeLessThan(2);
  });
});

describe('limits', () => {
  it('keeps every set-point within 25° to 155°, whatever is asked', async () => {
    const config = { ...YAESU, elevation: { minDeg: 25, maxDeg: 155, speedDegS: 2.7 } };
    const rig = await mountOn({ config, capabilities: { resolutionDeg: 1 }, beamwidthDeg: 30 });
    const { plan } = await rig.fly(passOver(20, 60, false));
    const search = (ms) =>
      applyOffset({ azDeg: 200, elDeg: 26 }, { crossElDeg: 0, elDeg: 20 * Math.sin(ms / 9000) });
    rig.follow(search, { precise: true });
    await rig.advance(120);
    rig.everyTick = () => rig.mount.jog(0, 100);
    await rig.advance(80);
    rig.everyTick = () => rig.mount.goTo({ azDeg: 0, elDeg: 0 });
    await rig.advance(80);
    const elevations = rig.sent.map(({ elDeg }) => elDeg);
    expect([Math.min(...elevations), Math.max(...elevations)]).toEqual([25, 155]);
    expect(plan.gaps.map(({ reason }) => reason)).toEqual(
      Array(2).fill('the target is below the elevation limit'),
    );
    expect(rig.status).toMatchObject({
      fault: null,
      arrived: false,
      limit: expect.stringContaining('elevation.minDeg'),
    });
  });

  it('reports what the horizon mask hides', async () => {
    const horizon = [
      { azDeg: 100, elDeg: 0 },
      { azDeg: 101, elDeg: 40 },
      { azDeg: 120, elDeg: 40 },
      { azDeg: 121, elDeg: 0 },
    ];
    const { mount, clock } = await mountOn({ config: { ...UPRIGHT, horizon } });
    const aosMs = clock.utcMs() + 100_000;
    const { gaps } = mount.plan((ms) => sweep(60, 160).path(ms - aosMs), aosMs, aosMs + 399_000);
    expect(gaps.map(({ reason }) => reason)).toEqual(['the target is behind the horizon mask']);
    expect((gaps[0].fromUtcMs - aosMs) / 1000).toBeCloseTo(163, -0.5);
    expect((gaps[0].toUtcMs - aosMs) / 1000).toBeCloseTo(241, -0.5);
  });
});

it('stays within the travel of any mount, and on the target outside the gaps it announced', async () => {
  const whole = (min, max) => fc.integer({ min, max });
  const cases = fc.record({
    minDeg: whole(-270, 90),
    travelDeg: whole(120, 540),
    offsetDeg: whole(-180, 180),
    maxElDeg: fc.constantFrom(90, 180),
    pass: fc.tuple(whole(0, 359), fc.oneof(whole(5, 89), whole(80, 89)), fc.boolean()),
  });
  const holds = async ({ minDeg, travelDeg, offsetDeg, maxElDeg, pass }) => {
    const azimuth = { minDeg, maxDeg: minDeg + travelDeg, offsetDeg, speedDegS: 6.2 };
    const config = { azimuth, elevation: { maxDeg: maxElDeg, speedDegS: 2.7 } };
    const rig = await mountOn({ config, az: { startDeg: minDeg } });
    const { worstOutsideGapsDeg } = await rig.fly(passOver(...pass));
    expect(rig.sent.filter(({ azDeg }) => azDeg < minDeg || azDeg > azimuth.maxDeg)).toEqual([]);
    expect(rig.sent.filter(({ elDeg }) => elDeg < 0 || elDeg > maxElDeg)).toEqual([]);
    expect(worstOutsideGapsDeg).toBeLessThan(2.3);
    expect(rig.status.fault).toBeNull();
  };
  await fc.assert(fc.asyncProperty(cases, holds), {
    numRuns: 10,
    seed: 5,
  });
});
