import { describe, expect, it, onTestFinished } from 'vitest';
import { createBench } from '../../../hil/bench/bench.js';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { createAlignment } from '../../../hil/plant/alignment.js';
import { airyGain, FIRST_NULL_HPBW } from '../../../hil/plant/pattern.js';
import { plantAntennaSchema } from '../../../hil/plant/spec.js';
import { createSunNoise } from '../../../hil/plant/sun.js';
import { applyOffset, offsetBetween, separationDeg } from '../../../src/core/angles.js';
import { Random } from '../../../src/core/random.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { toDb } from '../../../src/link/units.js';
import { createTarget } from '../../../src/sky/create-target.js';
import { refracted } from '../../../src/sky/refraction.js';

const HOUR_MS = 3_600_000;
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

function benchOf(name, choices = {}) {
  const scenario = loadScenario(name, choices);
  const bench = createBench(scenario, new SimClock(Date.parse(scenario.spec.start)));
  onTestFinished(() => bench.stop());
  return { bench, dish: bench.plant.antenna(bench.scoredAntennaId), clock: bench.clock };
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const spread = (values) => Math.sqrt(mean(values.map((v) => v * v)) - mean(values) ** 2);
const steps = (count, step) => Array.from({ length: count }, (_, index) => index * step);

function correlation(values, lag) {
  const centre = mean(values);
  const products = values.slice(lag).map((value, at) => (value - centre) * (values[at] - centre));
  return mean(products) / spread(values) ** 2;
}

/** The teleport's receiver, with the satellite held still this far from the beam. */
async function samplesAt(
  rightHpbw,
  upHpbw,
  { variant, seconds = 100, dish: given = {}, seed = 1 },
) {
  const beam = { azDeg: 180, elDeg: 30 };
  const bird = applyOffset(beam, { crossElDeg: rightHpbw * 0.2, elDeg: upHpbw * 0.2 });
  const still = { azimuth: { startDeg: 180 }, elevation: { startDeg: 30 }, windHpbwPct: 0 };
  const plant = {
    satellites: { bird: { orbit: 'drifting', ...bird } },
    antennas: { dish: { ...still, beamwidthDeg: 0.2, ...given } },
  };
  const { dish, clock } = benchOf('teleport', { variant, seed, overrides: { plant } });
  const samples = [];
  dish.beacon.onSample((sample) => samples.push(sample));
  await clock.advance(seconds * 1000);
  return (channel) => samples.map((sample) => sample[channel]);
}

describe('the beam', () => {
  it('is an Airy pattern', () => {
    expect(toDb(airyGain(0.5))).toBeCloseTo(-3.01, 2);
    expect(toDb(airyGain(0.1))).toBeCloseTo(-0.114, 2);
    expect(airyGain(FIRST_NULL_HPBW)).toBeLessThan(1e-9);
    expect(toDb(airyGain(1.589))).toBeCloseTo(-17.57, 1);
    // The sixth sidelobe lies where the series has given way to the expansion.
    expect(toDb(airyGain(21.117 / 3.23268))).toBeCloseTo(-35.7, 1);
  });

  it.each([
    [{ azOffsetDeg: 0.5 }, 90, 60, 0.25, 0],
    [{ elOffsetDeg: 0.5 }, 90, 60, 0, 0.5],
    [{ collimationDeg: 0.5 }, 90, 60, 0.5, 0],
    [{ skewDeg: 0.5 }, 90, 30, 0.25, 0],
    [{ sagDeg: 0.5 }, 90, 60, 0, -0.25],
    [{ tiltNorthDeg: 0.5 }, 0, 30, 0, -0.5],
    [{ tiltEastDeg: 0.5 }, 90, 30, 0, -0.5],
    [{ tiltEastDeg: 0.5 }, 0, 30, 0.25, 0],
  ])('is moved by %o', (misalignment, azDeg, elDeg, rightDeg, upDeg) => {
    const spec = plantAntennaSchema.parse({ misalignment }).misalignment;
    const beam = createAlignment(spec, new Random(1))(azDeg, elDeg, 0, 0);
    const offset = offsetBetween({ azDeg, elDeg }, beam);
    expect(offset.crossElDeg).toBeCloseTo(rightDeg, 2);
    expect(offset.elDeg).toBeCloseTo(upDeg, 2);
  });

  it('is blown about by 1 % of its width, unseen by the encoders', async () => {
    const { dish, clock } = benchOf('teleport');
    const errorsDeg = [];
    for (let second = 0; second < 4000; second++) {
      await clock.advance(1000);
      errorsDeg.push(dish.beam().elDeg - dish.mount.el.trueDeg());
    }
    expect(dish.beamwidthDeg).toBeCloseTo(0.199, 3);
    expect((100 * spread(errorsDeg)) / dish.beamwidthDeg).toBeCloseTo(1, 1);
    expect(correlation(errorsDeg, 2)).toBeCloseTo(1 / Math.E, 1);
  });

  it('sees the Sun by its G/T, less what of the disc it misses', () => {
    const sun = { fluxSfu: 250, frequencyMHz: 8200, gOverTDbK: 30 };
    const pointSource = (1000 * 250e-22 * 0.03656 ** 2) / (8 * Math.PI * 1.380649e-23);
    expect(createSunNoise({ ...sun, beamwidthDeg: 30 })(0) / pointSource).toBeCloseTo(1, 2);
    const x2 = Math.LN2 * (0.533 / 0.69) ** 2;
    const narrow = createSunNoise({ ...sun, beamwidthDeg: 0.69 });
    expect(narrow(0) / pointSource).toBeCloseTo((1 - Math.exp(-x2)) / x2, 1);
    expect(narrow(20)).toBe(0);
  });
});

describe('the receiver', () => {
  it('gives ten levels a second, with white noise and scintillation', async () => {
    const levels = (await samplesAt(0, 0, { seconds: 2000 }))('levelDbm');
    expect(levels.length).toBeCloseTo(20_000, -1);
    expect(mean(levels)).toBeCloseTo(-80, 1);
    expect(spread(levels)).toBeCloseTo(Math.hypot(0.2, 0.05), 1);
    expect(correlation(levels, 10)).toBeCloseTo(0.94 / Math.E, 1);
    const floor = (await samplesAt(FIRST_NULL_HPBW, 0, {}))('levelDbm');
    expect(mean(floor)).toBeCloseTo(-110, 1);
    expect(spread(floor)).toBeCloseTo(0.05, 2);
  });

  it('gives each sample out 100 ms late', async () => {
    const { bench, dish, clock } = benchOf('teleport');
    await clock.advance(1000);
    const levels = [];
    dish.beacon.onSample(({ levelDbm }) => levels.push(levelDbm));
    bench.inject({ type: 'outage' });
    await clock.advance(200);
    expect(levels.map((dbm) => dbm > -100)).toEqual([true, false]);
  });

  it('is stronger in the lobes that lean toward the satellite', async () => {
    const channel = await samplesAt(0.1, -0.05, { variant: 'sequential-lobing' });
    const lead = (a, b) => mean(channel(a)) - mean(channel(b));
    expect(lead('lobeRightDbm', 'lobeLeftDbm')).toBeCloseTo(48 * 0.25 * 0.1, 1);
    expect(lead('lobeUpDbm', 'lobeDownDbm')).toBeCloseTo(48 * 0.25 * -0.05, 1);
  });

  it('has monopulse channels of unknown gain and rotation, with 1 % of noise', async () => {
    const turnsDeg = [];
    for (const seed of SEEDS) {
      const channel = await samplesAt(0.1, 0, { variant: 'monopulse', seed });
      const [azGain, elGain] = ['deltaAz', 'deltaEl'].map((name) => spread(channel(name)) / 0.01);
      expect(Math.abs(2 * toDb(azGain))).toBeLessThan(2.6);
      const [right, up] = [mean(channel('deltaAz')) / azGain, mean(channel('deltaEl')) / elGain];
      expect(Math.hypot(right, up)).toBeCloseTo(0.1, 1);
      turnsDeg.push(Math.abs((Math.atan2(up, right) * 180) / Math.PI));
    }
    expect(Math.max(...turnsDeg)).toBeGreaterThan(15);
    expect(Math.max(...turnsDeg)).toBeLessThan(32);
  });

  it('wraps the outer phase, which the inner resolves', async () => {
    const dish = { receiver: { monopulseGainDb: 0, monopulseRotationDeg: 0 } };
    const channel = await samplesAt(0.7, 0, { variant: 'monopulse-phase', dish });
    expect(mean(channel('phaseOuterAzDeg'))).toBeCloseTo(0.7 * 360 - 360, 0);
    expect(mean(channel('phaseInnerAzDeg'))).toBeCloseTo(0.7 * 90, 0);
  });

  it('hears a neighbour too', () => {
    const twin = { orbit: 'beside', of: 'bird', crossElDeg: 0.001, levelDbm: -70 };
    const alone = benchOf('teleport').dish.beacon.carrierDbm();
    const both = benchOf('teleport', { overrides: { plant: { satellites: { twin } } } });
    expect(both.dish.beacon.carrierDbm() - alone).toBeCloseTo(toDb(11), 0);
  });
});

describe.each(SEEDS)('the sky of seed %i', (seed) => {
  it('has an inclined satellite that moves smoothly, near the direction that is known', () => {
    const { bench, dish } = benchOf('teleport', { seed });
    const { at } = dish.target;
    expect(separationDeg(at(0), bench.config.targets.bird)).toBeLessThan(0.3 * dish.beamwidthDeg);
    const minutes = steps(72 * 60, 60_000);
    const elevations = minutes.map((ms) => at(ms).elDeg);
    expect(Math.max(...elevations) - Math.min(...elevations)).toBeCloseTo(6.6, 0);
    expect(Math.max(...minutes.map((ms) => separationDeg(at(ms), at(ms + 60_000))))).toBeLessThan(
      0.016,
    );
    expect(separationDeg(at(0), at(86_164_091))).toBeLessThan(0.03);
  });

  it('manoeuvres after 30 hours, with no jump', () => {
    const [free, burnt] = ['teleport', 'teleport-manoeuvre'].map(
      (n) => benchOf(n, { seed }).dish.target,
    );
    const gapsDeg = steps(72 * 60, 60_000).map((ms) => separationDeg(free.at(ms), burnt.at(ms)));
    const burnMs = gapsDeg.findIndex((deg) => deg > 0) * 60_000;
    expect(burnMs / HOUR_MS).toBeGreaterThan(30);
    expect(burnMs / HOUR_MS).toBeLessThan(42.1);
    expect(
      Math.max(...gapsDeg.slice(1).map((deg, at) => Math.abs(deg - gapsDeg[at]))),
    ).toBeLessThan(0.0003);
    expect(gapsDeg[burnMs / 60_000 + 1436]).toBeCloseTo(0.055, 2);
    const swingDeg = ({ at }) =>
      Math.abs(at(burnMs + 6 * HOUR_MS).elDeg - at(burnMs + 18 * HOUR_MS).elDeg);
    expect(swingDeg(free) - swingDeg(burnt)).toBeCloseTo(0.11, 1);
  });

  it('has a pass as high as asked, and elements that are 1.5 s off', () => {
    const maxElDeg = 10 * seed + 5;
    const overrides = { plant: { satellites: { bird: { maxElDeg } } } };
    const { bench, dish } = benchOf('leo', { seed, overrides });
    const { at } = dish.target;
    expect(Math.max(...steps(bench.durationS * 2, 500).map((ms) => at(ms).elDeg))).toBeCloseTo(
      maxElDeg,
      0,
    );
    for (const ms of [120_000, bench.durationS * 1000]) expect(at(ms).elDeg).toBeCloseTo(0.55, 0);
    const known = createTarget('bird', bench.config.targets.bird, bench.config.station, '.');
    const middleMs = 60_000 + bench.durationS * 500;
    const missDeg = (byMs) =>
      separationDeg(
        at(middleMs),
        refracted(known.lookAt(bench.plant.startUtcMs + middleMs + byMs)),
      );
    expect(Math.min(missDeg(1500), missDeg(-1500))).toBeLessThan(missDeg(0) / 10);
    const axes = { azDeg: dish.mount.az.trueDeg(), elDeg: dish.mount.el.trueDeg() };
    expect(separationDeg(dish.beam(), axes)).toBeCloseTo(0.1, 3);
    expect(toDb(dish.target.powerMw({ elDeg: 20, rangeKm: 1100 }))).toBeCloseTo(-86.02, 2);
  });
});
