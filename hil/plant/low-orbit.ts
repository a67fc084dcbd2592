import { cosDeg, DEG_PER_RAD, RAD_PER_DEG, sinDeg } from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import { InputError } from '../../src/core/validate.js';
import { dot, EARTH_RADIUS_KM, type Vector } from '../../src/sky/earth.js';
import type { MeanElements } from '../../src/sky/mean-elements.js';
import type { Site } from '../../src/sky/target.js';
import { DAY_MS } from '../../src/sky/time.js';
import { bisectMs, orbitOf, sight, sitePosition } from './orbit.js';
import { pick } from './seeded.js';
import type { SatelliteSpecOf } from './spec.js';
import { unit } from './vector.js';

const EARTH_MU_KM3_S2 = 398_600.8;

export interface DesignedPass {
  readonly elements: MeanElements;
  readonly losUtcMs: number;
}

interface Plane {
  readonly inclinationDeg: number;
  readonly northbound: boolean;
}

/** The node and argument of latitude of an orbit now abeam of `up`, and `missDeg` to one side. */
function abeam(up: Vector, plane: Plane, missDeg: number): [number, number] | null {
  const [sinI, cosI] = [sinDeg(plane.inclinationDeg), cosDeg(plane.inclinationDeg)];
  const sine = (sinDeg(missDeg) - cosI * up.z) / (sinI * Math.hypot(up.x, up.y));
  if (!(Math.abs(sine) <= 1)) return null;
  const turnRad = plane.northbound ? Math.asin(sine) : Math.PI - Math.asin(sine);
  const nodeRad = Math.atan2(up.y, up.x) + turnRad;
  const node = { x: Math.cos(nodeRad), y: Math.sin(nodeRad), z: 0 };
  const apex = { x: -node.y * cosI, y: node.x * cosI, z: sinI };
  return [nodeRad * DEG_PER_RAD, Math.atan2(dot(up, apex), dot(up, node)) * DEG_PER_RAD];
}

function observe(site: Site, elements: MeanElements): Record<'aos' | 'los' | 'maxElDeg', number> {
  const orbit = orbitOf(elements);
  const elDeg = (utcMs: number): number => sight(site, orbit, utcMs).elDeg;
  const isUp = (utcMs: number): boolean => elDeg(utcMs) > 0;
  const quarterMs = DAY_MS / elements.meanMotionRevDay / 4;
  const aos = bisectMs(isUp, elements.epochUtcMs - quarterMs, elements.epochUtcMs);
  const los = bisectMs(isUp, elements.epochUtcMs, elements.epochUtcMs + quarterMs);
  return { aos, los, maxElDeg: elDeg(bisectMs((ms) => elDeg(ms + 10) > elDeg(ms), aos, los)) };
}

/** Finds a circular orbit that rises at the wanted time and culminates at the wanted height. */
export function designPass(
  spec: SatelliteSpecOf<'pass'>,
  site: Site,
  startUtcMs: number,
  random: Random,
): DesignedPass {
  const radiusKm = EARTH_RADIUS_KM + pick(spec.altitudeKm, random);
  const meanMotionRevDay = (Math.sqrt(EARTH_MU_KM3_S2 / radiusKm ** 3) * 86_400) / (2 * Math.PI);
  const plane = {
    inclinationDeg: pick(spec.inclinationDeg, random),
    northbound: random.next() < 0.5,
  };
  const maxElDeg = pick(spec.maxElDeg, random);
  /** The angle at the Earth's centre between the site and a satellite at this elevation. */
  const missFor = (elDeg: number): number =>
    Math.acos((EARTH_RADIUS_KM / radiusKm) * cosDeg(elDeg)) / RAD_PER_DEG - elDeg;

  const onSide = (side: number): DesignedPass | null => {
    let epochUtcMs = startUtcMs + spec.risesAtS * 1000;
    let missDeg = missFor(maxElDeg);
    for (let round = 0; ; round++) {
      const angles = abeam(unit(sitePosition(site, epochUtcMs)), plane, side * missDeg);
      if (angles === null) return null;
      const [ascendingNodeDeg, meanAnomalyDeg] = angles;
      const circle = { eccentricity: 0, argumentOfPerigeeDeg: 0, bstar: 0, meanMotionRevDay };
      const { inclinationDeg } = plane;
      const elements = { ...circle, epochUtcMs, inclinationDeg, ascendingNodeDeg, meanAnomalyDeg };
      const seen = observe(site, elements);
      if (round === 3) return { elements, losUtcMs: seen.los };
      epochUtcMs += Math.round(startUtcMs + spec.risesAtS * 1000 - seen.aos);
      // Overhead, elevation no longer tells on which side the satellite passed.
      if (maxElDeg < 87) missDeg += missFor(maxElDeg) - missFor(seen.maxElDeg);
    }
  };
  const side = random.next() < 0.5 ? 1 : -1;
  const pass = onSide(side) ?? onSide(-side);
  if (pass) return pass;
  throw InputError.at(['inclinationDeg'], 'such an orbit never passes that high here; raise it');
}
