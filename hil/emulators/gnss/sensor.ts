import { z } from 'zod';
import { wrap180, wrap360 } from '../../../src/core/angles.js';
import { isoTime } from '../../../src/core/clock.js';
import { underKey, validate } from '../../../src/core/validate.js';
import type { Site } from '../../../src/sky/target.js';
import { pick, seeded, within } from '../../plant/seeded.js';
import type { Aboard, EmulatorContext } from '../emulator.js';

export const ATTITUDE_SENTENCES = ['psxn', 'pashr', 'prdid', 'hdt', 'ths'] as const;
export type AttitudeSentence = (typeof ATTITUDE_SENTENCES)[number];

const settingsSchema = z.strictObject({
  sentences: z.array(z.enum(ATTITUDE_SENTENCES)).optional(),
  rateHz: within(0.1, 200, 'Attitudes a second; by default 20, or what the line holds').optional(),
  delayMs: within(
    0,
    5000,
    "Age of an attitude when it has arrived; by default the station's",
  ).optional(),
  jitterMs: within(0, 5000, 'The width of an even spread about that delay').default(0),
  noiseDeg: within(0, 10, 'RMS noise on each angle').default(0),
  headingErrorDeg: seeded(-180, 180).default(0).describe('How much too much the compass reads'),
  compass: z.boolean().optional().describe('False leaves the heading out'),
});

export type SensorSettings = z.output<typeof settingsSchema>;

export interface Solution extends Site {
  readonly fix: boolean;
  readonly time: string;
}

export interface SensedAttitude {
  readonly time: string;
  readonly valid: boolean;
  /** `null` with no compass. */
  readonly headingDeg: number | null;
  readonly pitchDeg: number;
  readonly rollDeg: number;
}

/** What a GNSS receiver or a motion sensor measures, with its errors and its faults. */
export class Sensor {
  readonly settings: SensorSettings;
  private readonly headingErrorDeg: number;
  private last: SensedAttitude | null = null;

  constructor(private readonly context: EmulatorContext) {
    const { options, signals, random, aboard } = context;
    this.settings = underKey(['options', 'sensor'], () =>
      validate(settingsSchema, options.sensor ?? {}),
    );
    this.headingErrorDeg = pick(this.settings.headingErrorDeg, random);
    signals.declare({ fix: true, silent: false, badChecksums: false });
    if (aboard) {
      signals.declare({ invalid: false, frozen: false, latitudeJumpDeg: 0 });
      signals.declare({ headingJumpDeg: 0, pitchJumpDeg: 0, rollJumpDeg: 0 });
    } else {
      signals.declare({ latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 });
    }
  }

  solution(): Solution {
    const { clock, signals, aboard } = this.context;
    const site = aboard?.platform.position();
    return {
      fix: signals.get('fix') === true,
      time: isoTime(clock.utcMs()),
      latitudeDeg: site
        ? site.latitudeDeg + this.figure('latitudeJumpDeg')
        : this.figure('latitudeDeg'),
      longitudeDeg: site?.longitudeDeg ?? this.figure('longitudeDeg'),
      altitudeM: site?.altitudeM ?? this.figure('altitudeM'),
    };
  }

  /** As it was so long ago. A frozen sensor repeats its last figures, and says that they are good. */
  attitude({ platform, hasCompass }: Aboard, agoMs: number): SensedAttitude {
    const { clock, signals, random } = this.context;
    const { noiseDeg, compass = hasCompass } = this.settings;
    const stamp = { time: isoTime(clock.utcMs() - agoMs), valid: signals.get('invalid') !== true };
    if (this.last && signals.get('frozen') === true) return { ...this.last, ...stamp };
    const { headingDeg, pitchDeg, rollDeg } = platform.attitude(agoMs);
    const errorDeg = (jump: string): number => this.figure(jump) + noiseDeg * random.gaussian();
    const readDeg = wrap360(headingDeg + this.headingErrorDeg + errorDeg('headingJumpDeg'));
    this.last = {
      ...stamp,
      headingDeg: compass ? readDeg : null,
      pitchDeg: wrap180(pitchDeg + errorDeg('pitchJumpDeg')),
      rollDeg: wrap180(rollDeg + errorDeg('rollJumpDeg')),
    };
    return this.last;
  }

  private figure(signal: string): number {
    return Number(this.context.signals.get(signal));
  }
}
