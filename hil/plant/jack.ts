import { clamp, cosDeg, DEG_PER_RAD, RAD_PER_DEG, sinDeg } from '../../src/core/angles.js';
import type { JackSpec } from './spec.js';

/** Between what an actuator counts and the angle of the axis that it turns. */
export interface Linkage {
  angleDeg(countedDeg: number): number;
  countedDeg(angleDeg: number): number;
}

export const DIRECT: Linkage = { angleDeg: (deg) => deg, countedDeg: (deg) => deg };

/**
 * A jack is the third side of a triangle whose other two meet at the axis. It counts its own length,
 * scaled to read true at 0°.
 */
export function createJack({ fixedArmM, movingArmM, angleAtZeroDeg }: JackSpec): Linkage {
  const squaresM2 = fixedArmM ** 2 + movingArmM ** 2;
  const productM2 = fixedArmM * movingArmM;
  const lengthM = (deg: number): number =>
    Math.sqrt(squaresM2 - 2 * productM2 * cosDeg(angleAtZeroDeg + deg));
  const zeroM = lengthM(0);
  const metresPerDeg = (RAD_PER_DEG * productM2 * sinDeg(angleAtZeroDeg)) / zeroM;
  return {
    countedDeg: (angleDeg) => (lengthM(angleDeg) - zeroM) / metresPerDeg,
    angleDeg(countedDeg) {
      const jackM = Math.max(0, zeroM + countedDeg * metresPerDeg);
      const cosine = clamp((squaresM2 - jackM ** 2) / (2 * productM2), -1, 1);
      return DEG_PER_RAD * Math.acos(cosine) - angleAtZeroDeg;
    },
  };
}
