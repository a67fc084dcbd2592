import { isPerson } from '../../station/gate/sources.js';
import type { Source } from '../../station/types.js';
import type { Order } from '../../tracking/types.js';
import type { Job } from '../interface.js';
import type { ServiceEquipment } from './equipment.js';
import type { ServiceState } from './machine.js';

/** A step may come minutes after a person's word, so it has only the rights of a program. */
export const onBehalfOf = (source: Source): Source =>
  isPerson(source) ? { ...source, channel: 'service' } : source;

export type Reaction =
  | { readonly to: 'carry-on' | 'retune' }
  | { readonly to: 'end'; readonly by: Source }
  | { readonly to: 'fail'; readonly reason: string };

const CARRY_ON: Reaction = { to: 'carry-on' };

/** What a service does about an order that its antenna has just taken. */
export function reactionTo(
  order: Order,
  job: Job,
  state: ServiceState,
  equipment: ServiceEquipment,
): Reaction {
  const { id, orderSource: by } = equipment.antenna;
  if (state === 'stopping' || state === 'failed') return CARRY_ON;
  const isOnTarget = equipment.tracks(job.target);
  if (state === 'on' || state === 'interrupted') {
    if (isOnTarget) return job.trial ? CARRY_ON : { to: 'retune' };
    const isTakenOver = job.booking === null && by && isPerson(by) && order.kind !== 'stop';
    return isTakenOver ? { to: 'end', by } : CARRY_ON;
  }
  if (by === null || by === job.source) return CARRY_ON;
  if (isPerson(by)) return { to: 'end', by };
  return isOnTarget ? CARRY_ON : { to: 'fail', reason: `${by.name} has given ${id} another order` };
}
