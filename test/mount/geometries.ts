import { z } from 'zod';
import { mountConfigShape } from '../../src/mount/config.js';
import { createGeometry } from '../../src/mount/geometry/index.js';

export const siteAt = (latitudeDeg) => ({ latitudeDeg, longitudeDeg: 11, altitudeM: 0 });

export const geometryOf = (keys, latitudeDeg = 48) =>
  createGeometry({
    config: z.strictObject(mountConfigShape).parse(keys),
    rotator: { resolutionDeg: 0.001, hasElevation: true },
    site: siteAt(latitudeDeg),
    refracts: false,
    offTargetDeg: 0.5,
  });
