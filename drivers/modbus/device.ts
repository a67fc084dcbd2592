import { defineDriver, type Driver, type DriverContext } from '../driver.js';
import { fromProfile, profileOption } from '../profile/file.js';
import { pollOption } from '../profile/polling.js';
import { withRoles } from '../profile/with-roles.js';
import { type ModbusOptions, modbusOptions } from './client.js';
import { modbusPoints } from './points.js';
import { modbusProfileSchema } from './profile.js';
import { blocksOf, RegisterMap } from './register-map.js';

type Options = ModbusOptions & { readonly profile: string; readonly pollMs?: number | undefined };

/** A device that is nothing but the points and roles of its profile. */
export function createModbusDevice(context: DriverContext<Options>): Driver {
  const { options, baseDir } = context;
  return fromProfile(options.profile, baseDir, modbusProfileSchema, (profile) => {
    const { fields } = new RegisterMap(profile);
    const polled = blocksOf(
      fields.filter((field) => field.readable),
      profile.maxGap,
    );
    const pollMs = options.pollMs ?? profile.pollMs;
    return withRoles(context, profile.roles, (inner) =>
      modbusPoints(inner, { profile, fields, polled, pollMs }),
    );
  });
}

export const modbus = defineDriver({
  name: 'modbus',
  summary: 'Any Modbus RTU or TCP device, from a profile',
  checkedAgainst: 'pymodbus, in RTU and TCP',
  options: { ...modbusOptions, profile: profileOption, pollMs: pollOption.optional() },
  create: createModbusDevice,
});
