import { cosDeg, sinDeg } from '../../src/core/angles.js';

/** The argument of the Airy pattern at one half-power beamwidth off axis. */
const U_PER_HPBW = 3.23268;

export const FIRST_NULL_HPBW = 3.83171 / U_PER_HPBW;

/** Bessel's J₁ or J₂: the power series while it is exact, then Hankel's expansion. */
function bessel(order: 1 | 2, u: number): number {
  if (u > 20) {
    const mu = 4 * order * order;
    const phase = u - (order / 2 + 0.25) * Math.PI;
    const p = 1 - ((mu - 1) * (mu - 9)) / (128 * u * u);
    const q = (mu - 1) / (8 * u);
    return Math.sqrt(2 / (Math.PI * u)) * (p * Math.cos(phase) - q * Math.sin(phase));
  }
  const square = (u * u) / 4;
  let term = order === 1 ? u / 2 : square / 2;
  let sum = term;
  for (let k = 1; Math.abs(term) > 1e-9 * u; k++) {
    term *= -square / (k * (k + order));
    sum += term;
  }
  return sum;
}

/** The power of a uniformly lit circular aperture, relative to its peak. */
export function airyGain(offHpbw: number): number {
  const u = U_PER_HPBW * offHpbw;
  if (u < 1e-6) return 1;
  const amplitude = (2 * bessel(1, u)) / u;
  return amplitude * amplitude;
}

/** The gain toward an offset in beamwidths, relative to the peak. */
export type Pattern = (rightHpbw: number, upHpbw: number) => number;

/** An Airy pattern that is `ovality` times as long as wide. It keeps the area of the round one. */
export function createPattern(ovality: number, tiltDeg: number): Pattern {
  if (ovality === 1) return (right, up) => airyGain(Math.sqrt(right ** 2 + up ** 2));
  const sin = sinDeg(tiltDeg);
  const cos = cosDeg(tiltDeg);
  return (right, up) => {
    const along = right * sin + up * cos;
    const across = right * cos - up * sin;
    return airyGain(Math.sqrt(along ** 2 / ovality + across ** 2 * ovality));
  };
}

/** Difference over sum of the same aperture: the offset itself near the axis, wild at a null. */
export function monopulseRatio(offHpbw: number): number {
  const u = U_PER_HPBW * offHpbw;
  return u < 1e-3 ? offHpbw : (4 * bessel(2, u)) / (U_PER_HPBW * bessel(1, u));
}
