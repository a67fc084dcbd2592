import { cosDeg, type Direction, wrap180 } from '../../core/angles.js';
import type { DeckFrame } from '../../mount/deck/deck-frame.js';

/** Near the zenith a heading hardly moves the beam, so the beam says little about it. */
const HIGHEST_DEG = 75;
/** In beamwidths. A beacon that is further off in elevation shows a poor prediction. */
const MOST_ELEVATION_OFFSET = 0.35;
const LEAST_CORRECTION = 0.03;

/**
 * Puts the beacon's offset in azimuth down to the heading, where it serves every other target too.
 * Gives the direction in which the beacon then lies, or `null` if nothing was learnt.
 */
export function learnHeadingError(
  deck: DeckFrame,
  predicted: Direction,
  found: Direction,
  beamwidthDeg: number,
): Direction | null {
  const turnDeg = wrap180(found.azDeg - predicted.azDeg);
  if (predicted.elDeg > HIGHEST_DEG) return null;
  if (Math.abs(turnDeg) * cosDeg(found.elDeg) < LEAST_CORRECTION * beamwidthDeg) return null;
  const agrees = Math.abs(found.elDeg - predicted.elDeg) < MOST_ELEVATION_OFFSET * beamwidthDeg;
  if (deck.hasHeading && !agrees) return null;
  deck.headingErrorDeg += turnDeg;
  return { azDeg: predicted.azDeg, elDeg: found.elDeg };
}
