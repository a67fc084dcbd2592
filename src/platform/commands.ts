import { BoresightError } from '../core/errors.js';
import { type ParkedConfig, parkedSchema } from './config.js';
import type { Context } from './context.js';

export interface Commanded {
  park(figures: ParkedConfig): void;
  trust(): void;
}

export function registerCommands({ gate, config }: Context, platform: Commanded | undefined): void {
  const present = (): Commanded => {
    if (platform) return platform;
    throw new BoresightError('unsupported', 'the station is on fixed ground; it has no platform');
  };
  const antennaOf = (): string[] => Object.keys(config.antennas);
  gate.register({
    type: 'set-attitude',
    summary: 'Say how a parked vehicle stands',
    says: ({ headingDeg, pitchDeg, rollDeg }) => {
      const heading = headingDeg === undefined ? 'no heading' : `heading ${headingDeg}°`;
      return `gave the vehicle ${heading}, pitch ${pitchDeg}° and roll ${rollDeg}°`;
    },
    fields: parkedSchema.shape,
    lasting: true,
    antennaOf,
    run: ({ headingDeg, pitchDeg, rollDeg }) => present().park({ headingDeg, pitchDeg, rollDeg }),
  });
  gate.register({
    type: 'trust-platform',
    summary: "Believe the platform's sensors as they read now, after a jump or a freeze",
    says: () => "vouched for the platform's sensors",
    fields: {},
    lasting: true,
    antennaOf,
    run: () => present().trust(),
  });
}
