import { cosDeg, DEG_PER_RAD, offsetBetween, sinDeg } from '../../core/angles.js';
import type { Frame } from '../../mount/geometry/frame.js';
import type { Look } from '../../sky/target.js';
import type { Spot } from '../beam.js';
import type { MotionModel } from './model-filter.js';

const EARTH_RADIUS_KM = 6371;

const TERMS = {
  timeBiasS: { prior: 3, wander: 0.001, jump: 0.2 },
  timeBiasSquaredS2: { prior: 10, wander: 0, jump: 1 },
  crossTrackKm: { prior: 2, wander: 0.005, jump: 0.5 },
  heightKm: { prior: 0.7, wander: 0.002, jump: 0.2 },
  azimuthZeroDeg: { prior: 0.2, wander: 0, jump: 0 },
  tiltNorthDeg: { prior: 0.08, wander: 0, jump: 0 },
  tiltEastDeg: { prior: 0.08, wander: 0, jump: 0 },
};

/** One pass on stale elements and an imperfect mount. `lookAt` takes a monotonic time. */
export function passModel(
  beamwidthDeg: number,
  lookAt: (atMs: number) => Look | null,
  axes: Frame,
): MotionModel {
  const terms = Object.values(TERMS);
  return {
    position: { prior: Math.max(0.15 / beamwidthDeg, 0.3), wander: 0.001 },
    rate: { prior: 1e-4, wander: 1e-5, jump: 0 },
    terms,
    agile: true,
    shapes(atMs) {
      const [before, now, after] = [lookAt(atMs - 1000), lookAt(atMs), lookAt(atMs + 1000)];
      if (before === null || now === null || after === null) {
        return terms.map(() => ({ x: 0, y: 0 }));
      }
      return shapesDeg(before, now, after, axes).map(([x, y]) => ({
        x: x / beamwidthDeg,
        y: y / beamwidthDeg,
      }));
    },
  };
}

/** In the order of {@link TERMS}, from looks one second apart. */
function shapesDeg(
  before: Look,
  now: Look,
  after: Look,
  axes: Frame,
): (readonly [number, number])[] {
  const [back, ahead] = [offsetBetween(now, before), offsetBetween(now, after)];
  const rate = { x: (ahead.crossElDeg - back.crossElDeg) / 2, y: (ahead.elDeg - back.elDeg) / 2 };
  const own = axes.fromSky(now);
  const [sinAz, cosAz] = [sinDeg(own.azDeg), cosDeg(own.azDeg)];
  const [sinEl, cosEl] = [sinDeg(own.elDeg), cosDeg(own.elDeg)];
  const rangeKm = now.rangeKm ?? Infinity;
  const degPerKm = DEG_PER_RAD / rangeKm;
  const { normal, up } = orbitAxes(now, rate);
  const fromSky = (crossElDeg: number, elDeg: number): [number, number] => {
    const offset = axes.offsetFromSky(now, { crossElDeg, elDeg });
    return [offset.crossElDeg, offset.elDeg];
  };
  return [
    fromSky(rate.x, rate.y),
    fromSky((ahead.crossElDeg + back.crossElDeg) / 2, (ahead.elDeg + back.elDeg) / 2),
    fromSky(normal.x * degPerKm, normal.y * degPerKm),
    fromSky(0, up * degPerKm),
    [cosEl, 0],
    [sinAz * sinEl, cosAz],
    [-cosAz * sinEl, sinAz],
  ];
}

/** The orbit's normal and the satellite's vertical, as they project on the sky. */
function orbitAxes(look: Look, rateDegS: Spot): { normal: Spot; up: number } {
  const rangeKm = look.rangeKm ?? 0;
  // Components are right, up and away along the line of sight.
  const yKm = EARTH_RADIUS_KM * cosDeg(look.elDeg);
  const zKm = EARTH_RADIUS_KM * sinDeg(look.elDeg) + rangeKm;
  const vx = (rateDegS.x * rangeKm) / DEG_PER_RAD;
  const vy = (rateDegS.y * rangeKm) / DEG_PER_RAD;
  const vz = look.rangeRateKmS ?? 0;
  const [x, y, z] = [yKm * vz - zKm * vy, zKm * vx, -yKm * vx];
  const length = Math.hypot(x, y, z) || 1;
  return { normal: { x: x / length, y: y / length }, up: yKm / Math.hypot(yKm, zKm) };
}
