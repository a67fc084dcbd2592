import { cosDeg, type Direction, sinDeg } from '../../core/angles.js';
import type { Frame } from '../../mount/geometry/frame.js';
import type { Spot } from '../beam.js';
import type { MotionModel } from '../estimation/model-filter.js';

/** In degrees, each with its wander in a second. */
const SENSOR_TILT = { prior: 0.15, wander: 0.0005, jump: 0.05 };
const COMPASS_DEVIATION = { prior: 0.3, wander: 0.001, jump: 0.1 };
/** A gyrocompass drifts, and swings after each change of course or speed. */
const COMPASS_WANDER_DEG = 0.004;
/** In degrees a second: an inclined orbit's rate, and what that wanders by in a second. */
const ORBIT_RATE = 3e-4;
const ORBIT_WANDER = 1.5e-6;

/**
 * A slow target seen from a ship. Errors of the attitude sensor turn with the ship, so they are
 * learnt by the target's bearing from the bow. `sightAt` gives the target's direction and the heading.
 */
export function deckModel(
  beamwidthDeg: number,
  axes: Frame,
  sightAt: (atMs: number) => { direction: Direction; headingDeg: number },
): MotionModel {
  const inBeams = ({ prior, wander, jump }: typeof SENSOR_TILT): typeof SENSOR_TILT => ({
    prior: prior / beamwidthDeg,
    wander: wander / beamwidthDeg,
    jump: jump / beamwidthDeg,
  });
  return {
    position: { prior: 100, wander: COMPASS_WANDER_DEG / beamwidthDeg },
    rate: inBeams({ prior: ORBIT_RATE, wander: ORBIT_WANDER, jump: 0 }),
    terms: [SENSOR_TILT, SENSOR_TILT, COMPASS_DEVIATION, COMPASS_DEVIATION].map(inBeams),
    agile: false,
    shapes(atMs) {
      const { direction, headingDeg } = sightAt(atMs);
      const { elDeg } = direction;
      const azDeg = direction.azDeg - headingDeg;
      const spot = (across: number, up: number): Spot => {
        const offset = axes.offsetFromSky(direction, { crossElDeg: across, elDeg: up });
        return { x: offset.crossElDeg, y: offset.elDeg };
      };
      const [sinAz, cosAz] = [sinDeg(azDeg), cosDeg(azDeg)];
      const [sinEl, cosEl] = [sinDeg(elDeg), cosDeg(elDeg)];
      return [
        spot(sinAz * sinEl, cosAz),
        spot(-cosAz * sinEl, sinAz),
        spot(sinAz * cosEl, 0),
        spot(cosAz * cosEl, 0),
      ];
    },
  };
}
