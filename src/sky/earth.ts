import {
  cosDeg,
  DEG_PER_RAD,
  type Direction,
  RAD_PER_DEG,
  sinDeg,
  wrap360,
} from '../core/angles.js';
import type { Look, Site } from './target.js';
import { DAY_MS } from './time.js';
import { siteAt } from './travel.js';

export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** In km and km/s. */
export interface State {
  readonly position: Vector;
  readonly velocity: Vector;
}

export const EARTH_RADIUS_KM = 6378.137;
export const EARTH_RATE_RAD_S = 7.292115146706979e-5;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
const J2000_UTC_MS = Date.UTC(2000, 0, 1, 12);

export const AT_REST: Vector = { x: 0, y: 0, z: 0 };

export const dot = (a: Vector, b: Vector): number => a.x * b.x + a.y * b.y + a.z * b.z;
export const lengthOf = (a: Vector): number => Math.sqrt(dot(a, a));

export function minus(a: Vector, b: Vector): Vector {
  return { x: a.x - b.x, y: a.y - b.y, z: a.z - b.z };
}

export function plusScaled(a: Vector, b: Vector, scale: number): Vector {
  return { x: a.x + b.x * scale, y: a.y + b.y * scale, z: a.z + b.z * scale };
}

export function fromSpherical(longitudeDeg: number, latitudeDeg: number, radius: number): Vector {
  const across = radius * cosDeg(latitudeDeg);
  return {
    x: across * cosDeg(longitudeDeg),
    y: across * sinDeg(longitudeDeg),
    z: radius * sinDeg(latitudeDeg),
  };
}

/** Greenwich mean sidereal time (IAU 1982), with UT1 taken as UTC. */
export function siderealAngleRad(utcMs: number): number {
  const days = (utcMs - J2000_UTC_MS) / DAY_MS;
  const centuries = days / 36525;
  const deg = 280.460618375 + 360.9856473662862 * days + 0.000387933 * centuries * centuries;
  return wrap360(deg) * RAD_PER_DEG;
}

/** From SGP4's frame, the true equator and mean equinox, to one that turns with the Earth. */
export function temeToEarthFixed({ position, velocity }: State, utcMs: number): State {
  const angleRad = siderealAngleRad(utcMs);
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  const x = cos * position.x + sin * position.y;
  const y = cos * position.y - sin * position.x;
  return {
    position: { x, y, z: position.z },
    velocity: {
      x: cos * velocity.x + sin * velocity.y + EARTH_RATE_RAD_S * y,
      y: cos * velocity.y - sin * velocity.x - EARTH_RATE_RAD_S * x,
      z: velocity.z,
    },
  };
}

/** A place on the WGS-84 ellipsoid, with its horizon. */
interface Horizon extends Site {
  readonly position: Vector;
  readonly up: Vector;
  readonly east: Vector;
  readonly north: Vector;
}

function horizonAt({ latitudeDeg, longitudeDeg, altitudeM }: Site): Horizon {
  const up = fromSpherical(longitudeDeg, latitudeDeg, 1);
  const { x, y, z } = up;
  const normalKm = EARTH_RADIUS_KM / Math.sqrt(1 - ECCENTRICITY_SQUARED * z * z);
  const outKm = normalKm + altitudeM / 1000;
  return {
    latitudeDeg,
    longitudeDeg,
    altitudeM,
    position: { x: x * outKm, y: y * outKm, z: z * (outKm - ECCENTRICITY_SQUARED * normalKm) },
    up,
    east: fromSpherical(longitudeDeg + 90, 0, 1),
    north: fromSpherical(longitudeDeg, latitudeDeg + 90, 1),
  };
}

/** Looks out from a site, and follows it if it moves. */
export class Observer {
  private horizon: Horizon;

  constructor(private readonly site: Site) {
    this.horizon = horizonAt(site);
  }

  get position(): Vector {
    return this.horizonAt().position;
  }

  get up(): Vector {
    return this.horizonAt().up;
  }

  /** The geometric look at an Earth-fixed position (km) and velocity (km/s); by default now. */
  look(position: Vector, velocity: Vector = AT_REST, utcMs?: number): Look {
    const horizon = this.horizonAt(utcMs);
    const { travel } = this.site;
    const line = minus(position, horizon.position);
    const east = dot(line, horizon.east);
    const north = dot(line, horizon.north);
    const up = dot(line, horizon.up);
    const rangeKm = lengthOf(line);
    const closing = travel ? (east * travel.eastMS + north * travel.northMS) / 1000 : 0;
    return {
      azDeg: wrap360(DEG_PER_RAD * Math.atan2(east, north)),
      elDeg: DEG_PER_RAD * Math.atan2(up, Math.sqrt(east * east + north * north)),
      rangeKm,
      rangeRateKmS: rangeKm > 0 ? (dot(line, velocity) - closing) / rangeKm : 0,
    };
  }

  /** The Earth-fixed unit vector of a geometric direction. */
  lineOfSight({ azDeg, elDeg }: Direction): Vector {
    const horizon = this.horizonAt();
    const { x: north, y: east, z: up } = fromSpherical(azDeg, elDeg, 1);
    const level = plusScaled(plusScaled(AT_REST, horizon.north, north), horizon.east, east);
    return plusScaled(level, horizon.up, up);
  }

  lookTeme(state: State, utcMs: number): Look {
    const { position, velocity } = temeToEarthFixed(state, utcMs);
    return this.look(position, velocity, utcMs);
  }

  private horizonAt(utcMs?: number): Horizon {
    const { horizon } = this;
    const place = utcMs === undefined ? this.site : siteAt(this.site, utcMs);
    const isSame =
      place.latitudeDeg === horizon.latitudeDeg &&
      place.longitudeDeg === horizon.longitudeDeg &&
      place.altitudeM === horizon.altitudeM;
    if (!isSame) this.horizon = horizonAt(place);
    return this.horizon;
  }
}
