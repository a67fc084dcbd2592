import { checkSetting } from '../../../drivers/setting.js';
import { InputError, underKey } from '../../core/validate.js';
import type { ChainViews } from '../../rf/interface.js';
import type { Context } from '../context.js';
import type { ServiceConfig } from './config.js';
import { ServiceEquipment } from './equipment.js';

/** An amplifier that several chains share leaves the level to the units ahead of it. */
function checkAttenuations(equipment: ServiceEquipment, { carriers }: ServiceConfig): void {
  const all = [...equipment.chains, ...equipment.otherChains];
  for (const chain of equipment.chains) {
    const valueDb = carriers[chain.id]?.attenuationDb;
    const amplifier = equipment.deviceOf(chain, 'amplifier');
    const users = all.filter((other) => equipment.deviceOf(other, 'amplifier') === amplifier);
    if (valueDb === undefined || !amplifier?.points.attenuationDb?.settable || users.length > 1)
      continue;
    underKey(['carriers', chain.id, 'attenuationDb'], () =>
      checkSetting(amplifier.id, amplifier.points, 'attenuationDb', valueDb),
    );
  }
}

/** Refuses a service that does not fit the station. The paths count from the service. */
export function checkService(
  service: ServiceConfig,
  context: Context,
  chains: ChainViews,
  configured: Context['config']['targets'],
): void {
  const { target, mode } = service;
  const antenna = underKey(['antenna'], () => context.antennas.get(service.antenna));
  const { fixedOn } = antenna.config;
  underKey(['target'], () => context.targets.checkName(target, configured));
  if (fixedOn !== undefined && fixedOn !== target) {
    throw InputError.at(['target'], `${antenna.id} is fixed on ${fixedOn}; name that`);
  }
  if (mode !== 'program' && (antenna.receiver === undefined || !antenna.driven)) {
    const lack = antenna.driven ? 'has no receiver' : 'is not steered by this station';
    throw InputError.at(['mode'], `${antenna.id} ${lack}; use program`);
  }
  if (service.feedTrimDeg !== undefined && antenna.mount.feed === undefined) {
    throw InputError.at(['feedTrimDeg'], `${antenna.id} has no feed rotator; remove this key`);
  }
  for (const id of Object.keys(service.carriers)) {
    const fed = underKey(['carriers', id], () => chains.get(id)).antenna.id;
    if (fed === antenna.id) continue;
    throw InputError.at(['carriers', id], `this chain feeds ${fed}, not ${antenna.id}`);
  }
  checkAttenuations(new ServiceEquipment(service, chains, context), service);
}
