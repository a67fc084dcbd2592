import { cosDeg, DEG_PER_RAD, type Direction, sinDeg, wrap360 } from '../../src/core/angles.js';
import { dot, type Vector } from '../../src/sky/earth.js';

export const X_AXIS: Vector = { x: 1, y: 0, z: 0 };
export const Y_AXIS: Vector = { x: 0, y: 1, z: 0 };
export const Z_AXIS: Vector = { x: 0, y: 0, z: 1 };

export function unit(v: Vector): Vector {
  const length = Math.sqrt(dot(v, v));
  return { x: v.x / length, y: v.y / length, z: v.z / length };
}

/** Turns `v` right-handedly about a unit axis. */
export function rotate(v: Vector, axis: Vector, angleRad: number): Vector {
  if (angleRad === 0) return v;
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  const along = dot(axis, v) * (1 - cos);
  return {
    x: v.x * cos + (axis.y * v.z - axis.z * v.y) * sin + axis.x * along,
    y: v.y * cos + (axis.z * v.x - axis.x * v.z) * sin + axis.y * along,
    z: v.z * cos + (axis.x * v.y - axis.y * v.x) * sin + axis.z * along,
  };
}

export function cross(a: Vector, b: Vector): Vector {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

/** x is east or starboard, y is north or the bow, and z is up. */
export function vectorOf({ azDeg, elDeg }: Direction): Vector {
  const level = cosDeg(elDeg);
  return { x: level * sinDeg(azDeg), y: level * cosDeg(azDeg), z: sinDeg(elDeg) };
}

export function directionOf({ x, y, z }: Vector): Direction {
  return {
    azDeg: wrap360(DEG_PER_RAD * Math.atan2(x, y)),
    elDeg: DEG_PER_RAD * Math.atan2(z, Math.sqrt(x * x + y * y)),
  };
}

/** The three axes of something, as they lie in what carries it. */
export interface Frame {
  readonly x: Vector;
  readonly y: Vector;
  readonly z: Vector;
}

export function outOf({ x, y, z }: Frame, v: Vector): Vector {
  return {
    x: v.x * x.x + v.y * y.x + v.z * z.x,
    y: v.x * x.y + v.y * y.y + v.z * z.y,
    z: v.x * x.z + v.y * y.z + v.z * z.z,
  };
}

export function into({ x, y, z }: Frame, v: Vector): Vector {
  return { x: dot(v, x), y: dot(v, y), z: dot(v, z) };
}

/** How far `v` leans from the vertical for someone who looks `ahead`; clockwise is positive. */
export function leanDeg(ahead: Vector, v: Vector): number {
  const right = cross(ahead, Z_AXIS);
  return DEG_PER_RAD * Math.atan2(dot(v, right), dot(v, cross(right, ahead)));
}
