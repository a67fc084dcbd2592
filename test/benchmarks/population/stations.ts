// Stations drawn by seed, for the population benchmark. Each is the keys of a scenario.
import { cosDeg, DEG_PER_RAD } from '../../../src/core/angles.js';
import { Random } from '../../../src/core/random.js';

const SERVO = { driver: 'modbus-servo', beamDeg: [0.15, 1.5], stepDeg: 0.001 };
const ROTATORS = [
  { driver: 'easycomm2', beamDeg: [1.5, 8], stepDeg: 0.1, speedDegS: [0.5, 6] },
  { driver: 'rot2prog', beamDeg: [5, 12], stepDeg: 0.5, speedDegS: [1.5, 6] },
  { driver: 'gs232b', beamDeg: [12, 30], stepDeg: 1, speedDegS: [2, 6] },
];
const EARTH_OVER_ORBIT = 0.1513;

/** Evenly in the logarithm. */
const size = (random, min, max) => Math.exp(random.between(Math.log(min), Math.log(max)));
const oneOf = (random, choices) => choices[Math.floor(random.next() * choices.length)];

function lowestElDeg(latitudeDeg, eastDeg, inclinationDeg) {
  const cosine = cosDeg(latitudeDeg + inclinationDeg) * cosDeg(eastDeg);
  return DEG_PER_RAD * Math.atan2(cosine - EARTH_OVER_ORBIT, Math.sqrt(1 - cosine ** 2));
}

function drawPlain(random) {
  const drive = random.next() < 0.5 ? SERVO : oneOf(random, ROTATORS);
  const beamDeg = size(random, ...drive.beamDeg);
  const speedDegS = size(random, ...(drive.speedDegS ?? [beamDeg / 3, 2 * beamDeg]));
  const mode = oneOf(random, ['intelligent', 'intelligent', 'step', 'conical']);
  const trueBeamDeg = beamDeg * size(random, 0.8, 1.3);
  const isRelay = random.next() < 0.4;
  const isNoisy = random.next() < 0.3;
  const drawAxis = () => ({
    speedDegS: speedDegS * size(random, 0.7, 1.1),
    encoderStepDeg: drive.stepDeg,
    backlashDeg: trueBeamDeg * size(random, 0.01, 0.15),
    ...(isRelay && { deadBandDeg: trueBeamDeg * size(random, 0.03, 0.15) }),
    ...(isNoisy && { sensorNoiseDeg: drive.stepDeg * size(random, 0.2, 1) }),
  });
  const latitudeDeg = random.between(25, 60);
  const eastDeg = random.between(-30, 30);
  const inclinationDeg = size(random, 0.5, 10);
  // A direction under the horizon is refused, so nobody would start from one.
  const worstStartHpbw = Math.min(
    1,
    lowestElDeg(latitudeDeg, eastDeg, inclinationDeg) / trueBeamDeg,
  );
  const sampleMs = Math.round(size(random, 100, 1000));
  return {
    mode,
    durationS: 7200,
    score: { fromS: 3600 },
    station: {
      station: { id: 'drawn', latitudeDeg, longitudeDeg: 10, altitudeM: 200 },
      devices: { rotor: { driver: drive.driver }, beacon: { driver: 'level-line' } },
      antennas: {
        dish: {
          rotator: 'rotor',
          receiver: 'beacon',
          beamwidthDeg: beamDeg,
          lockThresholdDbm: -100,
          azimuth: { speedDegS },
          elevation: { speedDegS },
        },
      },
    },
    plant: {
      satellites: {
        bird: {
          orbit: 'geosynchronous',
          longitudeDeg: 10 + eastDeg,
          inclinationDeg,
          eccentricity: 0.0004,
          startErrorHpbw: [0, worstStartHpbw],
        },
      },
      antennas: {
        dish: {
          beamwidthDeg: trueBeamDeg,
          azimuth: drawAxis(),
          elevation: drawAxis(),
          windHpbwPct: size(random, 0.5, 3),
          scintillationDb: size(random, 0.1, 0.6),
          receiver: {
            sampleMs,
            delayMs: Math.round(sampleMs * size(random, 0.5, 2)),
            noiseDb: size(random, 0.03, 0.3),
          },
        },
      },
    },
    events: [],
  };
}

/** Gives each imperfection to a third of the stations. */
function wear(keys, random) {
  const { dish } = keys.plant.antennas;
  const axes = [dish.azimuth, dish.elevation];
  const has = () => random.next() < 1 / 3;
  const eitherWay = (pct) => oneOf(random, [-pct, pct]);
  if (has()) for (const axis of axes) axis.sensorOn = 'motor';
  const drive = oneOf(random, ['two speeds', 'overshoots', 'sound']);
  for (const axis of axes) {
    if (drive === 'overshoots') axis.overshootPct = size(random, 10, 40);
    if (drive !== 'two speeds') continue;
    axis.slowSpeedDegS = Math.min(axis.speedDegS / 4, dish.beamwidthDeg * size(random, 0.05, 0.25));
    axis.coastS = size(random, 0.1, 0.5);
  }
  if (has()) {
    dish.receiver.filterS = size(random, 0.15, 1.5);
    dish.receiver.slopeErrorPct = eitherWay(10);
  }
  if (has()) dish.beamOvality = size(random, 1, 1.3);
  if (has()) dish.thermalDriftHpbwPct = 10;
  if (has()) dish.steadyWindHpbwPct = size(random, 3, 15);
  if (has()) dish.scintillationCornerHz = 0.1;
  if (has()) {
    dish.receiver.systemNoiseK = 150;
    const atS = Math.round(random.between(3000, 6000));
    keys.events.push({ atS, type: 'fade', depthDb: size(random, 3, 8), durationS: 900 });
  }
  if (has()) dish.refractionErrorPct = eitherWay(15);
  return keys;
}

/** `set` is `plain` or `worn`. */
export function drawStation(set, seed) {
  const random = new Random(seed, `population/${set}`);
  const keys = { ...drawPlain(random), seed };
  return set === 'worn' ? wear(keys, random.fork('wear')) : keys;
}

/** A station of either set, one of whose axes jams once it has settled. */
export function drawJam(seed) {
  const keys = drawStation(seed % 2 === 0 ? 'plain' : 'worn', seed);
  const random = new Random(seed, 'population/jam');
  const atS = Math.round(random.between(600, 900));
  const jam = { atS, type: 'jam', axis: oneOf(random, ['azimuth', 'elevation']) };
  return { ...keys, durationS: atS + 1200, score: { fromS: 0 }, events: [jam] };
}
