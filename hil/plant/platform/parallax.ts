import { cosDeg, sinDeg } from '../../../src/core/angles.js';
import { lengthOf, minus, plusScaled, type Vector } from '../../../src/sky/earth.js';
import { refracted, refractionDeg } from '../../../src/sky/refraction.js';
import type { Site } from '../../../src/sky/target.js';
import { earthFixed } from '../orbit.js';
import type { Course } from '../satellites.js';
import { cross, directionOf, type Frame, into, outOf, vectorOf } from '../vector.js';

/** East, north and up at a site, in the Earth's frame. */
function horizonOf({ latitudeDeg, longitudeDeg }: Site): Frame {
  const up = vectorOf({ azDeg: 90 - longitudeDeg, elDeg: latitudeDeg });
  const east: Vector = { x: -sinDeg(longitudeDeg), y: cosDeg(longitudeDeg), z: 0 };
  return { x: east, y: cross(up, east), z: up };
}

function unrefractedDeg(apparentDeg: number): number {
  let elDeg = apparentDeg;
  for (let round = 0; round < 4; round++) elDeg = apparentDeg - refractionDeg(elDeg);
  return elDeg;
}

/** Turns a course as it is seen from `home` into the one that is seen from where the platform is. */
export function seenUnderWay(course: Course, home: Site, position: () => Site): Course {
  const homeHorizon = horizonOf(home);
  const homeKm = earthFixed(home);
  return (elapsedMs) => {
    const sighting = course(elapsedMs);
    const { azDeg, elDeg, rangeKm } = sighting;
    // Something with no range is only a direction, and the same one everywhere.
    if (rangeKm === null) return sighting;
    const toward = outOf(homeHorizon, vectorOf({ azDeg, elDeg: unrefractedDeg(elDeg) }));
    const here = position();
    const lineKm = minus(plusScaled(homeKm, toward, rangeKm), earthFixed(here));
    return refracted({ ...directionOf(into(horizonOf(here), lineKm)), rangeKm: lengthOf(lineKm) });
  };
}
