import { onTestFinished } from 'vitest';
import { formatTle } from '../../src/sky/formats/tle.js';
import { scratchFolder } from '../support/program.js';
import { simRig } from '../support/rig.js';

const START = '2027-01-10T00:00:00Z';

/** Satellites in one 800 km orbit, each this many degrees behind the first. */
const BEHIND_DEG = { first: 0, close: 20, far: 180 };

/** A Yagi on a G-5500 with three satellites to choose from. The first rises in about 10 minutes. */
export function shack({
  schedule = {},
  antenna = {},
  devices = {},
  target = {},
  services = {},
  station = {},
  plant = {},
} = {}) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const targets = Object.entries(BEHIND_DEG).map(([id, behindDeg], index) => {
    const elements = {
      ...{ epochUtcMs: Date.parse(START), meanMotionRevDay: 14.3, eccentricity: 0.001, bstar: 0 },
      ...{ inclinationDeg: 90, ascendingNodeDeg: 140, argumentOfPerigeeDeg: 0 },
      meanAnomalyDeg: 345 - behindDeg,
    };
    const file = folder.write(`${id}.tle`, formatTle(90_001 + index, elements).join('\n'));
    return [id, { elements: file, ...target }];
  });
  return simRig({
    mode: 'manual',
    start: START,
    station: {
      station: { id: 'shack', latitudeDeg: 48.73, longitudeDeg: 21.25 },
      devices: { rotor: { driver: 'gs232b' }, ...devices },
      antennas: {
        yagi: {
          ...{ rotator: 'rotor', beamwidthDeg: 30, stow: { azDeg: 20, elDeg: 90 } },
          azimuth: { maxDeg: 450, speedDegS: 6.2 },
          elevation: { maxDeg: 180, speedDegS: 2.7 },
          ...antenna,
        },
      },
      targets: Object.fromEntries(targets),
      services,
      schedule: { yagi: schedule },
      ...station,
    },
    plant: {
      ...plant,
      satellites: Object.fromEntries(targets.map(([id]) => [id, { orbit: 'as-configured' }])),
    },
  });
}
