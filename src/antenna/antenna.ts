import { type Direction, separationDeg } from '../core/angles.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError, hasCode, messageOf } from '../core/errors.js';
import { Listeners } from '../core/listeners.js';
import type { DeviceWith } from '../equipment/device.js';
import type { Mount } from '../mount/types.js';
import type { Basis, Controller, Order, TrackingMode, TrackOrder } from '../tracking/types.js';
import type { AntennaConfig } from './config.js';
import type { AimChange, Antenna, Hold, HoldKind } from './interface.js';
import type { Source } from '../station/types.js';
import type { Context } from './context.js';
import { isPerson } from '../station/gate/sources.js';
import { AntennaAim } from './aim.js';
import { JogGuard } from './jog-guard.js';
import { LostOrders, type OrderCommand } from './lost-order.js';
import type { PointingMemory } from './pointing-memory.js';
import { type OwedOrder, Resumption } from './resumption.js';
import { Holds } from './holds.js';
import { Learning } from './learning.js';
import { AntennaMemory } from './memory.js';
import { MoveQueue } from './move-queue.js';

const STOP: Order = { kind: 'stop' };

export type AntennaParts = Pick<
  Antenna,
  'id' | 'config' | 'beamwidthDeg' | 'mount' | 'controller' | 'rotator' | 'receiver'
