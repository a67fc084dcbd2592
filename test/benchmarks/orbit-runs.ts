// The runs of the `orbits` benchmark. Each gives its figures, and where and when it ran.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { Rig } from '../../hil/bench/rig.js';
import { offsetBetween } from '../../src/core/angles.js';
import { isoTime } from '../../src/core/clock.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { createTarget } from '../../src/sky/create-target.js';
import { findPasses } from '../../src/sky/passes.js';
import { refracted } from '../../src/sky/refraction.js';

const HOUR_S = 3600;
const DAY_S = 86_400;

export const targetOf = (file, site) =>
  createTarget('truth', { elements: file }, { altitudeM: 100, ...site }, '.');

/** Each second's error in per cent of the beam, and whether the estimate is within two deviations. */
async function fly(keys, seed) {
  const scenario = loadScenario(keys, { seed });
  const clock = new SimClock(Date.parse(scenario.spec.start));
  const rig = new Rig(scenario, clock);
  const { controller } = rig.station.antennas.get('dish');
  const { target: told } = rig.station.targets.get('bird');
  const rows = [];
  rig.bench.onRow(({ timeS, target, errorHpbwPct, scored }) => {
    const { prediction, estimate, uncertaintyDeg } = controller.status;
    let honest = null;
    if (prediction && estimate && uncertaintyDeg !== null) {
      // The status may be a tick old, so each side is taken against the prediction of its own time.
      const look = told.lookAt(clock.utcMs());
      const truth = offsetBetween(told.apparent ? look : refracted(look), target);
      const believed = offsetBetween(prediction, estimate);
      const missDeg = Math.hypot(
        truth.crossElDeg - believed.crossElDeg,
        truth.elDeg - believed.elDeg,
      );
      honest = missDeg <= 2 * uncertaintyDeg;
    }
    if (scored) rows.push({ timeS, errorHpbwPct, honest });
  });
  await clock.settle(rig.start());
  await clock.advance(rig.bench.durationS * 1000);
  await clock.settle(rig.stop());
  return rows;
}

const between = (rows, fromS, toS) => rows.filter(({ timeS }) => timeS >= fromS && timeS < toS);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const rms = (rows) => Math.sqrt(mean(rows.map(({ errorHpbwPct }) => errorHpbwPct ** 2)));
const honestPct = (rows) =>
  100 * mean(rows.filter(({ honest }) => honest !== null).map(({ honest }) => Number(honest)));

/** The chosen site, or one by seed that sees the satellite between 15° and 70° up. */
function siteFor(file, { site }, random, utcMs) {
  if (site) return site;
  for (;;) {
    const drawn = { latitudeDeg: random.between(-60, 60), longitudeDeg: random.between(-180, 180) };
    const { elDeg } = targetOf(file, drawn).lookAt(utcMs);
    if (elDeg > 15 && elDeg < 70) return drawn;
  }
}

/** The teleport's dish on a file's satellite, of which it knows only a rough direction. */
function teleportOn(file, choices, learnS, coastS) {
  const random = new Random(choices.seed).fork(file.replace(/.*[\\/]/, ''));
  const [{ fromUtcMs, toUtcMs }] = targetOf(file, { latitudeDeg: 0, longitudeDeg: 0 }).spans;
  const spareS = (toUtcMs - fromUtcMs) / 1000 - learnS - coastS - 60;
  const afterS = Math.floor((choices.afterH ?? random.between(0, spareS) / HOUR_S) * HOUR_S);
  if (!(afterS >= 0 && afterS <= spareS)) throw new Error(`${file} ends before the run would`);
  const startUtcMs = fromUtcMs + 1000 * afterS;
  const site = siteFor(file, choices, random, startUtcMs);
  const look = targetOf(file, site).lookAt(startUtcMs);
  if (look.elDeg < 8) throw new Error(`${file} is too low from this site; give another --site`);
  const azimuth = { minDeg: Math.round(look.azDeg) - 90, maxDeg: Math.round(look.azDeg) + 90 };
  return {
    extends: 'teleport',
    mode: 'intelligent',
    start: isoTime(startUtcMs),
    durationS: learnS + coastS,
    station: { station: site, antennas: { dish: { azimuth } } },
    plant: { satellites: { bird: { orbit: 'file', file, startErrorHpbw: [0, 0.3] } } },
    score: { fromS: 0 },
    events: [{ atS: learnS, type: 'outage' }],
  };
}

const whereAndWhen = ({ start, station: { station } }) =>
  `${station.latitudeDeg.toFixed(1)},${station.longitudeDeg.toFixed(1)} from ${start}`;

export async function coast(file, choices) {
  const keys = teleportOn(file, choices, 2 * DAY_S, 3 * DAY_S);
  const rows = await fly(keys, choices.seed);
  const figures = {
    firstDay: rms(between(rows, 2 * DAY_S, 3 * DAY_S)),
    thirdDay: rms(between(rows, 4 * DAY_S, 5 * DAY_S)),
    honestLearning: honestPct(between(rows, 0, 2 * DAY_S)),
    honestCoasting: honestPct(between(rows, 2 * DAY_S, 5 * DAY_S)),
  };
  return { figures, note: whereAndWhen(keys) };
}

export async function young(file, choices) {
  const keys = teleportOn(file, choices, HOUR_S / 2, HOUR_S / 2);
  const rows = between(await fly(keys, choices.seed), HOUR_S / 2, HOUR_S);
  return { figures: { young: rms(rows), honestYoung: honestPct(rows) }, note: whereAndWhen(keys) };
}

/** The `leo` dish on a pass of 20° to 75°, with one of the first three element sets in `tleFile`. */
export async function stale({ file, tleFile }, choices) {
  const random = new Random(choices.seed);
  const site = choices.site ?? {
    latitudeDeg: random.between(-65, 65),
    longitudeDeg: random.between(-180, 180),
  };
  const truth = targetOf(file, site);
  const [{ fromUtcMs, toUtcMs }] = truth.spans;
  const passes = findPasses(
    truth,
    fromUtcMs + (choices.afterH ?? 0) * 3_600_000,
    toUtcMs,
    0,
  ).filter(
    (pass) => pass.maxElDeg > 20 && pass.maxElDeg < 75 && pass.aosUtcMs > fromUtcMs + 120_000,
  );
  const pass = passes[choices.afterH === undefined ? Math.floor(random.next() * passes.length) : 0];
  if (!pass) throw new Error(`${file} has no such pass at this site and time`);
  const sets = readFileSync(tleFile, 'utf8')
    .match(/^1 .*\r?\n2 .*$/gm)
    .slice(0, 3);
  const folder = mkdtempSync(join(tmpdir(), 'boresight-bench-'));
  try {
    const knownFile = join(folder, 'stale.tle');
    writeFileSync(knownFile, sets[choices.seed % sets.length]);
    const bird = { orbit: 'file', file, knownFile, levelAtRangeKm: 550 };
    const keys = {
      extends: 'leo',
      start: isoTime(Math.round(pass.aosUtcMs) - 120_000),
      station: { station: site },
      plant: { satellites: { bird } },
    };
    // The estimate is where the encoders will find the target. Only on a true mount is that the sky.
    const aligned = { ...keys.plant, antennas: { dish: { misalignment: { bySeedDeg: 0 } } } };
    const figures = {
      stale: rms(await fly(keys, choices.seed)),
      honestPass: honestPct(await fly({ ...keys, plant: aligned }, choices.seed)),
    };
    return { figures, note: `${whereAndWhen(keys)}, ${pass.maxElDeg.toFixed(0)}° high` };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
