import { type Direction, separationDeg } from '../core/angles.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError, hasCode, messageOf } from '../core/errors.js';
import { Listeners } from '../core/listeners.js';
import type { DeviceWith } from '../equipment/device.js';
import type { Mount } from '../mount/types.js';
import type { Controller, Order, TrackingMode, TrackOrder } from '../tracking/types.js';
import type { AntennaConfig } from './config.js';
import type { Antenna, HoldKind } from './interface.js';
import type { Source } from '../station/types.js';
import type { Context } from './context.js';
import { Holds } from './holds.js';
import { Learning } from './learning.js';
import { AntennaMemory } from './memory.js';
import { MoveQueue } from './move-queue.js';

const STOP: Order = { kind: 'stop' };
const RESUME_AGAIN_MS = 5000;

export type AntennaParts = Pick<
  Antenna,
  'id' | 'config' | 'beamwidthDeg' | 'mount' | 'controller' | 'rotator' | 'receiver'
>;

/** Decides which orders reach an antenna's controller. */
export class StationAntenna implements Antenna {
  readonly id: string;
  readonly config: AntennaConfig;
  readonly beamwidthDeg: number;
  readonly mount: Mount;
  readonly controller: Controller;
  readonly rotator: DeviceWith<'rotator'>;
  readonly receiver: DeviceWith<'receiver'> | undefined;
  readonly memory: AntennaMemory;
  order: Order = STOP;
  orderSource: Source | null = null;
  /** Why the stored tracking order is not in force, while that is being tried again. */
  notResumed: string | null = null;

  private readonly holds: Holds;
  private readonly learning: Learning;
  private readonly moves = new MoveQueue();
  private readonly resetHooks = new Set<() => void | Promise<void>>();
  private readonly orderListeners = new Listeners<Order>();
  private resumeAtMs = Infinity;
  private pausedBecause: string | null = null;
  private running = false;

  constructor(
    parts: AntennaParts,
    private readonly context: Context,
  ) {
    this.id = parts.id;
    this.config = parts.config;
    this.beamwidthDeg = parts.beamwidthDeg;
    this.mount = parts.mount;
    this.controller = parts.controller;
    this.rotator = parts.rotator;
    this.receiver = parts.receiver;
    this.memory = new AntennaMemory(context.store, this.id);
    this.learning = new Learning(this.controller, this.memory, context);
    this.holds = new Holds(this.id);
    this.holds.set('lock-out', this.memory.state.lockOut);
    context.onClockStep(() => (this.resumeAtMs = 0));
  }

  get holder(): string | null {
    return this.context.gate.control.holders.get(this.id) ?? null;
  }

  /** Latched until `reset`, across restarts too. */
  get fault(): string | null {
    return this.mount.status.fault?.message ?? this.memory.state.fault;
  }

  get heldBy(): HoldKind | null {
    return this.holds.highest;
  }

  get holdReason(): string | null {
    return this.holds.reason;
  }

  start(): void {
    this.running = true;
    this.inhibitMount();
    if (this.heldBy !== null) this.enforceHold();
    // No mute comes first, since a carrier that is found on the air must not be dropped.
    else void this.resume(false);
  }

  tick(): void {
    const nowMs = this.context.clock.monotonicMs();
    if (nowMs >= this.resumeAtMs && this.moves.empty) void this.resume(true);
    this.controller.tick();
    this.mount.tick();
    const { fault } = this.mount.status;
    if (fault !== null && this.memory.state.fault === null) {
      void this.memory.update({ fault: fault.message, order: null });
      this.apply(STOP, null);
    }
    this.learning.tick(nowMs);
  }

  /** Leaves the stored order as it is, for the next start. */
  async shutDown(): Promise<void> {
    this.running = false;
    this.mount.inhibit('shutting down');
    const ends = [this.mount.stop(), this.learning.save()];
    this.controller.close();
    await Promise.allSettled(ends);
  }