> & { readonly pointingMemory: PointingMemory };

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
  readonly aim: AntennaAim;
  readonly lostOrders: LostOrders;
  readonly resumption: Resumption;
  readonly jogs = new JogGuard();

  private readonly holds: Holds;
  private readonly learning: Learning;
  private readonly moves = new MoveQueue();
  private readonly sent = new WeakMap<Order, OrderCommand | null>();
  private readonly resetHooks = new Set<() => void | Promise<void>>();
  private readonly orderListeners = new Listeners<Order>();
  private readonly pointingMemory: PointingMemory;
  /** The disk took no writes at the start, so a lock-out or a stop may have been forgotten. */
  private unsureBecause: string | null = null;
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
    this.pointingMemory = parts.pointingMemory;
    this.aim = new AntennaAim(this.controller, this.mount, this.beamwidthDeg, context);
    this.lostOrders = new LostOrders(this.id, context);
    this.resumption = new Resumption({
      antennaId: this.id,
      journal: context.journal,
      nowMs: () => context.clock.monotonicMs(),
      owed: () => this.owedOrder(),
      carryOut: (owed, atStart) => this.resume(owed, atStart),
      giveUp: () => {
        if (this.order.kind === 'track') this.apply(STOP, null, 'its target was edited');
        return this.memory.state.order !== null;
      },
    });
    const { lockOut, fault } = this.memory.state;
    this.holds.set('lock-out', lockOut === null ? null : { reason: lockOut });
    if (fault !== null) this.controller.fail(fault);
    this.controller.onChange(() => this.noteChange());
    context.onClockStep(() => this.resumption.review());
  }

  get holder(): string | null {
    return this.context.gate.control.holders.get(this.id) ?? null;
  }

  /** Latched until `reset`, across restarts too. */
  get fault(): string | null {
    return this.controller.status.fault ?? this.mount.status.fault?.message ?? null;
  }

  get basis(): Basis {
    return this.controller.status.basis;
  }

  get doubt(): string | null {
    return this.controller.status.doubt;
  }

  get aboutToMove(): boolean {
    return !this.moves.empty;
  }

  get holdPasses(): boolean {
    return this.holds.highest !== null && this.holds.ending === null;
  }

  get heldBy(): HoldKind | null {
    return this.holds.highest;
  }

  get holdReason(): string | null {
    return this.holds.reason;
  }

  start(): void {
    this.running = true;
    const { order } = this.memory.state;
    const { failure = null } = this.context.store;
    this.lostOrders.start(order && { type: 'track', antenna: this.id, ...order });
    if (failure !== null) {
      this.unsureBecause = `the disk takes no writes, so a stop or a lock-out may be forgotten (${failure})`;
      this.dropOrder(this.unsureBecause);
    }
    this.inhibitMount();
    if (this.heldBy !== null) this.enforceHold();
    else void this.resumption.attempt(true);
  }

  tick(): void {
    const nowMs = this.context.clock.monotonicMs();
    if (this.resumption.isDue(nowMs) && this.moves.empty) void this.resumption.attempt(false);
    this.controller.tick();
    this.mount.tick();
    this.noteEnd();
    this.aim.tick(nowMs);
    this.learning.tick(nowMs);
    this.pointingMemory.tick(this.controller, this.order, nowMs);
  }

  /** Leaves the stored order as it is, for the next start. */
  async shutDown(): Promise<void> {
    this.running = false;
    const ends = [this.mount.shutDown(), this.learning.save()];
    this.controller.close();
    await Promise.allSettled(ends);
  }

  trackOrder(targetId: string, mode: TrackingMode): TrackOrder {
    const { target, config } = this.context.targets.get(targetId);
    const learnt = this.learning.modelOf(targetId);
    const subject = this.learning.subjectOf(targetId);
    return { kind: 'track', targetId, target, mode, learnt, subject, beacon: config.beacon };
  }

  /** An order from an operator, a script or the schedule. `sent` is the command that would give it again. */
  command(order: Order, source: Source, sent: OrderCommand | null = null): Promise<void> {
    this.sent.set(order, sent);
    return this.carryOut(order, source, () => {
      this.refuseIfBlind();
      if (source.channel === 'schedule') this.refuseIfResuming();
      this.check(order, order.kind === 'stow' ? 'wind-stow' : null);
    });
  }

  drive(order: Order): Promise<void> {
    return this.carryOut(order, null, () => this.check(order, 'procedure'));
  }

  hold(kind: HoldKind, reason: string | null, details: Omit<Hold, 'reason'> = {}): void {
    if (this.holds.set(kind, reason === null ? null : { reason, ...details })) this.enforceHold();
  }

  vouch(source: Source): void {
    const { id, controller, doubt } = this;
    if (!isPerson(source)) throw new BoresightError('forbidden', 'only a person can vouch');
    // After a fall-back to manual, the operator's word is for where the dish stands.
    if (this.order.kind === 'track' && controller.status.mode === 'manual')
      this.apply(STOP, source);
    controller.vouch();
    const against = doubt === null ? '' : `, against this doubt: ${doubt}`;
    const message = `${source.name} vouches for the pointing of ${id}${against}`;
    this.context.journal.event(id, 'vouched', message);
  }

  pause(reason: string | null): void {
    this.pausedBecause = reason;
    if (this.running) this.inhibitMount();
  }

  lockOut(reason: string | null, by: string): void {
    this.memory.update(reason === null ? { lockOut: null } : { lockOut: reason, order: null });
    this.hold('lock-out', reason, { by });
  }

  async reset(): Promise<void> {
    for (const hook of this.resetHooks) await hook();
    const { fault } = this;
    await this.mount.reset();
    this.unsureBecause = null;
    if (fault !== null) {
      this.dropOrder(`${this.id} had a fault: ${fault}`);
      this.controller.reset();
      this.memory.update({ fault: null });
      this.apply(STOP, null);
      this.enforceHold();
    }
    this.lostOrders.acknowledge();
  }

  /** Takes up a change in the definition of the target that is being tracked. */
  targetsChanged(): void {
    this.resumption.review();
  }

  pointingErrorDeg(held: Direction | null = null): number | null {
    const wanted = this.controller.status.estimate ?? held;
    const beam = this.mount.status.direction;
    return wanted && beam && separationDeg(beam, wanted);
  }

  beforeMove(hook: (order: Order, change: AimChange) => Promise<void>): Cancel {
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
    await this.moves.run(order, source, () => {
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
    if (this.unsureBecause !== null) {
      throw new BoresightError('refused', `${this.unsureBecause}; reset ${this.id} to go on`);
    }
    if (this.memory.state.order === null || this.order.kind === 'track') return;
    if (this.resumption.problem !== null && this.moves.empty) return;
    throw new BoresightError('refused', `${this.id} is going back to an operator's order`);
  }

  private apply(order: Order, source: Source | null, cause?: string): void {
    if (source !== null) {
      // The schedule gives its orders again by itself, and only while their pass lasts.
      const resumable = order.kind === 'track' && source.channel !== 'schedule';
      this.memory.update({
        order: resumable ? { target: order.targetId, mode: order.mode } : null,
      });
      if (this.sent.has(order)) this.lostOrders.given(this.sent.get(order) ?? null, source);
      if (isPerson(source) && order.kind !== 'stop') this.unsureBecause = null;
    }
    if (!this.running) return;
    this.moves.overtake(order);
    this.learning.turnTo(order);
    this.order = order;
    this.resumption.problem = null;
    if (order.kind !== 'jog') this.jogs.cutOff(source, this.context.clock.monotonicMs());
    this.aim.take(order, source, cause);
    this.orderSource = source;
    this.orderListeners.emit(order);
  }

  /** The order will not be resumed. */
  private dropOrder(cause: string, by?: string): void {
    this.memory.update({ order: null });
    this.lostOrders.end(cause, by);
  }

  private noteChange(): void {
    const { aimed, phase } = this.controller.status;
    if (aimed || phase === 'stowed') this.lostOrders.arrived();
    this.pointingMemory.save(this.controller, this.order);
  }

  /** A fault, or the loss of the rotator in mid-move, has ended the order. */
  private noteEnd(): void {
    const { id, fault, order } = this;
    const { state, aimed } = this.controller.status;
    let cause: string;
    if (fault !== null && this.memory.state.fault === null) {
      this.memory.update({ fault, order: null });
      cause = `${id} has a fault: ${fault}`;
    } else if (state === 'manual.idle' && !aimed && order.kind !== 'stop') {
      cause = `the move of ${id} was cut short`;
    } else return;
    this.lostOrders.end(cause);
    this.apply(STOP, null, cause);
  }

  private inhibitMount(): void {
    this.mount.inhibit(this.holds.halting ? this.holdReason : this.pausedBecause);
  }

  private enforceHold(): void {
    if (!this.running) return;
    const { holds, lostOrders } = this;
    const { highest, ending } = holds;
    this.inhibitMount();
    this.resumption.review();
    if (highest === null) return;
    const cause = holds.describe(ending ?? highest);
    if (ending !== null) this.dropOrder(cause, holds.get(ending)?.by);
    else if (highest === 'wind-stow') lostOrders.displace(cause);
    else if (this.memory.state.order === null) lostOrders.end(cause);
    this.apply(STOP, null, cause);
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
      await this.moves.run(order, null, stow, true);
    } catch (error) {
      if (hasCode(error, 'superseded')) return;
      this.context.journal.event(this.id, 'not-stowed', `Cannot stow: ${messageOf(error)}`);
    }
  }

  /** A stored order, or one whose target has been edited under it. */
  private owedOrder(): OwedOrder | null {
    const { order } = this;
    if (!this.running || this.heldBy !== null) return null;
    if (order.kind !== 'track') return this.memory.state.order;
    return this.isOutdated(order) ? { target: order.targetId, mode: order.mode } : null;
  }

  /** At the start no mute comes first, since a carrier that is found on the air must not be dropped. */
  private resume({ target, mode }: OwedOrder, atStart: boolean): Promise<void> {
    const fresh = this.trackOrder(target, mode);
    const order = atStart
      ? { ...fresh, lobeDbm: this.pointingMemory.lobeDbm(fresh.subject) }
      : fresh;
    const check = (): void => this.check(order, null);
    if (this.order.kind !== 'track') return this.carryOut(order, null, check, !atStart);
    return this.carryOut(order, this.orderSource, check);
  }
}
