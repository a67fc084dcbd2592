import { type Keys, merge } from '../../bench/load-scenario.js';
import type { Feature, StationKind } from '../feature.js';

/** A quick 4° dish on `bird`, with other targets and a forbidden sector within two seconds' slew. */
export const DISH_STATION: Keys = {
  station: {
    station: { id: 'bench', latitudeDeg: 48.73, longitudeDeg: 21.25 },
    devices: { rotor: { driver: 'easycomm2' } },
    antennas: {
      dish: {
        rotator: 'rotor',
        beamwidthDeg: 4,
        frequencyMHz: 4200,
        azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 8 },
        elevation: { minDeg: 0, maxDeg: 90, speedDegS: 5 },
        stow: { azDeg: 180, elDeg: 45 },
      },
    },
    targets: {
      bird: { geoLongitudeDeg: 21.25 },
      other: { azDeg: 169, elDeg: 36 },
      star: { raDeg: 134, decDeg: 2 },
    },
    chains: {
      uplink: {
        antenna: 'dish',
        amplifier: 'hpa-a',
        antennaGainDbi: 35,
        maxPointingErrorDeg: 1.5,
        minElevationDeg: 29,
        forbiddenSectors: [{ fromAzDeg: 187, toAzDeg: 195 }],

        resumeAfterS: 0.5,
      },
    },

    schedule: { dish: { yieldS: 1 } },
  },
  plant: {
    antennas: {
      dish: {
        azimuth: { encoderStepDeg: 0.1, startDeg: 180 },
        elevation: { encoderStepDeg: 0.1, startDeg: 34 },
      },
    },
  },
};

/** A module with an emergency stop and a hatch wired to it. */
export const WIRED: Keys = {
  station: {
    devices: { io: { driver: 'waveshare-io' } },
    chains: { uplink: { externalInterlocks: { hatch: 'io.input4' } } },
    site: { emergencyStop: 'not io.input3' },
  },
};

const SWITCH = {
  toMain: 'io.relay1',
  toStandby: 'io.relay2',
  atMain: 'io.input1',
  atStandby: 'io.input2',
};
const PERMIT = { relay: 'io.relay3', pulse: 'io.pulse3Ms' };

function kind(name: string, driver: string, { pair = false, permit = false }): StationKind {
  const amplifier = { driver, ...(driver === 'comtech' && { baud: 38_400 }) };
  const each = (keys: Keys): Keys => ({ 'hpa-a': keys, ...(pair && { 'hpa-b': keys }) });
  const uplink = {
    ...(pair && { standby: 'hpa-b', switch: SWITCH }),
    ...(permit && { permit: PERMIT }),
  };
  const keys = {
    station: { devices: each(amplifier), chains: { uplink } },
    ...(driver === 'e2v-stellar' && { plant: { devices: each({ options: { warmUpS: 0.2 } }) } }),
  };
  return {
    name,
    keys: merge(pair || permit ? merge(DISH_STATION, WIRED) : DISH_STATION, keys) as Keys,
  };
}

export const stations: Feature = {
  stations: [
    kind('single', 'comtech', {}),
    kind('pair', 'comtech', { pair: true }),
    kind('permit', 'comtech', { permit: true }),
    kind('full', 'comtech', { pair: true, permit: true }),
    kind('paradise', 'paradise', { pair: true, permit: true }),
    kind('buc', 'seven-byte-buc', { pair: true }),
    kind('tube', 'e2v-stellar', { pair: true, permit: true }),
    kind('single paradise', 'paradise', {}),
    kind('single buc', 'seven-byte-buc', {}),
  ],
  traits: [
    { name: 'wired inputs', chance: 0.3, fits: (has) => !has('station.devices.io'), keys: WIRED },
  ],
};
