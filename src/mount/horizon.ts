import { type Direction, wrap360 } from '../core/angles.js';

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
