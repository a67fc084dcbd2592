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
