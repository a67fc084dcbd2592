import type { Direction } from '../core/angles.js';
import type { Frame } from '../mount/geometry/frame.js';
import type { Site } from '../sky/target.js';
import type { Spot } from './beam.js';

/** The unit vector on the sky from one direction toward another. */
export function wayBetween(from: Direction, to: Direction, frame: Frame): Spot {
  const { crossElDeg, elDeg } = frame.offsetBetween(from, to);
  const lengthDeg = Math.hypot(crossElDeg, elDeg);
  return lengthDeg > 0 ? { x: crossElDeg / lengthDeg, y: elDeg / lengthDeg } : { x: 0, y: 1 };
}

/** The way toward the celestial north pole, along which an inclined satellite swings. */
export const northAt = (direction: Direction, site: Site, frame: Frame): Spot =>
  wayBetween(direction, { azDeg: 0, elDeg: site.latitudeDeg }, frame);
