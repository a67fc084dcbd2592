import { clamp, cosDeg, type Direction, wrap180, wrap360 } from '../../src/core/angles.js';
import type { ObstructionSpec } from './spec.js';

/** What masts and funnels take from a beam that points this way on the deck. */
export function blockageDb(obstructions: readonly ObstructionSpec[], beam: Direction): number {
  let totalDb = 0;
  for (const { fromAzDeg, toAzDeg, belowElDeg, lossDb, edgeDeg } of obstructions) {
    const halfDeg = (toAzDeg - fromAzDeg === 360 ? 360 : wrap360(toAzDeg - fromAzDeg)) / 2;
    const besideDeg = Math.abs(wrap180(beam.azDeg - fromAzDeg - halfDeg));
    const acrossDeg = halfDeg === 180 ? Infinity : (halfDeg - besideDeg) * cosDeg(beam.elDeg);
    const insideDeg = Math.min(acrossDeg, belowElDeg - beam.elDeg);
    // The share of the aperture that is clear scales the field, so the edge itself takes 6 dB.
    const clear = clamp(0.5 - insideDeg / edgeDeg, 0, 1);
    totalDb += Math.min(lossDb, -20 * Math.log10(clear));
  }
  return totalDb;
}
