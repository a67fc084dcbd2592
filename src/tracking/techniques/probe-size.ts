import { clamp } from '../../core/angles.js';
import type { Senses } from '../sensing/senses.js';
import type { Gradient } from './gradient.js';

const USUAL_NOISE_DB = 0.1;
const LARGEST = 0.35;

/**
 * How far to probe, in beamwidths. Probing is itself a pointing error, and the sum of it and the
 * estimate's error is least when it grows as the square root of the noise.
 */
export class ProbeSize {
  private boost = 1;

  constructor(
    private readonly senses: Senses,
    /** The size for scintillation of 0.2 dB. */
    private readonly usual: number,
    private readonly configured: number | undefined,
  ) {}

  get radius(): number {
    const { noise, resolution } = this.senses;
    const forNoise = this.usual * clamp(Math.sqrt(noise.densityDb / USUAL_NOISE_DB), 0.8, 2.5);
    const radius = this.configured ?? Math.min(Math.max(forNoise, 2 * resolution), LARGEST);
    return Math.min(radius * this.boost, Math.max(radius, LARGEST));
  }

  /** Grows while the level does not answer, or backlash and dead band swallow the motion. */
  review({ flat, swing }: Gradient): void {
    const { radius } = this;
    if (flat || swing < 0.35 * radius) {
      if (radius < LARGEST) this.boost *= 1.4;
    } else {
      this.boost = Math.max(1, 0.93 * this.boost);
    }
  }
}
