import { cosDeg, DEG_PER_RAD, type Direction, sinDeg, wrap180 } from '../core/angles.js';
import { AT_REST, fromSpherical, Observer } from './earth.js';
import { type Look, type Site, type Target, timelessTarget } from './target.js';

export const GEO_RADIUS_KM = 42164.17;

/** The geometric look at a point at geostationary height. The latitude is geocentric. */
export function geoLook(site: Site, longitudeDeg: number, latitudeDeg = 0): Look {
  return new Observer(site).look(fromSpherical(longitudeDeg, latitudeDeg, GEO_RADIUS_KM));
}

export function geoTarget(name: string, site: Site, longitudeDeg: number): Target {
  const observer = new Observer(site);
  const position = fromSpherical(longitudeDeg, 0, GEO_RADIUS_KM);
  return timelessTarget(name, 'geosynchronous', (utcMs) => observer.look(position, AT_REST, utcMs));
}

/**
 * How far a polarisation that is aligned with the Earth's axis leans from the local vertical, from
 * -90° to 90°. Positive is clockwise for someone who stands behind the dish and faces the target.
 */
export function polarisationSkewDeg(site: Site, { azDeg, elDeg }: Direction): number {
  const cosLatitude = cosDeg(site.latitudeDeg);
  const right = -sinDeg(azDeg) * cosLatitude;
  const up = sinDeg(site.latitudeDeg) * cosDeg(elDeg) - cosLatitude * sinDeg(elDeg) * cosDeg(azDeg);
  return wrap180(2 * DEG_PER_RAD * Math.atan2(right, up)) / 2;
}
