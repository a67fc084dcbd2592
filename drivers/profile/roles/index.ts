import { InputError, underKey } from '../../../src/core/validate.js';
import type { Roles } from '../../../src/equipment/device.js';
import type { Driver, DriverContext } from '../../driver.js';
import type { PointDriver } from '../point-driver.js';
import * as amplifierRole from './amplifier.js'; // deferred
import * as converterRole from './converter.js'; // deferred
import * as modemRole from './modem.js'; // deferred
import * as receiverRole from './receiver.js'; // deferred
import { RolePoints } from './role-points.js';
import * as rotatorRole from './rotator.js'; // deferred
import type { ProfileRoles } from './schema.js';

/** A mute waits for no poll, but a fault does. */
const SLOWEST_POLL_MS = { rotator: 1000, amplifier: 1000, receiver: 10_000 };

/** On a unit that moves or radiates, a `set` may reach only what the profile says is harmless. */
function checkSettings(points: RolePoints, { rotator, amplifier }: ProfileRoles): void {
  if (!rotator && !amplifier) return;
  const [role, harm] = amplifier ? ['amplifier', 'turn RF on'] : ['rotator', 'move it'];
  for (const [name, keys] of Object.entries({ rotator, amplifier })) {
    keys?.settings.forEach((point, index) => {
      const path = ['roles', name, 'settings', index];
      underKey(path, () => points.need(point, 'write'));
      if (points.commands.has(point)) throw InputError.at(path, `the role itself writes ${point}`);
    });
  }
  const harmless = [...(rotator?.settings ?? []), ...(amplifier?.settings ?? [])];
  for (const [name, { point }] of points.setters) {
    const twin = [...points.commands].find(
      (command) => command === point || points.driver.overlaps(point, command),
    );
    if (twin !== undefined) {
      const problem = `setting it could write what ${twin} writes, and so ${harm}`;
      throw InputError.at(['points', point], `${problem}; make it read-only`);
    }
    if (points.isOfRole(name) || harmless.includes(point)) continue;
    const remedy = `list it under roles.${role}.settings if it cannot, or make it read-only`;
    throw InputError.at(['points', point], `setting it might ${harm}; ${remedy}`);
  }
}

function rolesOf(points: RolePoints, roles: ProfileRoles): Roles {
  const build = <Name extends keyof ProfileRoles, Role>(
    name: Name,
    load: () => (points: RolePoints, keys: NonNullable<ProfileRoles[Name]>) => Role,
  ): Role | undefined => {
    const keys = roles[name];
    return keys && underKey(['roles', name], () => load()(points, keys));
  };
  return {
    rotator: build('rotator', () => rotatorRole.profileRotator),
    amplifier: build('amplifier', () => amplifierRole.profileAmplifier),
    converter: build('converter', () => converterRole.profileConverter),
    modem: build('modem', () => modemRole.profileModem),
    // Last, since it gives way where another role has the name `fault`.
    receiver: build('receiver', () => receiverRole.profileReceiver),
  };
}

/**
 * Makes a profile's points, in any protocol, into the roles that the profile names. `open` must
 * report through the context that it is given. Errors have the paths of the profile's keys.
 */
export function buildRoles<Options>(
  context: DriverContext<Options>,
  roles: ProfileRoles,
  open: (context: DriverContext<Options>) => PointDriver,
): Driver {
  const driver = open({ ...context, report: (readings, atMs) => points.hear(readings, atMs) });
  const points: RolePoints = new RolePoints(context, driver);
  for (const [role, mostMs] of Object.entries(SLOWEST_POLL_MS)) {
    if (!(role in roles) || driver.pollMs <= mostMs) continue;
    const problem = `every ${driver.pollMs} ms is too seldom for the ${role} role`;
    throw InputError.at(['pollMs'], `${problem}; use ${mostMs} or less, in the config too`);
  }
  const built = rolesOf(points, roles);
  checkSettings(points, roles);
  return {
    ...driver,
    ...built,
    points: points.specs,
    set: async (point, value, options) => points.setters.get(point)?.set(value, options),
  };
}
