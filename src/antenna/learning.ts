import { createHash } from 'node:crypto';
import type { Json } from '../core/values.js';
import { placeOf } from '../sky/travel.js';
import type { Controller, Order } from '../tracking/types.js';
import type { Context } from './context.js';
import type { AntennaMemory } from './memory.js';

const SAVE_EVERY_MS = 300_000;

/** Keeps what an antenna has learnt of each target, for as long as that target is not edited. */
export class Learning {
  /** The target that is being tracked, as it was defined when the order was given. */
  private subject: { readonly targetId: string; readonly definition: string } | null = null;
  private savedAtMs = 0;

  constructor(
    private readonly controller: Controller,
    private readonly memory: AntennaMemory,
    private readonly context: Context,
  ) {}

  /** True if this target is being tracked, and has not been edited since the order. */
  isOn(targetId: string): boolean {
    const { subject } = this;
    return subject?.targetId === targetId && subject.definition === this.define(targetId);
  }

  modelOf(targetId: string): Json | undefined {
    const live = this.isOn(targetId) ? this.controller.learnt() : null;
    return live ?? this.memory.learnt(targetId, this.define(targetId));
  }

  /** To be called before the controller is given the order, which makes it forget. */
  turnTo(order: Order): void {
    void this.save();
    this.subject =
      order.kind === 'track'
        ? { targetId: order.targetId, definition: this.define(order.targetId) }
        : null;
  }

  tick(nowMs: number): void {
    if (nowMs - this.savedAtMs > SAVE_EVERY_MS) void this.save();
  }

  async save(): Promise<void> {
    const { subject } = this;
    this.savedAtMs = this.context.clock.monotonicMs();
    if (subject === null) return;
    const model = this.controller.learnt();
    if (model !== null) await this.memory.saveLearnt(subject.targetId, subject.definition, model);
  }

  /** Differs for another target, and for an edited one. It is short, since it is stored. */
  subjectOf(targetId: string): string {
    const digest = createHash('sha256').update(this.define(targetId)).digest('hex');
    return `${targetId} ${digest.slice(0, 16)}`;
  }

  private define(targetId: string): string {
    const { targets, site } = this.context;
    // What is learnt on a ship counts from the prediction, and so goes along with it.
    const place = site.travel ? 'platform' : placeOf(site);
    return JSON.stringify([place, targets.has(targetId) ? targets.get(targetId).config : null]);
  }
}
