import { cosDeg, DEG_PER_RAD, type Direction, sinDeg, wrap180, wrap360 } from './angles.js';

/** Heading is clockwise from true north; pitch is positive bow up, and roll port up. */
export interface Attitude {
  readonly headingDeg: number;
  readonly pitchDeg: number;
  readonly rollDeg: number;
}

export const LEVEL_AND_NORTH: Attitude = { headingDeg: 0, pitchDeg: 0, rollDeg: 0 };

/** The attitude that lies this share of the way from one to another. */
export function attitudeBetween(from: Attitude, to: Attitude, share: number): Attitude {
  return {
    headingDeg: from.headingDeg + share * wrap180(to.headingDeg - from.headingDeg),
    pitchDeg: from.pitchDeg + share * (to.pitchDeg - from.pitchDeg),
    rollDeg: from.rollDeg + share * (to.rollDeg - from.rollDeg),
  };
}

function directionOf(ahead: number, right: number, up: number, turnDeg: number): Direction {
  return {
    azDeg: wrap360(turnDeg + DEG_PER_RAD * Math.atan2(right, ahead)),
    elDeg: DEG_PER_RAD * Math.atan2(up, Math.hypot(ahead, right)),
  };
}

/** A direction in the sky as the deck sees it: clockwise from the bow, and above the deck. */
export function toDeck({ headingDeg, pitchDeg, rollDeg }: Attitude, sky: Direction): Direction {
  const ahead = cosDeg(sky.elDeg) * cosDeg(sky.azDeg - headingDeg);
  const right = cosDeg(sky.elDeg) * sinDeg(sky.azDeg - headingDeg);
  const up = sinDeg(sky.elDeg);
  const pitchedUp = up * cosDeg(pitchDeg) - ahead * sinDeg(pitchDeg);
  return directionOf(
    ahead * cosDeg(pitchDeg) + up * sinDeg(pitchDeg),
    right * cosDeg(rollDeg) - pitchedUp * sinDeg(rollDeg),
    pitchedUp * cosDeg(rollDeg) + right * sinDeg(rollDeg),
    0,
  );
}

/** The inverse of {@link toDeck}. */
export function toSky({ headingDeg, pitchDeg, rollDeg }: Attitude, deck: Direction): Direction {
  const ahead = cosDeg(deck.elDeg) * cosDeg(deck.azDeg);
  const right = cosDeg(deck.elDeg) * sinDeg(deck.azDeg);
  const up = sinDeg(deck.elDeg);
  const levelledUp = up * cosDeg(rollDeg) - right * sinDeg(rollDeg);
  return directionOf(
    ahead * cosDeg(pitchDeg) - levelledUp * sinDeg(pitchDeg),
    right * cosDeg(rollDeg) + up * sinDeg(rollDeg),
    levelledUp * cosDeg(pitchDeg) + ahead * sinDeg(pitchDeg),
    headingDeg,
  );
}
