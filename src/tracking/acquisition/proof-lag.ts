import { distance } from '../beam.js';
import type { Lag } from '../sensing/lag.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';
import { ROUGH_LAG_MS } from '../survey/doubt.js';

/** In beamwidths. */
const STILL = 0.02;
const LATE_MS = 150;
const FAR_LATER_MS = 400;
const TRAILING_DB = 1.5;

const totalMs = ({ delayMs, filterMs }: Lag): number => delayMs + filterMs;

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

/** Any levels fit some lag, so the one that a failed proof finds needs more to speak for it. */
export class LagEvidence {
  private former: Lag | null = null;

  constructor(private readonly sensors: Sensors) {}

  /** Gives a longer lag if the level trailed the beam, or if the proof before found one too. */
  believed(lag: Lag | null, samples: readonly LevelSample[]): Lag | null {
    const { sensors, former } = this;
    const extraMs = (found: Lag | null): number => (found ? totalMs(found) - sensors.lagMs : 0);
    this.former = lag;
    if (extraMs(lag) > 0 && trails(samples, sensors)) return lag;
    if (Math.min(extraMs(lag), extraMs(former)) < FAR_LATER_MS) return null;
    return extraMs(lag) < extraMs(former) ? lag : former;
  }
}

/** The level went on changing after the beam had stopped. */
function trails(samples: readonly LevelSample[], sensors: Sensors): boolean {
  const end = sensors.latestBeam();
  if (end === null) return false;
  const moving = samples.findLastIndex((sample) => {
    const beam = sensors.beamFor(sample);
    return beam !== null && distance(beam, end) > STILL + sensors.resolution;
  });
  const levelsDbm = samples.slice(moving + 2).map(({ levelDbm }) => levelDbm);
  return Math.abs((levelsDbm.at(-1) ?? 0) - (levelsDbm[0] ?? 0)) > TRAILING_DB;
}
