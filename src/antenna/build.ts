import { InputError, underKey } from '../core/validate.js';
import type { DeviceWith } from '../equipment/device.js';
import { beamwidthDeg as beamwidthOfDish } from '../link/antenna.js';
import * as onDeck from '../mount/deck/deck-mount.js'; // deferred
import { createMount } from '../mount/mount.js';
import { createController } from '../tracking/controller.js';
import type { AntennaConfig } from './config.js';
import type { Context } from './context.js';
import type { Mount } from '../mount/types.js';
import { Prediction } from '../tracking/prediction.js';
import { FixedPedestal, meanDirection } from './fixed-pedestal.js';
import { Holds } from './holds.js';
import { checkSteering, isDriven } from './steering.js';
import { watchedRotator } from './watched-rotator.js';
import { PointingMemory } from './pointing-memory.js';
import type { AntennaParts } from './parts.js';

function beamwidthOf({ beamwidthDeg, diameterM, frequencyMHz }: AntennaConfig): number {
  if (beamwidthDeg !== undefined) return beamwidthDeg;
  if (diameterM !== undefined && frequencyMHz !== undefined) {
    return Math.min(180, beamwidthOfDish(diameterM, frequencyMHz));
  }
  throw InputError.at([], 'the beam has no width; add beamwidthDeg, or diameterM and frequencyMHz');
}

function deviceFor<Role extends 'rotator' | 'receiver'>(
  role: Role,
  deviceId: string,
  antennaId: string,
  { devices, config, assignDevice }: Context,
): DeviceWith<Role> {
  const device = underKey([role], () => devices.get(deviceId));
  if (device[role] === undefined) {
    throw InputError.at([role], `${deviceId} (${device.driver}) is no ${role}; name one that is`);
  }
  const [firstUser] = Object.entries(config.antennas).find(([, a]) => a[role] === deviceId) ?? [];
  if (firstUser !== antennaId) {
    throw InputError.at([role], `${deviceId} already serves ${firstUser}; give each its own`);
  }
  assignDevice(deviceId, antennaId);
  return device as DeviceWith<Role>;
}

function wideReceiverFor(
  id: string,
  { wideBeam }: AntennaConfig,
  narrowDeg: number,
  { devices, config, assignDevice }: Context,
): DeviceWith<'receiver'> | undefined {
  if (wideBeam === undefined) return undefined;
  if (wideBeam.beamwidthDeg <= narrowDeg) {
    const message = `must be more than the antenna's own, ${Number(narrowDeg.toPrecision(3))}°`;
    throw InputError.at(['wideBeam', 'beamwidthDeg'], message);
  }
  return underKey(['wideBeam', 'receiver'], () => {
    const device = devices.get(wideBeam.receiver);
    if (!device.receiver) throw InputError.at([], `${device.id} (${device.driver}) is no receiver`);
    const user = Object.entries(config.antennas).find(
      ([other, keys]) =>
        keys.receiver === device.id || (other !== id && keys.wideBeam?.receiver === device.id),
    );
    if (user)
      throw InputError.at([], `${device.id} already serves ${user[0]}; give each beam its own`);
    assignDevice(device.id, id);
    return device as DeviceWith<'receiver'>;
  });
}

/** The device that the mount reads and, if the antenna is ours to drive, commands. */
function rotatorFor(
  id: string,
  config: AntennaConfig,
  context: Context,
  mountOf: () => Mount,
  mayStop: () => boolean,
): DeviceWith<'rotator'> {
  const { rotator, fixedOn = '', steering } = config;
  if (rotator === undefined) {
    if (context.platform.attitude?.moves) {
      throw InputError.at(
        ['fixedOn'],
        'a fixed antenna cannot hold a target from a deck that moves',
      );
    }
    return new FixedPedestal(id, () => {
      if (context.platform.attitude?.problem) return null;
      const prediction = new Prediction(context.targets.get(fixedOn).target, config.refraction);
      const direction = meanDirection(prediction, context.clock.utcMs());
      return direction && mountOf().axesFor(direction);
    });
  }
  const device = deviceFor('rotator', rotator, id, context);
  const { hasFeedback, watchOnly } = device.rotator.capabilities;
  if (steering !== 'external') {
    if (!watchOnly) return device;
    throw InputError.at(['rotator'], `${rotator} takes no set-points; add steering: external`);
  }
  if (hasFeedback) return watchedRotator(device, mayStop);
  throw InputError.at(
    ['rotator'],
    `${rotator} does not report its position, so it cannot be watched`,
  );
}

/** Joins one antenna's devices, mount and controller. Errors are placed under its config. */
export function buildAntenna(
  id: string,
  config: AntennaConfig,
  context: Context,
  pointingLimitDeg: number | undefined,
): AntennaParts {
  const { clock, site, journal } = context;
  return underKey(['antennas', id], () => {
    const beamwidthDeg = beamwidthOf(config);
    checkSteering(config, context);
    const holds = new Holds(id);
    const mayStop = (): boolean => holds.ending === 'emergency-stop';
    const rotator = rotatorFor(id, config, context, () => mount, mayStop);
    const receiver =
      config.receiver === undefined
        ? undefined
        : deviceFor('receiver', config.receiver, id, context);
    const setup = {
      clock,
      config,
      device: rotator,
      beamwidthDeg,
      site,
      refracts: config.refraction,
    };
    const { attitude } = context.platform;
    const mount: Mount = attitude ? new onDeck.DeckMount(setup, attitude) : createMount(setup);
    if (mount.geometry.arc && context.platform.attitude?.moves) {
      throw InputError.at(['geometry'], 'one axis cannot hold a target from a deck that moves');
    }
    for (const warning of mount.geometry.warnings) context.warn(`antennas.${id}.${warning}`);
    const report = (event: string, message: string): void => journal.event(id, event, message);
    const pointingMemory = new PointingMemory(
      context.store,
      id,
      beamwidthDeg,
      mount.geometry.frame,
    );
    const controller = createController({
      trust: pointingMemory.trust,
      watchOnly: !isDriven(config),
      clock,
      site,
      config,
      beamwidthDeg,
      mount,
      receiver,
      wideReceiver: wideReceiverFor(id, config, beamwidthDeg, context),
      report,
      pointingLimitDeg,
    });
    return {
      id,
      config,
      beamwidthDeg,
      mount,
      controller,
      rotator,
      receiver,
      pointingMemory,
      holds,
    };
  });
}
