import type { Sensors } from '../sensing/sensors.js';

/** In beamwidths: how well play that is there must be known, and how well that there is none. */
const CLEAR = 0.016;
const VAGUE = 0.035;
/** Play that is this many deviations from none is probably there. */
const TELLING = 1.6;
const MOST_URGENT = 2;
/** How far the lag that a proof of the lobe finds may be out. */
export const ROUGH_LAG_MS = 1000;

/** `suspected`: there seems to be play, of a size that is not yet clear. */
export type Doubt = 'unknown' | 'suspected' | 'vague' | 'none';

/** What another survey would add to what is known of the play. */
export function doubtOf({ mount, scale, hasOneAxis }: Sensors): Doubt {
  const { az, el, levelDelayMs } = mount.wear;
  const plays = (hasOneAxis ? [az] : [az, el]).map(
    ({ unseenBacklashDeg: { value, sigma } }, axis) => {
      const perDeg = axis === 0 ? scale.x : scale.y;
      return { value: value * perDeg, sigma: sigma * perDeg };
    },
  );
  if (levelDelayMs.sigma >= ROUGH_LAG_MS || plays.some(({ sigma }) => sigma === Infinity))
    return 'unknown';
  const isSuspected = ({ value, sigma }: (typeof plays)[number]): boolean =>
    value > TELLING * sigma && sigma > Math.max(CLEAR, value / 5);
  if (plays.some(isSuspected)) return 'suspected';
  return plays.some(({ sigma }) => sigma > VAGUE) ? 'vague' : 'none';
}

/** There are signs of play, and the surveys that were `made` since have not settled it. */
export function isUrgent(sensors: Sensors, made: number): boolean {
  if (!sensors.signsOfPlay || made >= MOST_URGENT) return false;
  const doubt = doubtOf(sensors);
  return doubt === 'unknown' || (made > 0 && doubt === 'suspected');
}
