import { describeDirection } from '../core/angles.js';
import { shownDeg } from '../mount/travel.js';
import type { Journal } from '../station/journal.js';
import type { Order } from '../tracking/types.js';
import type { Orders } from './orders.js';
import type { AntennaParts } from './parts.js';

/** Lets someone turn an idle antenna from its control box, and logs that. */
export class HandTurns {
  /** The order that had been carried out when the turning began. */
  private during: Order | null = null;

  constructor(
    private readonly parts: AntennaParts,
    private readonly orders: Orders,
    private readonly journal: Journal,
    hasCarrier: () => boolean,
  ) {
    const { mount, config, controller, holds } = parts;
    mount.allowHandTurning(
      () =>
        config.handTurning &&
        controller.status.state === 'manual.idle' &&
        holds.highest === null &&
        !hasCarrier(),
    );
  }

  tick(): void {
    const { orders, journal, during } = this;
    const { id, mount, controller } = this.parts;
    const { turnedByHand, direction, fault } = mount.status;
    if (turnedByHand === (during !== null)) return;
    this.during = turnedByHand ? orders.order : null;
    if (turnedByHand) {
      return journal.event(id, 'turned-by-hand', `${id} moves with no order, as if turned by hand`);
    }
    if (during !== orders.order || direction === null || fault !== null) return;
    // An order may have come between the reading that showed the turning and the next tick.
    if (controller.status.state !== 'manual.idle') return;
    const where = describeDirection(direction, shownDeg);
    journal.event(id, 'left-by-hand', `${id} was turned by hand to ${where}`);
    orders.halt('it was turned by hand');
  }
}
