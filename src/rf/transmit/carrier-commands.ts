import { z } from 'zod';
import { BoresightError } from '../../core/errors.js';
import { POLARISATIONS } from '../../equipment/polarisation.js';
import type { Directory } from '../../station/types.js';
import { frequencyMHz } from '../band-config.js';
import type { Context } from '../context.js';
import type { Feeds } from '../feed/index.js';
import type { Chain } from './chain.js';
import { eirpDbw } from './limits-config.js';

const name = z.string().max(64);

const SETTINGS = {
  frequencyMHz: frequencyMHz.optional().describe('In the sky; a new one needs the carrier off'),
  eirpDbw: eirpDbw.optional().describe('It ramps there, now or when it comes on'),
  attenuationDb: z.number().optional().describe('In place of an EIRP'),
  cw: z.boolean().optional().describe('No modulation'),
  polarisation: z.enum(POLARISATIONS).optional().describe('Where the feed turns'),
};

function inWords(settings: z.output<z.ZodObject<typeof SETTINGS>>): string {
  const { frequencyMHz: mHz, eirpDbw: dbw, attenuationDb, cw, polarisation } = settings;
  const parts = [
    mHz !== undefined && `${mHz} MHz`,
    polarisation,
    dbw !== undefined && `${dbw} dBW`,
    attenuationDb !== undefined && `${attenuationDb} dB of attenuation`,
    cw !== undefined && (cw ? 'CW' : 'modulated'),
  ];
  return parts.filter(Boolean).join(', ');
}

/** The commands that say what a chain sends. None of them turns RF on. */
export function registerCarrierCommands(
  { gate }: Context,
  chains: Directory<Chain>,
  feeds: Feeds,
): void {
  const antennaOf = ({ chain }: { chain: string }): string => chains.get(chain).antenna.id;
  gate.register({
    type: 'set-carrier',
    summary: "Set a carrier's frequency, level, modulation or polarisation, within its limits",
    says: (command) => `set ${command.chain} to ${inWords(command)}`,
    fields: { chain: name, ...SETTINGS },
    lasting: true,
    antennaOf,
    run(command) {
      const chain = chains.get(command.chain);
      const { polarisation } = command;
      if (inWords(command) === '') {
        throw new BoresightError('invalid', `give one of ${Object.keys(SETTINGS).join(', ')}`);
      }
      if (command.eirpDbw !== undefined && command.attenuationDb !== undefined) {
        throw new BoresightError('invalid', 'give eirpDbw or attenuationDb, not both');
      }
      return chain.uplink.set(command, () => polarisation && feeds.plan(chain, polarisation));
    },
  });
  gate.register({
    type: 'power-control',
    summary: 'Turn uplink power control on or off, or change its clear-sky attenuation',
    says: ({ chain, on, clearSkyAttenuationDb }) => {
      const state = on === undefined ? [] : [on ? 'on' : 'off'];
      const level =
        clearSkyAttenuationDb === undefined ? [] : [`${clearSkyAttenuationDb} dB in clear sky`];
      return `set the power control of ${chain}: ${[...state, ...level].join(', ') || 'no change'}`;
    },
    fields: {
      chain: name,
      on: z.boolean().optional(),
      clearSkyAttenuationDb: z.number().optional(),
    },
    antennaOf,
    run: ({ chain, on, clearSkyAttenuationDb }) =>
      chains.get(chain).uplink.controlPower(on, clearSkyAttenuationDb),
  });
  gate.register({
    type: 'tune-uplink',
    summary: "Tune a muted chain's converter or modem for a sky frequency",
    says: (command) => `tuned ${command.chain} to ${command.frequencyMHz} MHz`,
    fields: { chain: name, frequencyMHz },
    antennaOf,
    run: (command) => chains.get(command.chain).uplink.set(command),
  });
}
