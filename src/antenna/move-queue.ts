import type { Cancel } from '../core/clock.js';
import { BoresightError, hasCode, messageOf } from '../core/errors.js';
import { Listeners } from '../core/listeners.js';
import type { Order } from '../tracking/types.js';
import type { AimChange, MoveHook } from './interface.js';

/** The orders that wait for a mute. One is dropped only when a newer one has taken effect. */
export class MoveQueue {
  private readonly hooks = new Set<MoveHook>();
  /** Oldest first. */
  private readonly waiting: Order[] = [];

  get hasHooks(): boolean {
    return this.hooks.size > 0;
  }

  get empty(): boolean {
    return this.waiting.length === 0;
  }

  addHook(hook: MoveHook): Cancel {
    this.hooks.add(hook);
    return () => this.hooks.delete(hook);
  }

  /**
   * Runs the hooks and then `proceed`, with no gap in which the order could be overtaken unseen.
   * With `regardless`, a hook that fails does not refuse the order.
   */
  async run(
    order: Order,
    change: AimChange,
    proceed: () => void,
    regardless = false,
  ): Promise<void> {
    const { waiting } = this;
    const refusal = new Listeners<string>();
    waiting.push(order);
    try {
      const runs = [...this.hooks].map((hook) =>
        hook(order, change, (listener) => refusal.add(listener)),
      );
      await (regardless ? Promise.allSettled(runs) : Promise.all(runs));
      if (!waiting.includes(order)) {
        throw new BoresightError('superseded', 'a newer order came first');
      }
      proceed();
    } catch (error) {
      if (!hasCode(error, 'superseded')) refusal.emit(messageOf(error));
      throw error;
    } finally {
      if (waiting.includes(order)) waiting.splice(waiting.indexOf(order), 1);
    }
  }

  /** `order` has taken effect. If it did not wait here, it is newer than all that do. */
  overtake(order: Order): void {
    const { waiting } = this;
    waiting.splice(0, waiting.includes(order) ? waiting.indexOf(order) + 1 : waiting.length);
  }
}
