import { LOSS_DB } from '../beam.js';
import type { Sensors } from '../sensing/sensors.js';
import type { Gradient } from './gradient.js';
import { SagWatch } from './sag-watch.js';

export const LARGEST_PROBE = 0.35;
/** A probe spans two steps of the encoders, unless that is more than this. */
const COARSE_PROBE = 0.08;
/** More play than this might swallow a probe of the usual size. */
const HARMLESS_PLAY = 0.05;
/** No play that can be tracked with swallows this. */
const WIDE_PROBE = 0.17;
/** A quiet receiver gives a constant level around the peak, so a few such probes mean nothing. */
const FLAT_PATIENCE = 2;

export interface ProbeSetting {
  /** The size for scintillation of 0.2 dB. */
  readonly usual: number;
  readonly largest: number;
  readonly configured?: number | undefined;
  /** In a pass the level follows the range, so a sag means nothing. */
  readonly inPass: boolean;
}

/** How far to probe, in beamwidths. */
export class ProbeSize {
  private boost = 1;
  private flats = 0;
  private radius = 0;
  /** The size that is wanted, before any allowance for a mount or a level that does not answer. */
  private base = 0;
  private readonly sagWatch: SagWatch;

  constructor(
    private readonly sensors: Sensors,
    private readonly setting: ProbeSetting,
  ) {
    this.sagWatch = new SagWatch(sensors);
  }

  /** `emphasis` enlarges a probe that is seldom made, so that it tells more for the same wear. */
  next(emphasis = 1): number {
    const { noise, resolution, leastMove, doubtedPlay, levels } = this.sensors;
    const { usual, largest, configured } = this.setting;
    const forRounding = 0.5 * Math.sqrt(Math.min(levels.quantumDb, 1) / LOSS_DB);
    const forSteps = Math.min(2 * resolution, COARSE_PROBE);
    const forPlay = Math.min(doubtedPlay, 2 * (doubtedPlay - HARMLESS_PLAY));
    const forSag = this.sagWatch.sags ? WIDE_PROBE : 0;
    const forNoise = emphasis * usual * noise.scale;
    const derived = Math.max(forNoise, forSteps, forRounding, forPlay, forSag);
    const base =
      configured ?? Math.max(Math.min(derived, largest), Math.min(leastMove, LARGEST_PROBE));
    this.base = base;
    const challenge = 2 ** Math.max(0, this.flats - FLAT_PATIENCE);
    this.radius = Math.min(base * this.boost * challenge, Math.max(base, LARGEST_PROBE));
    return this.radius;
  }

  /** Grows until the level answers, and while the mount swallows the motion. */
  review(gradient: Gradient): void {
    const { flat, swing } = gradient;
    const { radius } = this;
    if (!this.setting.inPass) this.sagWatch.review(gradient);
    this.flats = flat ? this.flats + 1 : 0;
    if (!(swing < 0.5 * this.base)) this.boost = Math.max(1, 0.9 * this.boost);
    else if (radius < LARGEST_PROBE) this.boost *= swing < 0.05 * radius ? 1.8 : 1.3;
  }
}
