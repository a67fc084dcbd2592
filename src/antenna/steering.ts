// Who moves an antenna: this station, another controller, or nobody.
import { BoresightError } from '../core/errors.js';
import { InputError, underKey } from '../core/validate.js';
import type { Order } from '../tracking/types.js';
import type { AntennaConfig } from './config.js';
import type { Context } from './context.js';

export const isDriven = ({ fixedOn, steering }: AntennaConfig): boolean =>
  fixedOn === undefined && steering !== 'external';

/** Refuses keys that contradict each other. The paths count from the antenna. */
export function checkSteering(config: AntennaConfig, { targets, clock }: Context): void {
  const { rotator, fixedOn, steering } = config;
  if (rotator === undefined && fixedOn === undefined) {
    throw InputError.at(['rotator'], 'is missing; name the device that moves it, or give fixedOn');
  }
  if (fixedOn !== undefined && (rotator ?? steering) !== undefined) {
    throw InputError.at(
      ['fixedOn'],
      'is for an antenna with no rotator; remove it, or rotator and steering',
    );
  }
  const stowKey = (['stow', 'stowAxesDeg'] as const).find((key) => config[key] !== undefined);
  if (!isDriven(config) && stowKey) {
    throw InputError.at([stowKey], 'this station does not drive the antenna, so it cannot stow it');
  }
  if (fixedOn === undefined) return;
  const { target } = underKey(['fixedOn'], () => targets.get(fixedOn));
  // Elements that have yet to be downloaded say nothing of the orbit.
  const look = target.lookAt(clock.utcMs());
  if (look === null && target.motion !== 'reported') return;
  if (look === null || (target.motion !== 'fixed' && target.motion !== 'geosynchronous')) {
    throw InputError.at(['fixedOn'], `${fixedOn} crosses the sky, so no fixed antenna stays on it`);
  }
  if (look.elDeg < 0) throw InputError.at(['fixedOn'], `${fixedOn} is below the horizon here`);
}

/** Throws for an order that only an antenna which this station drives can carry out. */
export function refuseUnlessSteered(id: string, config: AntennaConfig, order: Order): void {
  const { fixedOn } = config;
  if (isDriven(config)) return;
  const watches = order.kind === 'track' && order.mode === 'program';
  if (watches && (fixedOn ?? order.targetId) === order.targetId) return;
  const message =
    fixedOn === undefined
      ? `another controller steers ${id}; track, in mode program, only says where it ought to be`
      : `${id} is fixed on ${fixedOn}, and cannot be moved`;
  throw new BoresightError('unsupported', message);
}
