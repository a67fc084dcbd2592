import { describe, expect, it, onTestFinished } from 'vitest';
import { createBench } from '../../../hil/bench/bench.js';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { PlantAxis } from '../../../hil/plant/axis.js';
import { createPattern } from '../../../hil/plant/pattern.js';
import { readLevelSeries, readWindSeries } from '../../../hil/plant/recorded-series.js';
import { SteepScintillation } from '../../../hil/plant/scintillation.js';
import { Random } from '../../../src/core/random.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { refractionDeg } from '../../../src/sky/refraction.js';
import { scratchFolder } from '../../support/program.js';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const spread = (values) => Math.sqrt(mean(values.map((v) => v * v)) - mean(values) ** 2);

async function watch(clock, count, stepMs, look) {
  const seen = [];
  for (let step = 0; step < count; step++) {
    await clock.advance(stepMs);
    seen.push(look());
  }
  return seen;
}

function axisWith(setup) {
  const clock = new SimClock();
  const axis = new PlantAxis(clock, {
    minDeg: 0,
    maxDeg: 90,
    speedDegS: 2,
    startDeg: 10,
    ...setup,
  });
  return { clock, axis };
}

/** A 4° beam that stands on a still satellite, in still air unless `keys` say otherwise. */
function dishWith(keys, events = []) {
  const quiet = { scintillationDb: 0, ...keys, receiver: { noiseDb: 0, ...keys.receiver } };
  const bird = { driftDegMin: 0, startErrorHpbw: 0 };
  const overrides = { events, plant: { satellites: { bird }, antennas: { dish: quiet } } };
  const scenario = loadScenario('drift', { overrides });
  const bench = createBench(scenario, new SimClock(Date.parse(scenario.spec.start)));
  onTestFinished(() => bench.stop());
  return { bench, clock: bench.clock, dish: bench.plant.antenna('dish') };
}

function fileWith(content) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  return folder.write('weather.csv', content);
}

describe('a worn axis', () => {
  it('hides its backlash from a sensor on the motor', async () => {
    const { clock, axis } = axisWith({ backlashDeg: 0.4, sensorOn: 'motor' });
    axis.moveTo(12);
    await clock.advance(5000);
    expect(axis.encoderDeg()).toBeCloseTo(12, 8);
    expect(axis.trueDeg()).toBeCloseTo(11.8, 8);
  });

  it('runs fast, then slowly, and coasts past its set-point', async () => {
    const { clock, axis } = axisWith({ slowSpeedDegS: 0.2, coastS: 0.5 });
    axis.moveTo(16);
    const rates = await watch(clock, 8, 1000, () => axis.motorRateDegS());
    expect([rates[0], rates[3], rates[7]]).toEqual([2, 0.2, 0].map((r) => expect.closeTo(r, 6)));
    expect(axis.trueDeg()).toBeCloseTo(16 + (0.2 * 0.5) / 2, 3);
  });

  it('overshoots a small step by the given share, and settles on it', async () => {
    const { clock, axis } = axisWith({ overshootPct: 30 });
    axis.moveTo(10.1);
    const seen = await watch(clock, 800, 10, () => axis.trueDeg());
    expect(Math.max(...seen)).toBeCloseTo(10.13, 2);
    expect(seen.at(-1)).toBeCloseTo(10.1, 3);
  });

  it('is a servo or a relay drive, and not both', () => {
    expect(() => dishWith({ azimuth: { overshootPct: 20, coastS: 0.2 } })).toThrow(
      /is for a servo/,
    );
  });
});

describe('a worn antenna', () => {
  it('filters its level, and shows a change too large', async () => {
    const receiver = { filterS: 1, slopeErrorPct: 10, delayMs: 0, floorDbm: -200 };
    const { bench, clock, dish } = dishWith({ receiver });
    await clock.advance(1000);
    bench.inject({ type: 'fade', depthDb: 10, rampS: 0 });
    const seen = await watch(clock, 10, 1000, () => dish.beacon.latest().levelDbm);
    expect(Math.abs(seen[0] + 80 + 11 * (1 - 1 / Math.E))).toBeLessThan(0.3);
    expect(seen[9]).toBeCloseTo(-91, 2);
  });

  it('has an oval beam of the same area', () => {
    const pattern = createPattern(1.21, 90);
    expect(pattern(0.55, 0)).toBeCloseTo(0.5, 3);
    expect(pattern(0, 0.5 / 1.1)).toBeCloseTo(0.5, 3);
  });

  it('bends once a day, and under a steady wind with its gusts', async () => {
    const warm = dishWith({ thermalDriftHpbwPct: 10 });
    warm.dish.beacon.stop();
    const hours = await watch(warm.clock, 48, 1_800_000, () => warm.dish.errorDeg());
    expect(Math.max(...hours)).toBeCloseTo(0.4, 2);
    expect(Math.min(...hours)).toBeLessThan(0.03);

    const windy = dishWith({ steadyWindHpbwPct: 10 });
    windy.dish.beacon.stop();
    const errorsDeg = await watch(windy.clock, 2000, 2000, () => windy.dish.errorDeg());
    expect(mean(errorsDeg)).toBeCloseTo(0.4, 1);
    expect(spread(errorsDeg) / 0.4).toBeCloseTo(0.17, 1);
  });

  it('is noisier in rain', async () => {
    const { bench, clock, dish } = dishWith({ receiver: { noiseDb: 0.1, systemNoiseK: 150 } });
    const noiseDb = async () =>
      spread(await watch(clock, 1000, 100, () => dish.beacon.latest().levelDbm));
    expect(await noiseDb()).toBeCloseTo(0.1, 1);
    bench.inject({ type: 'fade', depthDb: 6, rampS: 0 });
    await clock.advance(1000);
    expect(await noiseDb()).toBeCloseTo(0.31, 1);
  });

  it('sees the satellite higher where the air bends more', () => {
    const { dish } = dishWith({ refractionErrorPct: 15 });
    expect(dish.errorDeg()).toBeCloseTo(0.15 * refractionDeg(34), 6);
  });
});

