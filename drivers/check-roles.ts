import { BoresightError } from '../src/core/errors.js';
import type { Roles } from '../src/equipment/device.js';

const NEEDED: Record<keyof Roles, readonly string[]> = {
  rotator: ['capabilities', 'moveTo', 'stop'],
  receiver: ['capabilities'],
  amplifier: ['mute', 'unmute'],
  converter: ['tune'],
  modem: ['carrierOff', 'carrierOn'],
  radio: ['setReceiveHz', 'setTransmitHz'],
};

/** No compiler has seen a plug-in, and a stop that is missing must not be found out in an emergency. */
export function checkRoles(driverName: string, roles: Roles): void {
  for (const [role, members] of Object.entries(NEEDED)) {
    const given = roles[role as keyof Roles] as Record<string, unknown> | undefined;
    if (given === undefined) continue;
    const lacking = members.find(
      (member) => typeof given[member] !== (member === 'capabilities' ? 'object' : 'function'),
    );
    if (lacking === undefined) continue;
    const message = `the ${role} of the driver ${driverName} has no ${lacking}; add it to the driver`;
    throw new BoresightError('invalid', message);
  }
}
