import { z } from 'zod';
import type { Feed } from '../../src/equipment/receiver.js';
import { defineDriver } from '../driver.js';
import { fromProfile, profileOption } from '../profile/file.js';
import { patience, pollOption } from '../profile/polling.js';
import { withRoles } from '../profile/with-roles.js';
import { rolesSchema } from '../profile/roles/schema.js';
import { CHANNELS, FEEDS } from '../receiver/common.js';
import { modbusOptions } from './client.js';
import type { Field } from './field.js';
import { modbusPoints } from './points.js';
import { type ModbusProfile, modbusProfileSchema } from './profile.js';
import { type Block, RegisterMap } from './register-map.js';

/** The points of the receiver, of which one read gives a whole sample. */
function receiverMap(profile: ModbusProfile, feed: Feed): { fields: Field[]; sample: Block } {
  const map = new RegisterMap(profile);
  const numbers = ['levelDbm', ...CHANNELS[feed], 'sampleCount', 'sampleAgeMs'];
  const read = [
    ...numbers.map((name) => map.need(name, 'number', 'read')),
    ...['valid', 'saturated'].map((name) => map.need(name, 'boolean', 'read')),
  ];
  const tuned = map.find('frequencyMHz') ? [map.need('frequencyMHz', 'number', 'write')] : [];
  return { fields: [...read, ...tuned], sample: map.together(read, Infinity) };
}

/** The receiver role over a fixed set of point names, with its settings in the station's config. */
export const modbusReceiver = defineDriver({
  name: 'modbus-receiver',
  summary: 'A tracking receiver with level, lobe and monopulse channels',
  checkedAgainst: 'our emulator; the Modbus client against pymodbus',
  line: { baud: 115_200 },
  options: {
    ...modbusOptions,
    profile: profileOption.default('tracking-receiver'),
    feed: z.enum(FEEDS).default('single').describe('What the feed offers besides a level'),
    sampleMs: pollOption.max(10_000).default(100).describe('Time between its samples'),
    delayMs: z.number().min(0).max(10_000).default(100).describe('The lag of its level filter'),
  },
  create(context) {
    const { options, baseDir } = context;
    const { feed, sampleMs, delayMs } = options;
    return fromProfile(options.profile, baseDir, modbusProfileSchema, (profile) => {
      const { fields, sample } = receiverMap(profile, feed);
      const roles = rolesSchema.parse({ receiver: { feed, delayMs } });
      return withRoles(context, roles, (inner) => ({
        ...modbusPoints(inner, { profile, fields, polled: [sample], pollMs: sampleMs }),
        ...patience(2 * sampleMs, options.timeoutMs),
      }));
    });
  },
});
