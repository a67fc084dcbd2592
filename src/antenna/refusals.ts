// Why an antenna will not take an order now.
import { BoresightError } from '../core/errors.js';
import type { Targets } from '../targets/interface.js';
import type { Order, TrackOrder } from '../tracking/types.js';
import type { HoldKind } from './interface.js';
import type { AntennaParts } from './parts.js';
import { refuseUnlessSteered } from './steering.js';

/** Latched until `reset`. The mount's own is known a tick before the chart has it. */
export const faultOf = ({ controller, mount }: AntennaParts): string | null =>
  controller.status.fault ?? mount.status.fault?.message ?? null;

/** An edit replaces a target, and the old one is given no new elements. */
export function isOutdated({ targetId, target }: TrackOrder, targets: Targets): boolean {
  return !targets.has(targetId) || targets.get(targetId).target !== target;
}

/** `passes` is the one hold that does not bar this order. */
export function refuseIfBarred(
  parts: AntennaParts,
  targets: Targets,
  order: Order,
  passes: HoldKind | null,
): void {
  const { id, config, holds, controller } = parts;
  const fault = faultOf(parts);
  refuseUnlessSteered(id, config, order);
  holds.refuseUnless(passes);
  if (fault !== null) {
    throw new BoresightError('refused', `${id} has a fault (${fault}); clear the cause and reset`);
  }
  if (order.kind === 'track' && isOutdated(order, targets)) {
    throw new BoresightError('superseded', `${order.targetId} has just been edited`);
  }
  controller.check(order);
}

/** An order taken now would move the dish at some unknown later time. */
export function refuseIfBlind({ id, rotator, mount }: AntennaParts): void {
  const { feedbackProblem } = mount.status;
  if (rotator.offlineReason !== null) {
    throw new BoresightError('offline', `${rotator.id} is offline (${rotator.offlineReason})`);
  }
  if (feedbackProblem !== null) {
    throw new BoresightError('refused', `${id} has no position: ${feedbackProblem}`);
  }
}
