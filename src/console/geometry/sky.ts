import type { AntennaSetup, Direction, SectorView } from '../../api/types.js';

/** Degrees on the sky: to the right (cross-elevation) and up. */
export interface Offset {
  readonly x: number;
  readonly y: number;
}

const RADIAN = Math.PI / 180;

const wrap360 = (deg: number): number => ((deg % 360) + 360) % 360;

export const directionOf = (azDeg: number | null, elDeg: number | null): Direction | null =>
  azDeg === null || elDeg === null ? null : { azDeg, elDeg };

/** As seen from behind the dish. Distances from the centre are true, at the zenith too. */
export function offsetFrom(centre: Direction, other: Direction): Offset {
  const turn = (other.azDeg - centre.azDeg) * RADIAN;
  const [from, to] = [centre.elDeg * RADIAN, other.elDeg * RADIAN];
  const right = Math.cos(to) * Math.sin(turn);
  const up = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(turn);
  const ahead = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(turn);
  const aside = Math.hypot(right, up);
  const scale = aside === 0 ? 0 : Math.atan2(aside, ahead) / RADIAN / aside;
  return { x: right * scale, y: up * scale };
}

/** North is up and east to the right. The horizon has radius 100; what is below it lies on it. */
export function onSkyPlot({ azDeg, elDeg }: Direction, radius = radiusOf(elDeg)): Offset {
  return { x: radius * Math.sin(azDeg * RADIAN), y: -radius * Math.cos(azDeg * RADIAN) };
}

export const radiusOf = (elDeg: number): number => ((90 - Math.max(0, elDeg)) / 90) * 100;

export const pathThrough = (points: readonly Offset[]): string =>
  points.map(({ x, y }, at) => `${at ? 'L' : 'M'}${x.toFixed(2)} ${y.toFixed(2)}`).join('');

/** The lowest and highest elevation that the axes reach at an azimuth, over the top included. */
export function reachAt(
  { azimuth, elevation }: Pick<AntennaSetup, 'azimuth' | 'elevation'>,
  azDeg: number,
): [lowDeg: number, highDeg: number] | null {
  const faces = (deg: number): boolean =>
    wrap360(deg - azimuth.offsetDeg - azimuth.minDeg) <= azimuth.maxDeg - azimuth.minDeg;
  const lowDeg = elevation.minDeg + elevation.offsetDeg;
  const highDeg = elevation.maxDeg + elevation.offsetDeg;
  const reached = [
    ...(faces(azDeg) && lowDeg <= 90 ? [lowDeg, Math.min(90, highDeg)] : []),
    ...(faces(azDeg + 180) && highDeg > 90 ? [180 - highDeg, Math.min(90, 180 - lowDeg)] : []),
  ];
  return reached.length > 0 ? [Math.min(...reached), Math.max(...reached)] : null;
}

/** The skyline's elevation at an azimuth, from points joined by straight lines. */
export function skylineAt(horizon: readonly Direction[], azDeg: number): number {
  const ahead = (point: Direction): number => wrap360(point.azDeg - azDeg);
  const sorted = [...horizon].sort((a, b) => ahead(a) - ahead(b));
  const [next, previous] = [sorted[0], sorted.at(-1)];
  if (!next || !previous) return 0;
  const share = ahead(next) / (ahead(next) + 360 - ahead(previous));
  return next.elDeg + share * (previous.elDeg - next.elDeg);
}

/** A sector's outline on the plot: clockwise along the rim, and back along its upper edge. */
export function sectorOutline({ fromAzDeg, toAzDeg, belowElDeg }: SectorView): string {
  const widthDeg = toAzDeg - fromAzDeg === 360 ? 360 : wrap360(toAzDeg - fromAzDeg);
  const steps = Math.max(1, Math.ceil(widthDeg));
  const edge = (elDeg: number): Offset[] =>
    Array.from({ length: steps + 1 }, (_, step) =>
      onSkyPlot({ azDeg: fromAzDeg + (widthDeg * step) / steps, elDeg }),
    );
  return `${pathThrough([...edge(0), ...edge(belowElDeg).reverse()])}z`;
}