  trackOrder(targetId: string, mode: TrackingMode): Order {
    const { target } = this.context.targets.get(targetId);
    return { kind: 'track', targetId, target, mode, learnt: this.learning.modelOf(targetId) };
  }

  /** An order from an operator, a script or the schedule. Resolves once it is safely stored. */
  async command(order: Order, source: Source): Promise<void> {
    await this.carryOut(order, source, () => {
      this.refuseIfBlind();
      if (source.channel === 'schedule') this.refuseIfResuming();
      this.check(order, order.kind === 'stow' ? 'wind-stow' : null);
    });
    await this.memory.saved;
  }

  drive(order: Order): Promise<void> {
    return this.carryOut(order, null, () => this.check(order, 'procedure'));
  }

  hold(kind: HoldKind, reason: string | null): void {
    if (this.holds.set(kind, reason)) this.enforceHold();
  }

  pause(reason: string | null): void {
    this.pausedBecause = reason;
    if (this.running) this.inhibitMount();
  }

  lockOut(reason: string | null): Promise<void> {
    const saved = this.memory.update(
      reason === null ? { lockOut: null } : { lockOut: reason, order: null },
    );
    this.hold('lock-out', reason);
    return saved;
  }

  async reset(): Promise<void> {
    for (const hook of this.resetHooks) await hook();
    const { fault } = this;
    await this.mount.reset();
    if (fault === null) return;
    const saved = this.memory.update({ fault: null });
    this.apply(STOP, null);
    this.enforceHold();
    await saved;
  }

  /** Takes up a change in the definition of the target that is being tracked. */
  targetsChanged(): void {
    this.resumeAtMs = 0;
  }

  pointingErrorDeg(held: Direction | null = null): number | null {
    const wanted = this.controller.status.estimate ?? held;
    const beam = this.mount.status.direction;
    return wanted && beam && separationDeg(beam, wanted);
  }

  beforeMove(hook: (order: Order) => Promise<void>): Cancel {
    return this.moves.addHook(hook);
  }

  onReset(hook: () => void | Promise<void>): Cancel {
    this.resetHooks.add(hook);
    return () => this.resetHooks.delete(hook);
  }

  onOrder(listener: (order: Order) => void): Cancel {
    return this.orderListeners.add(listener);
  }

  /** `check` runs again after the mute, since anything may have happened meanwhile. */
  private async carryOut(
    order: Order,
    source: Source | null,
    check: () => void,
    mute = true,
  ): Promise<void> {
    if (order.kind === 'stop') return this.apply(order, source);
    check();
    if (!mute || !this.moves.hasHooks || this.continues(order)) return this.apply(order, source);
    await this.moves.run(order, () => {
      check();
      this.apply(order, source);
    });
  }

  /** True when the beam stays on what it was on, so that a carrier may stay up. */
  private continues(order: Order): boolean {
    if (order.kind === 'follow') return this.order.kind === 'follow';
    return order.kind === 'track' && this.learning.isOn(order.targetId);
  }

  private check(order: Order, passes: HoldKind | null): void {
    const { id, fault } = this;
    if (!this.running) throw new BoresightError('refused', 'the station is not running');
    this.holds.refuseUnless(passes);
    if (fault !== null) {
      const remedy = 'clear the cause and reset';
      throw new BoresightError('refused', `${id} has a fault (${fault}); ${remedy}`);
    }
    if (order.kind === 'track' && this.isOutdated(order)) {
      throw new BoresightError('superseded', `${order.targetId} has just been edited`);
    }
    this.controller.check(order);
  }

  /** An edit replaces a target, and the old one is given no new elements. */
  private isOutdated({ targetId, target }: TrackOrder): boolean {
    const { targets } = this.context;
    return !targets.has(targetId) || targets.get(targetId).target !== target;
  }

