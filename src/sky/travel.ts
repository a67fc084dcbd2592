// Sites that move.
import {
  clamp,
  cosDeg,
  DEG_PER_RAD,
  type Direction,
  RAD_PER_DEG,
  separationDeg,
  wrap180,
} from '../core/angles.js';
import type { Site } from './target.js';

export const METRES_PER_DEG = 6_371_000 * RAD_PER_DEG;
/** Nobody knows where a ship will turn, so later and earlier times are seen from near where it is. */
const RECKONED_MS = 30_000;
/** This changes the times of a pass by about a second. */
const REPLAN_M = 10_000;
/** No vehicle goes so far in a control tick. */
const LEAP_M = 100;

/** Where a site is now, as a plain record that does not follow it. */
export function placeOf({ latitudeDeg, longitudeDeg, altitudeM }: Site): Omit<Site, 'travel'> {
  return { latitudeDeg, longitudeDeg, altitudeM };
}

export function distanceM(a: Site, b: Site): number {
  if (a.latitudeDeg === b.latitudeDeg && a.longitudeDeg === b.longitudeDeg) return 0;
  const onSphere = (s: Site): Direction => ({ azDeg: s.longitudeDeg, elDeg: s.latitudeDeg });
  return separationDeg(onSphere(a), onSphere(b)) * METRES_PER_DEG;
}

/** The place a short way north and east of another. */
export function shifted(site: Site, northM: number, eastM: number): Site {
  const widthM = Math.max(DEG_PER_RAD, METRES_PER_DEG * cosDeg(site.latitudeDeg));
  return {
    latitudeDeg: clamp(site.latitudeDeg + northM / METRES_PER_DEG, -90, 90),
    longitudeDeg: wrap180(site.longitudeDeg + eastM / widthM),
    altitudeM: site.altitudeM,
  };
}

/** Where a site is at a time near the present, by its course and speed. */
export function siteAt(site: Site, utcMs: number): Site {
  const { travel } = site;
  if (travel === undefined) return site;
  const seconds = clamp(utcMs - travel.utcMs, -RECKONED_MS, RECKONED_MS) / 1000;
  return shifted(site, travel.northMS * seconds, travel.eastMS * seconds);
}

/** Gives a test that is true each time the site has gone so far that plans must be made again. */
export function watchTravel(site: Site): () => boolean {
  let plannedAt = placeOf(site);
  return () => {
    if (distanceM(plannedAt, site) < REPLAN_M) return false;
    plannedAt = placeOf(site);
    return true;
  };
}

/** Gives a test for each control tick: true if the site has been put elsewhere since the last. */
export function watchLeaps(site: Site): () => boolean {
  let last = placeOf(site);
  return () => {
    const movedM = distanceM(last, site);
    if (movedM > 0) last = placeOf(site);
    return movedM > LEAP_M;
  };
}
