import { clamp } from '../../../src/core/angles.js';
import type { Random } from '../../../src/core/random.js';
import { pick } from '../seeded.js';
import type { SeaSpec, WaveSpec } from './spec.js';

/** Enough for a swell to come in groups, with peaks of three times its RMS. */
const SINUSOIDS_IN_SWELL = 10;
const TURN_RAD = 2 * Math.PI;

interface Sinusoid {
  readonly amplitudeDeg: number;
  readonly radPerMs: number;
  readonly phaseRad: number;
}

function sinusoidsOf({ rmsDeg, amplitudeDeg = 0, periodS }: WaveSpec, random: Random): Sinusoid[] {
  const sinusoid = (sizeDeg: number, hertz: number): Sinusoid => ({
    amplitudeDeg: sizeDeg,
    radPerMs: (TURN_RAD * hertz) / 1000,
    phaseRad: random.between(0, TURN_RAD),
  });
  if (rmsDeg === undefined) return [sinusoid(amplitudeDeg, 1 / pick(periodS, random))];
  const [shortS, longS] = typeof periodS === 'number' ? [0.8 * periodS, 1.25 * periodS] : periodS;
  const shareDeg = rmsDeg * Math.sqrt(2 / SINUSOIDS_IN_SWELL);
  // Each has its own slice of the band, so no two are so close that they beat for a whole run.
  return Array.from({ length: SINUSOIDS_IN_SWELL }, (_, slice) => {
    const part = (slice + random.between(0.2, 0.8)) / SINUSOIDS_IN_SWELL;
    return sinusoid(shareDeg, (1 - part) / longS + part / shortS);
  });
}

/** From 0 to 1, with no jump in rate at either end. */
const eased = (part: number): number => (1 - Math.cos(Math.PI * clamp(part, 0, 1))) / 2;

/** Waves that rock a deck. They build up from `fromMs`, and die away from `untilMs`. */
export class Sea {
  untilMs = Infinity;
  private readonly sinusoids: Record<keyof SeaSpec, Sinusoid[]>;

  constructor(
    spec: SeaSpec,
    random: Random,
    private readonly fromMs = -Infinity,
    readonly rampMs = 1,
  ) {
    const about = (axis: keyof SeaSpec): Sinusoid[] =>
      spec[axis].flatMap((wave, index) => sinusoidsOf(wave, random.fork(`${axis} ${index}`)));
    this.sinusoids = { roll: about('roll'), pitch: about('pitch'), yaw: about('yaw') };
  }

  angleDeg(axis: keyof SeaSpec, elapsedMs: number): number {
    const { fromMs, untilMs, rampMs } = this;
    let deg = 0;
    for (const { amplitudeDeg, radPerMs, phaseRad } of this.sinusoids[axis]) {
      deg += amplitudeDeg * Math.sin(radPerMs * elapsedMs + phaseRad);
    }
    return deg * eased((elapsedMs - fromMs) / rampMs) * eased(1 - (elapsedMs - untilMs) / rampMs);
  }
}
