import { cosDeg, type Direction, wrap180, wrap360 } from '../core/angles.js';

/** Where across the beam its lower edge is compared with the skyline, in shares of its radius. */
const RIM = [0, -0.5, 0.5, -0.85, 0.85, -1, 1];

/** The elevation of the skyline at an azimuth; -90° everywhere when no mask is configured. */
export function horizonOf(mask: readonly Direction[]): (azDeg: number) => number {
  const sorted = [...mask].sort((a, b) => a.azDeg - b.azDeg);
  const [first, last] = [sorted[0], sorted.at(-1)];
  if (!first || !last) return () => -90;
  const points = [
    { azDeg: last.azDeg - 360, elDeg: last.elDeg },
    ...sorted,
    { azDeg: first.azDeg + 360, elDeg: first.elDeg },
  ];
  return (givenDeg) => {
    const azDeg = wrap360(givenDeg);
    const next = points.findIndex((point) => point.azDeg > azDeg);
    const [left, right] = [points[next - 1] as Direction, points[next] as Direction];
    const share = (azDeg - left.azDeg) / (right.azDeg - left.azDeg);
    return left.elDeg + share * (right.elDeg - left.elDeg);
  };
}

/** Whether the skyline reaches to within `radiusDeg` of the beam's axis. */
export function maskTest(
  horizon: readonly Direction[],
): (beam: Direction, radiusDeg: number) => boolean {
  const skylineDeg = horizonOf(horizon);
  const highestDeg = Math.max(...horizon.map(({ elDeg }) => elDeg));
  return ({ azDeg, elDeg }, radiusDeg) => {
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
