import { describe, expect, it, onTestFinished } from 'vitest';
import { createBench } from '../../../hil/bench/bench.js';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { separationDeg, wrap180 } from '../../../src/core/angles.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { geoLook } from '../../../src/sky/geo.js';
import { refracted } from '../../../src/sky/refraction.js';
import { scratchFolder } from '../../support/program.js';

const STILL = { headingDeg: 0, pitchDeg: 0, rollDeg: 0, speedMS: 0, roll: [], pitch: [], yaw: [] };

/** The plant of `ship`, with no controller. */
function ship(plant = {}, keys = {}) {
  const clock = new SimClock(Date.parse('2027-01-10T00:00:00Z'));
  const overrides = { plant, events: [], score: { offAimDeg: null }, expect: null, ...keys };
  const bench = createBench(loadScenario('ship', { overrides }), clock);
  onTestFinished(() => bench.stop());
  bench.start();
  return { clock, bench, platform: bench.plant.platform, dish: bench.plant.antenna('dish') };
}

const dishAt = (azDeg, elDeg, keys = {}) => ({
  dish: {
    azimuth: { startDeg: azDeg },
    elevation: { startDeg: elDeg },
    scintillationDb: 0,
    ...keys,
  },
});

async function listen({ bench, clock }) {
  const heard = [];
  const data = (bytes) => heard.push({ atMs: clock.monotonicMs(), text: String(bytes) });
  await bench.wiring.transport('emulated-mru').open({ data, lost() {} });
  return heard;
}

describe("the plant's platform", () => {
  it.each([
    [{ headingDeg: 50 }, 90, 20, { azDeg: 140, elDeg: 20 }],
    [{ pitchDeg: 10 }, 0, 20, { azDeg: 0, elDeg: 30 }],
    [{ rollDeg: 10 }, -90, 20, { azDeg: 270, elDeg: 30 }],
    [{ headingDeg: 90, pitchDeg: 30, rollDeg: 45 }, 0, 0, { azDeg: 90, elDeg: 30 }],
  ])('carries the beam with %j', (attitude, azDeg, elDeg, inSky) => {
    const { dish } = ship({ platform: { ...STILL, ...attitude }, antennas: dishAt(azDeg, elDeg) });
    expect(separationDeg(dish.beam(), inSky)).toBeLessThan(1e-6);
    expect(separationDeg(dish.onDeck(inSky), { azDeg, elDeg })).toBeLessThan(1e-6);
  });

  it('turns a feed that looks over the bow clockwise, as port rises', () => {
    const { dish } = ship({ platform: { ...STILL, rollDeg: 12 }, antennas: dishAt(0, 0) });
    expect(dish.twistDeg()).toBeCloseTo(12, 6);
  });

  it("pitches and rolls as much, and as fast, as the research ship's log", () => {
    const { platform } = ship();
    const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
    const logged = Array.from({ length: 1200 }, (_, s) => platform.attitude(-1000 * s));
    const pitch = logged.map(({ pitchDeg }) => pitchDeg - 0.2);
    // Its two logs give 1.78° and 1.86°.
    expect(Math.abs(rms(pitch) - 1.82)).toBeLessThan(0.06);
    expect(rms(pitch.slice(1).map((deg, at) => deg - pitch[at]))).toBeCloseTo(1.5, 1);
    expect(rms(logged.map(({ rollDeg }) => rollDeg + 1.6))).toBeCloseTo(0.53, 1);
  });

  it('turns at its rate, runs along its course, and sees the satellite from there', async () => {
    const { bench, clock, platform, dish } = ship({ platform: { ...STILL, speedMS: 200 } });
    bench.inject({ type: 'turn', byDeg: 90, rateDegS: 6 });
    await clock.advance(8000);
    expect(platform.attitude().headingDeg - platform.attitude(1000).headingDeg).toBeCloseTo(6, 6);
    await clock.advance(92_000);
    const before = platform.position();
    await clock.advance(100_000);
    expect(platform.attitude().headingDeg).toBeCloseTo(90, 6);
    expect(platform.position().latitudeDeg).toBeCloseTo(before.latitudeDeg, 6);
    expect(platform.position().longitudeDeg - before.longitudeDeg).toBeCloseTo(0.233, 3);
    bench.inject({ type: 'park', latitudeDeg: 30, longitudeDeg: -80 });
    const there = refracted(geoLook({ latitudeDeg: 30, longitudeDeg: -80, altitudeM: 20 }, -55.5));
    expect(separationDeg(dish.targetDirection(), there)).toBeLessThan(0.05);
  });

  it('blocks the beacon behind a mast, wherever the bow points', () => {
    const loss = (azDeg) => {
      const antennas = dishAt(azDeg, 40, { obstructions: [{ fromAzDeg: 350, toAzDeg: 10 }] });
      const platform = { ...STILL, headingDeg: 333 - azDeg };
      return -80 - ship({ platform, antennas }).dish.beacon.carrierDbm();
    };
    expect(loss(10) - loss(20)).toBeCloseTo(6, 1);
    expect(loss(0) - loss(20)).toBeCloseTo(40, 1);
  });

  it('joins a recorded voyage by a spline, across north', async () => {
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    const swing = (s) => 5 * Math.sin((2 * Math.PI * s) / 8);
    const rows = Array.from({ length: 31 }, (_, s) => [
      s,
      10,
      20,
      (360 + swing(s)) % 360,
      1,
      swing(s),
    ]);
    const file = folder.write(
      'log.csv',
      ['t_s,lat_deg,lon_deg,heading_deg,roll_deg,pitch_deg', ...rows].join('\n'),
    );
    const { clock, platform } = ship({ platform: { ...STILL, file } }, { durationS: 30 });
    await clock.advance(12_400);
    expect(platform.attitude().pitchDeg).toBeCloseTo(swing(12.4), 2);
    expect(wrap180(platform.attitude().headingDeg)).toBeCloseTo(swing(12.4), 2);
    expect(platform.position()).toMatchObject({ latitudeDeg: expect.closeTo(10, 9) });
    expect(() => ship({ platform: { file } })).toThrow('it ends after 30 s');
  });

  it('lies as a parked station says, with no more said', () => {
    const parked = { headingDeg: 200, pitchDeg: 3, rollDeg: -2 };
    const station = { platform: { position: null, attitude: null, parked } };
    expect(ship({ platform: null }, { station }).platform.attitude()).toEqual(parked);
  });
});

