// Parts of the sky that the beam must stay out of. The beam counts to its half-power edge.
import { cosDeg, type Direction, wrap180, wrap360 } from '../../core/angles.js';
import type { MountConfig } from '../../mount/config.js';
import { horizonOf } from '../../mount/horizon.js';
import type { Sector } from './config.js';

/** Where across the beam its lower edge is compared with the skyline, in shares of its radius. */
const RIM = [0, -0.5, 0.5, -0.85, 0.85, -1, 1];

/** Past the zenith, the beam is on the far side. */
export function upright({ azDeg, elDeg }: Direction): Direction {
  return elDeg > 90 ? { azDeg: azDeg + 180, elDeg: 180 - elDeg } : { azDeg, elDeg };
}

/** Whether any of the sky within `radiusDeg` of the beam's axis lies in the sector. */
export function inSector(beam: Direction, radiusDeg: number, sector: Sector): boolean {
  const { fromAzDeg, toAzDeg, belowElDeg } = sector;
  const widthDeg = toAzDeg - fromAzDeg === 360 ? 360 : wrap360(toAzDeg - fromAzDeg);
  if (beam.elDeg - radiusDeg > belowElDeg) return false;
  const marginDeg = beam.elDeg + radiusDeg >= 90 ? 180 : radiusDeg / cosDeg(beam.elDeg);
  return wrap360(beam.azDeg - fromAzDeg + marginDeg) <= widthDeg + 2 * marginDeg;
}

/** Whether the skyline reaches to within `radiusDeg` of the beam's axis. */
export function maskTest(
  horizon: MountConfig['horizon'],
  radiusDeg: number,
): (beam: Direction) => boolean {
  const skylineDeg = horizonOf(horizon);
  const highestDeg = Math.max(...horizon.map(({ elDeg }) => elDeg));
  return ({ azDeg, elDeg }) => {
    if (elDeg - radiusDeg > highestDeg) return false;
    const reaches = (acrossDeg: number, heightDeg: number): boolean =>
      Math.abs(acrossDeg) <= radiusDeg &&
      heightDeg > elDeg - Math.sqrt(radiusDeg ** 2 - acrossDeg ** 2);
    const narrowing = Math.max(cosDeg(elDeg), 0.01);
    return (
      RIM.some((share) =>
        reaches(share * radiusDeg, skylineDeg(wrap360(azDeg + (share * radiusDeg) / narrowing))),
      ) ||
      horizon.some((corner) => reaches(wrap180(corner.azDeg - azDeg) * narrowing, corner.elDeg))
    );
  };
}
