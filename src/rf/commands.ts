import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { POLARISATIONS } from '../equipment/polarisation.js';
import { frequencyMHz } from './band-config.js';
import { isPerson } from '../station/gate/sources.js';
import { directoryOf } from '../station/directory.js';
import type { Directory } from '../station/types.js';
import type { Context } from './context.js';
import type { Chain } from './transmit/chain.js';
import type { ReceiveSide } from './receive/index.js';

const name = z.string().max(64);
const side = z.enum(['main', 'standby']);

function fitted<T>(part: T | undefined, owner: string, what: string): T {
  if (part === undefined) throw new BoresightError('unsupported', `${owner} has no ${what}`);
  return part;
}

export function registerChainCommands({ gate, journal }: Context, chains: Directory<Chain>): void {
  const antennaOf = ({ chain }: { chain: string }): string => chains.get(chain).antenna.id;
  gate.register({
    type: 'transmit',
    summary: 'Ask for a carrier, or mute it',
    says: ({ chain, on, vouch }) =>
      on
        ? `told ${chain} to transmit${vouch ? ', and vouched for the pointing' : ''}`
        : `muted ${chain}`,
    fields: {
      chain: name,
      on: z.boolean(),
      vouch: z.boolean().default(false).describe('Also state that the pointing is right'),
    },
    lasting: true,
    makesSafe: ({ on }) => !on,
    antennaOf,
    run({ chain: id, on, vouch }, source) {
      const chain = chains.get(id);
      const { antenna } = chain;
      if (!on) return chain.mute(source);
      if (vouch && !isPerson(source))
        throw new BoresightError('forbidden', 'only a person can vouch');
      const { standing } = antenna.aim;
      const isForTarget = antenna.order.kind === 'track';
      return chain.transmit(source, () => {
        // The aim of a carrier that is already asked for must not move under it.
        const taken = chains
          .all()
          .some((other) => other.antenna === antenna && other.carrier.requested);
        if (vouch) antenna.vouch(source);
        if (!taken) antenna.aim.adopt(standing, isForTarget);
      });
    },
  });
  gate.register({
    type: 'change-over',
    summary: 'Put the main or the standby amplifier on line',
    says: ({ chain, to }) => `changed ${chain} over to its ${to} amplifier`,
    fields: { chain: name, to: side },
    antennaOf,
    run({ chain: id, to }) {
      const { group, slot } = fitted(
        chains.get(id).lineup.amplifier.cover,
        id,
        'standby amplifier',
      );
      group.select(slot, to);
      for (const chain of chains.all()) chain.tick();
    },
  });
  gate.register({
    type: 'confirm-off',
    summary: 'State that an amplifier which does not answer has been switched off',
    says: ({ amplifier }) => `confirmed that ${amplifier} is switched off`,
    fields: { chain: name, amplifier: name },
    role: 'engineer',
    antennaOf,
    run({ chain: id, amplifier }, source) {
      const chain = chains.get(id);
      const { units, sources, share, shared } = chain.lineup;
      // A modem or a converter that may be on holds up the other carriers of its amplifier.
      const choices = [...units, ...(shared ? sources.map(({ serving }) => serving) : [])];
      const { device } = directoryOf(
        'amplifier',
        new Map(choices.map((unit) => [unit.id, unit])),
      ).get(amplifier);
      if (device.offlineReason === null) {
        throw new BoresightError('refused', `${amplifier} is not offline; its own word counts`);
      }
      if (device.amplifier) units.find((unit) => unit.device === device)?.vouchOff();
      else share.assumeDark();
      journal.event(id, 'confirmed-off', `${source.name} states that ${amplifier} is switched off`);
      chain.tick();
    },
  });
  gate.register({
    type: 'tube-heater',
    summary: 'Warm the tubes of a chain up to standby, or mute and switch them off',
    says: ({ chain, on }) => `turned the tube heaters of ${chain} ${on ? 'on' : 'off'}`,
    fields: { chain: name, on: z.boolean() },
    antennaOf,
    async run({ chain: id, on }, source) {
      const chain = chains.get(id);
      fitted(
        chain.lineup.units.find(({ tube }) => tube),
        id,
        'tube amplifier',
      );
      chain.lineup.amplifier.heaters = on;
      if (!on) await chain.mute(source);
    },
  });
}

export function registerDownlinkCommands(
  { gate, antennas }: Context,
  receiveSide: ReceiveSide | undefined,
): void {
  gate.register({
    type: 'tune-downlink',
    summary: 'Tune the LNB and the receiver for a sky frequency',
    says: ({ antenna, frequencyMHz: skyMHz, polarisation }) =>
      `tuned ${antenna} to receive ${skyMHz} MHz${polarisation ? `, ${polarisation}` : ''}`,
    fields: {
      antenna: name,
      frequencyMHz,
      polarisation: z.enum(POLARISATIONS).optional(),
      downlink: name.optional().describe('The path; by default the first that can receive it'),
    },
    run({ antenna, downlink, ...signal }) {
      const paths = receiveSide?.antennas.get(antennas.get(antenna).id);
      return fitted(paths, antenna, 'LNB or tunable receiver').tune(signal, downlink);
    },
  });
  gate.register({
    type: 'change-over-lnb',
    summary: 'Put the main or the standby LNB on line',
    says: ({ antenna, to }) => `changed ${antenna} over to its ${to} LNB`,
    fields: { antenna: name, to: side },
    run({ antenna, to }) {
      const cover = receiveSide?.antennas.get(antennas.get(antenna).id)?.ownCover;
      const { group, slot } = fitted(cover, antenna, 'standby LNB');
      group.select(slot, to);
    },
  });
}
