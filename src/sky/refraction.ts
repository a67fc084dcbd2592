import { DEG_PER_RAD, type Direction, RAD_PER_DEG } from '../core/angles.js';

/** The refractivity of a mean atmosphere at sea level, 315 N-units, as an angle. */
const SURFACE_DEG = 315e-6 * DEG_PER_RAD;
// These two bend the cotangent law to follow ITU-R P.834 near the horizon.
const A = 5.18;
const B = 2.9;
/** The formula peaks here. Holding the peak below it keeps a rising target's path smooth. */
const PEAK_EL_DEG = Math.sqrt(A) - B;

/** How much higher a radio source appears than it is. It never grows with elevation. */
export function refractionDeg(geometricElDeg: number): number {
  const elDeg = Math.max(geometricElDeg, PEAK_EL_DEG);
  const angleDeg = elDeg + A / (elDeg + B);
  return angleDeg >= 90 ? 0 : SURFACE_DEG / Math.tan(angleDeg * RAD_PER_DEG);
}

export function refracted<T extends Direction>(geometric: T): T {
  return { ...geometric, elDeg: geometric.elDeg + refractionDeg(geometric.elDeg) };
}
