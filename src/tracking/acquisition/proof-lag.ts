import { distance } from '../beam.js';
import type { Lag } from '../sensing/lag.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { ROUGH_LAG_MS } from '../survey/doubt.js';

/** In beamwidths. */
const STILL = 0.02;
const LATE_MS = 150;
const TRAILING_DB = 1.5;

/** Takes the lag that a proof has found, until a survey measures it better. */
export function adoptLag({ delayMs, filterMs }: Lag, sensors: Sensors): void {
  const { levelDelayMs, levelFilterMs } = sensors.mount.wear;
  // A target that moves during the proof mimics some lag, so a survey's figure gives way only to a
  // very different one.
  const isSurveyed = levelDelayMs.sigma < ROUGH_LAG_MS;
  if (isSurveyed && Math.abs(delayMs + filterMs - sensors.lagMs) < ROUGH_LAG_MS / 2) return;
  // To a proof, play looks like a late receiver. Only a survey can tell which it is.
  if (delayMs + filterMs > sensors.lagMs + LATE_MS) sensors.signsOfPlay = true;
  levelDelayMs.learn(delayMs, ROUGH_LAG_MS);
  levelFilterMs.learn(filterMs, ROUGH_LAG_MS);
}

export function forgetLag({ mount }: Sensors): void {
  mount.wear.levelDelayMs.forget();
  mount.wear.levelFilterMs.forget();
}

/** A failed proof's longer lag is believed if the level went on changing after the beam stopped. */
export function showsLongerLag(
  lag: Lag,
  samples: readonly LevelSample[],
  sensors: Sensors,
): boolean {
  const end = sensors.latestBeam();
  if (end === null || lag.delayMs + lag.filterMs <= sensors.lagMs) return false;
  const moving = samples.findLastIndex((sample) => {
    const beam = sensors.beamFor(sample);
    return beam !== null && distance(beam, end) > STILL + sensors.resolution;
  });
  const levelsDbm = samples.slice(moving + 2).map(({ levelDbm }) => levelDbm);
  return Math.abs((levelsDbm.at(-1) ?? 0) - (levelsDbm[0] ?? 0)) > TRAILING_DB;
}
