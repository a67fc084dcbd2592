import { z } from 'zod';
import { directoryOf } from '../../station/directory.js';
import type { Context } from '../context.js';
import type { Covers } from './covers.js';
import type { Slot } from './slot.js';

const name = z.string().max(64);

/** `settle` lets the chains act on what has changed. */
export function registerRedundancyCommands(
  { gate }: Context,
  covers: Covers,
  settle: () => void,
): void {
  const units = directoryOf('unit with a spare', covers.byUnit);
  const groups = directoryOf('redundancy group', covers.groups);
  const antennasOf = (slots: readonly (Slot | undefined)[]): string[] =>
    slots.flatMap((slot) => (slot ? covers.antennasOf(slot.units.main.id) : []));
  gate.register({
    type: 'change-over-unit',
    summary: 'Put the spare in the place of an amplifier, converter, modem or LNB, or take it out',
    says: ({ unit, to }) =>
      to === 'main' ? `put ${unit} back on line` : `put the spare in place of ${unit}`,
    fields: { unit: name, to: z.enum(['main', 'standby']) },
    antennaOf({ unit, to }) {
      const { group, slot } = units.get(unit);
      return antennasOf([slot, to === 'standby' ? group.holder : undefined]);
    },
    run({ unit, to }) {
      const { group, slot } = units.get(unit);
      group.select(slot, to);
      settle();
    },
  });
  gate.register({
    type: 'reset-spare',
    summary: "Trust a redundancy group's units again, and clear the faults of its switches",
    says: ({ group }) => `reset the redundancy group ${group}`,
    fields: { group: name },
    antennaOf: ({ group }) => antennasOf(groups.get(group).slots),
    run({ group: id }) {
      const group = groups.get(id);
      for (const slot of group.slots) group.reset(slot);
      settle();
    },
  });
}