describe("the plant's motion sensor", () => {
  const withSensor = (sensor, platform = {}) =>
    ship({
      platform: { ...STILL, ...platform },
      devices: { mru: { options: { sensor: { noiseDeg: 0, ...sensor } } } },
    });

  it('words each sentence', async () => {
    const sentences = ['psxn', 'pashr', 'prdid', 'hdt', 'ths'];
    const rig = withSensor({ sentences }, { headingDeg: 234.18, pitchDeg: 1, rollDeg: -2.82 });
    const heard = await listen(rig);
    await rig.clock.advance(90);
    expect(heard[0].text.replace(/\*../g, '').split('\r\n')).toEqual([
      '$PSXN,20,1,0,0,0',
      '$PSXN,23,-2.82,1.00,235.18,0.00',
      expect.stringMatching(/^\$PASHR,000000\.0\d,235.18,T,-2.82,1.00,0.00,.*,2,1$/),
      '$PRDID,1.00,-2.82,235.18',
      '$HEHDT,235.18,T',
      '$HETHS,235.18,A',
      '',
    ]);
    expect(heard[0].text).toContain('$PSXN,20,1,0,0,0*3A');
  });

  it('is as late as it is told to be, to the end of the sentence', async () => {
    const rig = withSensor({ delayMs: 200 }, { roll: [{ amplitudeDeg: 15, periodS: 8 }] });
    const heard = await listen(rig);
    await rig.clock.advance(900);
    expect(heard).toHaveLength(17);
    for (const { atMs, text } of heard) {
      const { rollDeg } = rig.platform.attitude(rig.clock.monotonicMs() - atMs + 200);
      expect(Number(/,23,([^,]+)/.exec(text)[1])).toBeCloseTo(rollDeg, 1);
    }
  });

  it('refuses a rate that its line cannot hold', () => {
    const station = { devices: { mru: { baud: 4800 } } };
    expect(() => ship({}, { station })).toThrow("raise the device's baud");
  });
});
