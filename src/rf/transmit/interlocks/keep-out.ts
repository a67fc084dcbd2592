// Parts of the sky that the beam must stay out of. The beam counts to its half-power edge.
import { cosDeg, type Direction, wrap360 } from '../../../core/angles.js';
import type { Sector } from '../config.js';

/** Whether any of the sky within `radiusDeg` of the beam's axis lies in the sector. */
export function inSector(beam: Direction, radiusDeg: number, sector: Sector): boolean {
  const { fromAzDeg, toAzDeg, belowElDeg } = sector;
  const widthDeg = toAzDeg - fromAzDeg === 360 ? 360 : wrap360(toAzDeg - fromAzDeg);
  if (beam.elDeg - radiusDeg > belowElDeg) return false;
  const marginDeg = beam.elDeg + radiusDeg >= 90 ? 180 : radiusDeg / cosDeg(beam.elDeg);
  return wrap360(beam.azDeg - fromAzDeg + marginDeg) <= widthDeg + 2 * marginDeg;
}