  /** An order taken now would move the dish at some unknown later time. */
  private refuseIfBlind(): void {
    const { id, offlineReason } = this.rotator;
    const { feedbackProblem } = this.mount.status;
    if (offlineReason !== null) {
      throw new BoresightError('offline', `${id} is offline (${offlineReason})`);
    }
    if (feedbackProblem !== null) {
      throw new BoresightError('refused', `${this.id} has no position: ${feedbackProblem}`);
    }
  }

  /** The schedule cannot see an operator's order that is on its way back, and ranks below it. */
  private refuseIfResuming(): void {
    if (this.memory.state.order === null || this.order.kind === 'track') return;
    if (this.notResumed !== null && this.moves.empty) return;
    throw new BoresightError('refused', `${this.id} is going back to an operator's order`);
  }

  private apply(order: Order, source: Source | null): void {
    if (source !== null) {
      // The schedule gives its orders again by itself, and only while their pass lasts.
      const resumable = order.kind === 'track' && source.channel !== 'schedule';
      void this.memory.update({
        order: resumable ? { target: order.targetId, mode: order.mode } : null,
      });
    }
    if (!this.running) return;
    this.moves.overtake(order);
    this.learning.turnTo(order);
    this.order = order;
    this.orderSource = source;
    this.notResumed = null;
    this.controller.order(order);
    this.orderListeners.emit(order);
  }

  private inhibitMount(): void {
    this.mount.inhibit(this.holds.halting ? this.holdReason : this.pausedBecause);
  }

  private enforceHold(): void {
    if (!this.running) return;
    const { highest } = this.holds;
    this.inhibitMount();
    this.resumeAtMs = 0;
    if (highest === null) return;
    if (highest !== 'wind-stow') void this.memory.update({ order: null });
    this.apply(STOP, null);
    if (highest === 'wind-stow') void this.stowForWind();
  }

  private async stowForWind(): Promise<void> {
    const order: Order = { kind: 'stow' };
    const stow = (): void => {
      if (this.heldBy !== 'wind-stow') return;
      this.check(order, 'wind-stow');
      this.apply(order, null);
    };
    try {
      // A storm does not wait for an amplifier that will not mute; that has its own alarm.
      await this.moves.run(order, stow, true);
    } catch (error) {
      if (hasCode(error, 'superseded')) return;
      this.context.journal.event(this.id, 'not-stowed', `Cannot stow: ${messageOf(error)}`);
    }
  }

  /** The tracking order that should be in force and is not: a stored one, or one edited under us. */
  private owedOrder(): { target: string; mode: TrackingMode } | null {
    const { order } = this;
    if (this.heldBy !== null) return null;
    if (order.kind !== 'track') return this.memory.state.order;
    return this.isOutdated(order) ? { target: order.targetId, mode: order.mode } : null;
  }

  /** The clock may be wrong or the elements missing for a while, so a failure is tried again. */
  private async resume(mute: boolean): Promise<void> {
    const { id, context, order: before, orderSource } = this;
    const owed = this.owedOrder();
    this.resumeAtMs = Infinity;
    if (owed === null) return;
    const { target, mode } = owed;
    try {
      const order = this.trackOrder(target, mode);
      const source = before.kind === 'track' ? orderSource : null;
      await this.carryOut(order, source, () => this.check(order, null), mute);
      context.journal.event(id, 'resumed', `${id} resumes ${mode} tracking of ${target}`);
    } catch (error) {
      this.resumeAtMs = context.clock.monotonicMs() + RESUME_AGAIN_MS;
      // An order or a hold has come meanwhile, and has the say.
      if (!this.running || this.owedOrder()?.target !== target) return;
      const problem = `Cannot resume ${target}: ${messageOf(error)}`;
      if (this.notResumed === null) context.journal.event(id, 'not-resumed', problem);
      if (this.order.kind === 'track') this.apply(STOP, null);
      if (this.memory.state.order !== null) this.notResumed = problem;
    }
  }
}
