import type { Spot } from '../beam.js';

/** Between turns or lines, in beamwidths: the beam then passes within 1.5 dB of every point. */
export const PITCH = 0.7;
const SEGMENT = 0.1;
/** An inclined orbit's figure of eight, or a pass's cross-track error, is seldom wider than this. */
const ARC_HALF_WIDTH = 2 * PITCH;

export type Path = Iterator<Spot, void>;

/** Outward from the centre, ending with a full turn at `radius`. */
export function* spiral(radius: number): Path {
  let reach = 0;
  for (let angleRad = 0; reach < radius + PITCH; angleRad += SEGMENT / Math.max(reach, 0.3)) {
    reach = (PITCH * angleRad) / (2 * Math.PI);
    const r = Math.min(reach, radius);
    yield { x: r * Math.cos(angleRad), y: r * Math.sin(angleRad) };
  }
}

/** Lines along the unit vector `way`, to and fro, the nearest to the centre first. */
function* lines(radius: number, halfWidth: number, way: Spot): Path {
  const count = Math.floor(Math.min(halfWidth, radius) / PITCH + 1e-9);
  for (let row = 0; row <= 2 * count; row++) {
    const side = row % 2 === 0 ? 1 : -1;
    const across = side * Math.ceil(row / 2) * PITCH;
    const reach = Math.sqrt(Math.max(0, radius ** 2 - across ** 2));
    for (const along of [-side * reach, side * reach]) {
      yield { x: along * way.x - across * way.y, y: along * way.y + across * way.x };
    }
  }
}

export const raster = (radius: number): Path => lines(radius, radius, { x: 1, y: 0 });

/** To and fro along the first axis, twice as far each time. */
export function* line(radius: number): Path {
  for (let reach = Math.min(2 * PITCH, radius); reach < 2 * radius; reach *= 2) {
    for (const side of [1, -1]) yield { x: side * Math.min(reach, radius), y: 0 };
  }
}

/** A narrow raster along the line on which the satellite moves. */
export const arc = (radius: number, way: Spot): Path => lines(radius, ARC_HALF_WIDTH, way);

/** One turn about `centre`, beginning and ending at `startRad`. */
export function circle(centre: Spot, radius: number, startRad: number): Spot[] {
  const corners = Math.ceil((2 * Math.PI * radius) / SEGMENT);
  return Array.from({ length: corners + 1 }, (_, corner) => {
    const angleRad = startRad + (2 * Math.PI * corner) / corners;
    return { x: centre.x + radius * Math.cos(angleRad), y: centre.y + radius * Math.sin(angleRad) };
  });
}
