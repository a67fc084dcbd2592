import { DEG_PER_RAD, sinDeg } from '../../core/angles.js';
import { type Attitude, toDeck, toSky } from '../../core/attitude.js';

const BOW = { azDeg: 0, elDeg: 0 };
const STARBOARD = { azDeg: 90, elDeg: 0 };
const MAST = { azDeg: 0, elDeg: 90 };

/**
 * The deck's attitude from that of a sensor which lies askew on it. `mounting` is what the sensor
 * would read with the deck level and the bow to the north.
 */
export function deckAttitude(sensed: Attitude, mounting: Attitude): Attitude {
  const bow = toSky(sensed, toDeck(mounting, BOW));
  const starboard = toSky(sensed, toDeck(mounting, STARBOARD));
  const mast = toSky(sensed, toDeck(mounting, MAST));
  return {
    headingDeg: bow.azDeg,
    pitchDeg: bow.elDeg,
    rollDeg: DEG_PER_RAD * Math.atan2(-sinDeg(starboard.elDeg), sinDeg(mast.elDeg)),
  };
}
