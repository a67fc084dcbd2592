import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../core/validate.js';
import { type MountConfig, mountConfigShape } from '../config.js';
import { AzElGeometry } from './az-el.js';
import type { Geometry, GeometrySetup } from './geometry.js';
import * as hourAngle from './hour-angle.js'; // deferred
import * as polar from './polar.js'; // deferred
import * as xy from './x-y.js'; // deferred

interface Kind {
  readonly keys: readonly (keyof MountConfig)[];
  readonly create: (setup: GeometrySetup) => Geometry;
}

const KINDS: Record<NonNullable<MountConfig['geometry']>, Kind> = {
  'az-el': { keys: ['azimuth', 'elevation'], create: (setup) => new AzElGeometry(setup) },
  'x-y': { keys: ['x', 'y', 'orientation'], create: (setup) => new xy.XYGeometry(setup) },
  'hour-angle': {
    keys: ['hourAngle', 'declination'],
    create: (setup) => new hourAngle.HourAngleGeometry(setup),
  },
  polar: { keys: ['hourAngle', 'polar'], create: (setup) => new polar.PolarGeometry(setup) },
};

/** Limits under another geometry's key would protect nothing, so such a key is refused. */
export function createGeometry(setup: GeometrySetup): Geometry {
  const { config } = setup;
  const name = config.geometry ?? 'az-el';
  const { keys, create } = KINDS[name];
  for (const [owner, other] of Object.entries(KINDS)) {
    for (const key of other.keys.filter((each) => !keys.includes(each))) {
      if (isDeepStrictEqual(config[key], mountConfigShape[key].parse(undefined))) continue;
      const message = `belongs to geometry: ${owner}, and this antenna is ${name}, which takes ${keys.join(', ')}`;
      throw InputError.at([key], message);
    }
  }
  return create(setup);
}
