import { z } from 'zod';
import { InputError } from '../../src/core/validate.js';
import { defineDriver } from '../driver.js';
import { fromProfile, profileOption } from '../profile/file.js';
import { pollOption } from '../profile/polling.js';
import { withRoles } from '../profile/with-roles.js';
import { rolesSchema } from '../profile/roles/schema.js';
import { modbusOptions } from './client.js';
import { modbusPoints, writeBytes } from './points.js';
import { type ModbusProfile, modbusProfileSchema } from './profile.js';
import type { Field } from './field.js';
import { type Block, RegisterMap } from './register-map.js';

const COMMANDS = ['stop', 'move', 'reset'];
const ORDER = ['commTimeoutMs', 'azSetDeg', 'elSetDeg', 'azRateDegS', 'elRateDegS'];
const WRITE_REPLY_BYTES = 8;

/** The points of the drive, of which one read gives the status and one write makes a move. */
function servoMap(
  profile: ModbusProfile,
  polarisation: boolean,
): { fields: Field[]; status: Block; order: Block } {
  const map = new RegisterMap(profile);
  const written = (name: string): Field => map.need(name, 'number', 'write');
  const command = map.need('command', 'text', 'write');
  if (!COMMANDS.every((name) => command.spec.choices?.includes(name))) {
    throw InputError.at(['points', 'command', 'names'], `give codes for ${COMMANDS.join(', ')}`);
  }
  const order = map.together([command, ...ORDER.map(written)], 0);
  const angles = polarisation ? ['azDeg', 'elDeg', 'polDeg'] : ['azDeg', 'elDeg'];
  const read = angles.map((name) => map.need(name, 'number', 'read'));
  const status = map.together([...read, map.need('driveFault', 'text', 'read')], Infinity);
  const pol = polarisation ? [written('polSetDeg')] : [];
  return { fields: [...status.fields, ...order.fields, ...pol], status, order };
}

/** The rotator role over a fixed set of point names, with its settings in the station's config. */
export const modbusServo = defineDriver({
  name: 'modbus-servo',
  summary: 'A two-axis servo drive or PLC that takes position and rate',
  checkedAgainst: 'our emulator; the Modbus client against pymodbus',
  line: { baud: 115_200 },
  options: {
    ...modbusOptions,
    profile: profileOption.default('servo-drive'),
    pollMs: pollOption.max(500).default(100),
    resolutionDeg: z.number().min(1e-5).max(1).default(0.001).describe('The step of the encoders'),
    polarisation: z.boolean().default(false).describe('The drive has a polarisation axis'),
    commTimeoutMs: z
      .int()
      .min(200)
      .max(10_000)
      .default(1500)
      .describe('The drive stops by itself after this long with no request'),
  },
  create(context) {
    const { options, baseDir, bus } = context;
    const { pollMs, commTimeoutMs, resolutionDeg } = options;
    if (commTimeoutMs < 3 * pollMs) {
      throw InputError.at(['commTimeoutMs'], `must be at least 3 × pollMs, which is ${3 * pollMs}`);
    }
    return fromProfile(options.profile, baseDir, modbusProfileSchema, (profile) => {
      const { fields, status, order } = servoMap(profile, options.polarisation);
      const moveMs = (writeBytes(order) + WRITE_REPLY_BYTES) * bus.byteMs;
      const rotator = {
        // Armed by the write that starts the motion, so a drive that restarts cannot lose it.
        go: { command: 'move', commTimeoutMs },
        stop: { command: 'stop' },
        reset: { command: 'reset' },
        resolutionDeg,
        commandMs: Math.max(50, 2 * moveMs),
      };
      const driver = withRoles(context, rolesSchema.parse({ rotator }), (inner) =>
        modbusPoints(inner, { profile, fields, polled: [status], pollMs, joinsWrites: true }),
      );
      return { ...driver, offlineAfterMs: Math.min(1500, commTimeoutMs) };
    });
  },
});
