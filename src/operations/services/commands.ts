import { z } from 'zod';
import { idSchema } from '../../core/validate.js';
import type { Json } from '../../core/values.js';
import type { Context } from '../context.js';
import * as byHand from './by-hand.js'; // deferred
import { serviceSchema } from './config.js';
import type { ServiceSet } from './set.js';

const service = z.string().max(64);

export function registerServiceCommands({ gate }: Context, set: () => ServiceSet): void {
  const antennaOf = (command: { service: string }): string =>
    set().directory.get(command.service).config.antenna;
  gate.register({
    type: 'service-start',
    summary: 'Start a service, in place of those that it cannot run beside',
    fields: { service },
    says: (command) => `started the service ${command.service}`,
    lasting: true,
    antennaOf,
    run: (command, source) => byHand.startService(set(), command.service, source),
  });
  gate.register({
    type: 'service-stop',
    summary: 'Mute the carriers of a service, and stop its antenna if that carries nothing else',
    fields: { service },
    says: (command) => `stopped the service ${command.service}`,
    lasting: true,
    makesSafe: () => true,
    run: (command, source) => byHand.stopService(set(), command.service, source),
  });
  gate.register({
    type: 'service-save',
    summary: 'Keep what an antenna and its carriers are doing now as a service',
    fields: {
      service: idSchema,
      antenna: z.string().max(64),
      name: serviceSchema.shape.name,
      replace: z.boolean().default(false).describe('Overwrite a saved service of that id'),
    },
    says: (command) => `saved what ${command.antenna} is doing as the service ${command.service}`,
    lasting: true,
    antennaOf: () => undefined,
    run: ({ service: id, antenna, name, replace }) =>
      set().save(id, antenna, name, replace) as Json,
  });
  gate.register({
    type: 'service-remove',
    summary: 'Remove a service that service-save saved',
    fields: { service },
    says: (command) => `removed the service ${command.service}`,
    lasting: true,
    run: (command) => set().remove(command.service),
  });
}