it('scintillation is flat to its corner, and then falls as f^(−8/3)', () => {
  const noise = new SteepScintillation(new Random(1), 0.1, 20);
  const values = Array.from({ length: 200_000 }, (_, step) => noise.at(20 * step));
  expect(spread(values)).toBeCloseTo(1, 1);
  const power = (hz) => {
    const length = Math.round(4 / hz / 0.02);
    const powers = [];
    for (let from = 0; from + length <= values.length; from += length) {
      let [re, im] = [0, 0];
      for (let i = 0; i < length; i++) {
        const windowed = values[from + i] * Math.sin((Math.PI * i) / length) ** 2;
        re += windowed * Math.cos((8 * Math.PI * i) / length);
        im += windowed * Math.sin((8 * Math.PI * i) / length);
      }
      powers.push((re * re + im * im) / length);
    }
    return mean(powers);
  };
  expect(Math.abs(Math.log10(power(2.5) / power(0.25)) + 8 / 3)).toBeLessThan(0.2);
  expect(power(0.04) / power(0.02)).toBeGreaterThan(0.55);
});

describe('recorded weather', () => {
  it('fades the beacon and bends the dish, and repeats', async () => {
    const file = fileWith('timeS,levelDbm,windMS\n0,-60,0\n10,-66,0\n20,-60,10\n30,-60,0\n');
    const { clock, dish } = dishWith({ recorded: { levelFile: file, windFile: file } });
    const seen = await watch(clock, 4, 10_000, () => [dish.fadeDb(), dish.errorDeg()]);
    const expected = [
      [6, 0],
      [0, 0.1],
      [0, 0],
      [6, 0],
    ];
    expect(seen).toEqual(expected.map((row) => row.map((value) => expect.closeTo(value, 4))));
  });

  it.each([
    [
      'Unix milliseconds',
      'timestamp,level\n1800000000000,-60\n1800000060000,-63.5\n1800000120000,-60\n',
    ],
    ['a row of units', 'time,level\nmin,dBm\n0,-60\n1,-63.5\n2,-60\n'],
    ['no header', '0 -60\n60 -63.5\n120 -60\n'],
    [
      'a title and decimal commas',
      'Beacon 2026\n\nTime (min);Level (dBm)\n0;-60\n1;-63,5\n2;-60\n',
    ],
    ['attenuation', 'attenuationDb,timeS\r\n0,0\r\n3.5,60\r\n,90\r\n0,120\r\n'],
    [
      'dates',
      'Date,Time,Level\n2026-03-01,23:59:00,-60\n2026-03-02,00:00:00,-63.5\n2026-03-02,00:01:00,-60\n',
    ],
  ])('reads levels with %s', (_, text) => {
    expect([30_000, 60_000].map(readLevelSeries(fileWith(text)))).toEqual([-1.75, -3.5]);
  });

  it('takes the unit of the wind from its heading', () => {
    const file = fileWith('time,wind direction,wind_km_h\n0,270,36\n10,270,36\n');
    expect(readWindSeries(file).at(0)).toBeCloseTo(10, 9);
  });

  it.each([
    ['time,level\n0,-60\n0,-61\n', /weather.csv:3: the time is not later/],
    ['time,level\n0,-60\n1,loud\n', /:3: the level is "loud"/],
    ['0,-60,5\n1,-60,5\n', /:1: it is not clear which cell is the level/],
    ['time,level A,level B\n0,1,2\n', /"level A" and "level B" could each be/],
    ['time,level\n01/02/2026 10:00,-60\n', /:2: the time is "01\/02\/2026 10:00"/],
    ['time,level\n46082.41667,-60\n46082.41678,-61\n', /spreadsheet's day numbers/],
    ['time,level\n0,-60\n', /two rows/],
  ])('refuses %j', (text, message) => {
    expect(() => readLevelSeries(fileWith(text))).toThrow(message);
  });
});
