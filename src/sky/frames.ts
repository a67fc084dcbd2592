import type { RotationMatrix } from 'astronomy-engine';
import { DEG_PER_RAD } from '../core/angles.js';
import { siderealAngleRad, type Vector } from './earth.js';
import { astronomy } from './libraries.js';

export type Rotation = (vector: Vector) => Vector;

/** An inertial frame: the mean equator and equinox of J2000, or the true ones of the date. */
export type Equinox = 'j2000' | 'of-date';

/** The rotation into SGP4's frame. It drifts by less than 0.0001° a day. */
export function rotationToTeme(from: Equinox, utcMs: number): Rotation {
  const engine = astronomy();
  const time = engine.MakeTime(new Date(Math.round(utcMs)));
  const equinoxGapDeg =
    15 * engine.SiderealTime(time) - DEG_PER_RAD * siderealAngleRad(Math.round(utcMs));
  const toDate: RotationMatrix =
    from === 'j2000' ? engine.Rotation_EQJ_EQD(time) : engine.IdentityMatrix();
  const matrix = engine.Pivot(toDate, 2, -equinoxGapDeg);
  return ({ x, y, z }) => {
    const turned = engine.RotateVector(matrix, new engine.Vector(x, y, z, time));
    return { x: turned.x, y: turned.y, z: turned.z };
  };
}

/** Calls `compute` with the start of the period that a time lies in, once for each period. */
export function heldFor<T>(
  periodMs: number,
  compute: (startUtcMs: number) => T,
): (utcMs: number) => T {
  let held: { startUtcMs: number; value: T } | undefined;
  return (utcMs) => {
    const startUtcMs = Math.floor(utcMs / periodMs) * periodMs;
    if (held?.startUtcMs !== startUtcMs) held = { startUtcMs, value: compute(startUtcMs) };
    return held.value;
  };
}
