import { type Command, Option } from 'commander';
import { POLARISATIONS } from '../../equipment/polarisation.js';
import { numberIn } from '../options.js';
import type { CtlSession } from './session.js';

interface CarrierOptions {
  readonly frequencyMhz?: number;
  readonly attenuationDb?: number;
  readonly eirpDbw?: number;
  readonly cw?: boolean;
  readonly modulated?: boolean;
  readonly polarisation?: string;
}

const angle = numberIn(-360, 360);

const polarisationOption = (choices: readonly string[]): Option =>
  new Option('--polarisation <name>', 'what is sent').choices(choices);

export function addCarrierOrders(ctl: Command, session: CtlSession): void {
  ctl
    .command('set-carrier <chain>')
    .description("set a carrier's frequency, level, modulation or polarisation")
    .option('--frequency-mhz <mhz>', 'in the sky; only while it is off', numberIn(1, 300_000))
    .option('--eirp-dbw <dbw>', 'ramp to this EIRP', numberIn(-20, 120))
    .option('--attenuation-db <db>', 'or set the attenuator', numberIn(-30, 99))
    .addOption(new Option('--cw', 'no modulation').conflicts('modulated'))
    .option('--modulated', 'end CW')
    .addOption(polarisationOption(POLARISATIONS))
    .action((chain: string, { frequencyMhz, modulated, cw, ...others }: CarrierOptions) =>
      session.send({
        type: 'set-carrier',
        chain,
        frequencyMHz: frequencyMhz,
        cw: modulated ? false : cw,
        ...others,
      }),
    );

  ctl
    .command('point-feed <antenna>')
    .description('turn the feed to an angle, and keep it there')
    .argument('<angle>', 'of its axis, in degrees', angle)
    .action((antenna: string, angleDeg: number) =>
      session.send({ type: 'point-feed', antenna, angleDeg }),
    );

  ctl
    .command('nudge-feed <antenna>')
    .description("turn the feed a little, and keep that as the satellite's trim")
    .argument('<by>', 'degrees, clockwise from behind the dish', angle)
    .action((antenna: string, byDeg: number) =>
      session.send({ type: 'nudge-feed', antenna, byDeg }),
    );

  ctl
    .command('follow-skew <antenna>')
    .description('let the feed follow the skew')
    .addOption(polarisationOption(['horizontal', 'vertical']))
    .option('--trim-deg <deg>', "replace the satellite's trim", angle)
    .action((antenna: string, options: object) =>
      session.send({ type: 'follow-skew', antenna, ...options }),
    );
}
