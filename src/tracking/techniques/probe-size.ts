import type { Senses } from '../sensing/senses.js';
import type { Gradient } from './gradient.js';

const LARGEST = 0.35;

/** How far to probe, in beamwidths. */
export class ProbeSize {
  private boost = 1;
  private radius = 0;

  constructor(
    private readonly senses: Senses,
    /** The size for scintillation of 0.2 dB. */
    private readonly usual: number,
    private readonly configured: number | undefined,
  ) {}

  /** `emphasis` enlarges a probe that is seldom made, so that it tells more for the same wear. */
  next(emphasis = 1): number {
    const { noise, resolution } = this.senses;
    const derived = Math.max(emphasis * this.usual * noise.scale, 2 * resolution);
    const base = this.configured ?? Math.min(derived, LARGEST);
    return (this.radius = Math.min(base * this.boost, Math.max(base, LARGEST)));
  }

  /** Grows while the level does not answer, or backlash and dead band swallow the motion. */
  review({ flat, swing }: Gradient): void {
    const { radius } = this;
    if (flat || swing < 0.35 * radius) {
      if (radius < LARGEST) this.boost *= 1.4;
    } else {
      this.boost = Math.max(1, 0.97 * this.boost);
    }
  }
}
