import type { Direction } from '../../src/core/angles.js';
import type { TrueAttitude } from '../plant/models.js';
import { deckFrame } from '../plant/platform/platform.js';
import { directionOf, outOf, vectorOf } from '../plant/vector.js';
import type { Evidence } from './evidence.js';

const ANGLES = ['headingDeg', 'pitchDeg', 'rollDeg'] as const;

/** The platform as well as the station could know it. On fixed ground, deck and sky are one. */
export class KnownDeck {
  /** The motion sensor and the compass. */
  readonly sensors: readonly string[];
  /** Those, and what gives the position. */
  readonly devices: readonly string[];
  /** By how much the sensors may have misled a sound station. */
  slackDeg = 0;
  /** When someone last vouched for them. */
  trustedAtMs = -Infinity;
  /** Their faults so far. One that `deceives` gives wrong figures as good ones. */
  readonly faults: { readonly deceives: boolean; untilMs: number }[] = [];
  private told: TrueAttitude | undefined;

  constructor(private readonly evidence: Evidence) {
    const { position, attitude, heading, parked } = evidence.config.platform ?? {};
    const fitted = (ids: (string | undefined)[]): string[] =>
      Object.keys(evidence.config.devices).filter((id) => ids.includes(id));
    this.sensors = fitted([attitude, heading]);
    this.devices = fitted([attitude, heading, position]);
    this.told = parked && { ...parked, headingDeg: parked.headingDeg ?? 0 };
    for (const id of this.sensors) this.mislead(evidence.compassErrorDeg(id));
  }

  get moves(): boolean {
    return this.sensors.length > 0;
  }

  mislead(byDeg: number): void {
    this.slackDeg += byDeg;
  }

  inSky(onDeck: Direction): Direction {
    const frame = this.told ? deckFrame(this.toldNow()) : this.evidence.plant.platform?.deck();
    return frame ? directionOf(outOf(frame, vectorOf(onDeck))) : onDeck;
  }

  /** A parked vehicle has no sensor, so it is judged by the attitude that the station shows. */
  private toldNow(): TrueAttitude {
    const [headingDeg, pitchDeg, rollDeg] = ANGLES.map((angle) => {
      const shown = this.evidence.point(`platform.${angle}`)();
      return typeof shown === 'number' ? shown : (this.told?.[angle] ?? 0);
    }) as [number, number, number];
    this.told = { headingDeg, pitchDeg, rollDeg };
    return this.told;
  }
}
