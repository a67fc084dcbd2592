import { type Direction, separationDeg } from '../core/angles.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { DeviceWith } from '../equipment/device.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Mount } from '../mount/types.js';
import { isPerson } from '../station/gate/sources.js';
import type { Source } from '../station/types.js';
import type { Basis, Controller, Order, TrackingMode } from '../tracking/types.js';
import type { AntennaConfig } from './config.js';
import type { Context } from './context.js';
import { DirectionOrders } from './direction-orders.js';
import { FixedPedestal } from './fixed-pedestal.js';
import { HandTurns } from './hand-turns.js';
import type { Holds } from './holds.js';
import type { Aim, Antenna, Hold, HoldKind, MoveHook } from './interface.js';
import { AntennaMemory } from './memory.js';
import { Orders } from './orders.js';
import type { AntennaParts } from './parts.js';
import { faultOf } from './refusals.js';
import { isDriven } from './steering.js';

/** A reading may flicker by one step on each axis. */
const MOVED_STEPS = 1.5;

/** One antenna as the other features see it, and what holds and faults do to its orders. */
export class StationAntenna implements Antenna {
  readonly id: string;
  readonly config: AntennaConfig;
  readonly beamwidthDeg: number;
  readonly driven: boolean;
  readonly mount: Mount;
  readonly controller: Controller;
  readonly rotator: DeviceWith<'rotator'>;
  readonly receiver: DeviceWith<'receiver'> | undefined;
  readonly memory: AntennaMemory;
  readonly orders: Orders;
  readonly aim: Aim;
  readonly directions: DirectionOrders;

  private readonly holds: Holds;
  private readonly handTurns: HandTurns;
  private readonly carriers: (() => boolean)[] = [];
  private readonly resetHooks = new Set<() => void | Promise<void>>();
  /** Where an antenna that is only watched was when it was last told to stop. */
  private stoppedAt: AxisAngles | null = null;
  private readonly pauses = new Map<string, string>();

  constructor(
    private readonly parts: AntennaParts,
    private readonly context: Context,
  ) {
    this.id = parts.id;
    this.config = parts.config;
    this.beamwidthDeg = parts.beamwidthDeg;
    this.driven = isDriven(parts.config);
    this.mount = parts.mount;
    this.controller = parts.controller;
    this.rotator = parts.rotator;
    this.receiver = parts.receiver;
    this.holds = parts.holds;
    this.memory = new AntennaMemory(context.store, this.id);
    this.orders = new Orders(parts, this.memory, context);
    this.aim = this.orders.aim;
    this.handTurns = new HandTurns(parts, this.orders, context.journal, this.hasCarrier);
    this.directions = new DirectionOrders(parts, context, this.hasCarrier);
    this.onOrder((order) => this.directions.take(order));
    const { lockOut, fault } = this.memory.state;
    this.holds.set('lock-out', lockOut === null ? null : { reason: lockOut });
    if (fault !== null) this.controller.fail(fault);
    this.controller.onChange(() => this.noteChange());
    context.onClockStep(() => this.orders.resumption.review());
  }

  get order(): Order {
    return this.orders.order;
  }

  get orderSource(): Source | null {
    return this.orders.source;
  }

  get holder(): string | null {
    return this.context.gate.control.holders.get(this.id) ?? null;
  }

  get fault(): string | null {
    return faultOf(this.parts);
  }

  get basis(): Basis {
    return this.controller.status.basis;
  }

  get doubt(): string | null {
    return this.controller.status.doubt;
  }

  get aboutToMove(): boolean {
    return !this.orders.moves.empty || (this.orders.goingBack && this.heldBy === null);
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
    const { orders } = this;
    const { order } = this.memory.state;
    const { failure = null } = this.context.store;
    orders.running = true;
    orders.lost.start(order && { type: 'track', antenna: this.id, ...order });
    if (failure !== null) {
      orders.unsureBecause = `the disk takes no writes, so a stop or a lock-out may be forgotten (${failure})`;
      orders.drop(orders.unsureBecause);
    }
    this.inhibitMount();
    if (this.heldBy !== null) this.enforceHold();
    else void orders.resumption.attempt(true);
    orders.booked = null;
  }

  resumeAtStart(target: string, mode: TrackingMode, source: Source): void {
    this.orders.booked = { target, mode, source };
  }

  tick(): void {
    const { resumption, moves, aim, learning, jogs } = this.orders;
    const nowMs = this.context.clock.monotonicMs();
    if (resumption.isDue(nowMs) && moves.empty) void resumption.attempt(false);
    if (this.rotator instanceof FixedPedestal) this.rotator.tick(nowMs);
    this.directions.tick(nowMs);
    this.controller.tick();
    this.mount.tick();
    this.noteEnd();
    this.handTurns.tick();
    if (!this.driven) this.keepStopped();
    aim.tick(nowMs);
    jogs.tick(nowMs);
    learning.tick(nowMs);
    this.parts.pointingMemory.tick(
      this.controller,
      this.order,
      this.mount.status.suspectJump,
      nowMs,
    );
  }

  /** Leaves the stored order as it is, for the next start. */
  async shutDown(): Promise<void> {
    this.orders.running = false;
    const ends = [this.mount.shutDown(), this.orders.learning.save()];
    this.controller.close();
    await Promise.allSettled(ends);
  }

  carries(stands: () => boolean): void {
    this.carriers.push(stands);
  }

  drive(order: Order): Promise<void> {
    return this.orders.drive(order);
  }

  hold(kind: HoldKind, reason: string | null, details: Omit<Hold, 'reason'> = {}): void {
    if (this.holds.set(kind, reason === null ? null : { reason, ...details })) this.enforceHold();
  }

  vouch(source: Source): void {
    const { id, controller, doubt } = this;
    if (!isPerson(source)) throw new BoresightError('forbidden', 'only a person can vouch');
    // After a fall-back to manual, the operator vouches for where the dish stands, not for the target.
    if (this.order.kind === 'track' && controller.status.mode === 'manual') {
      void this.orders.command({ kind: 'stop' }, source);
    }
    controller.vouch();
    const against = doubt === null ? '' : `, against this doubt: ${doubt}`;
    const message = `${source.name} vouches for the pointing of ${id}${against}`;
    this.context.journal.event(id, 'vouched', message);
  }

  pause(reason: string | null, owner = ''): void {
    if (reason === null) this.pauses.delete(owner);
    else this.pauses.set(owner, reason);
    if (this.orders.running) this.inhibitMount();
  }

  lockOut(reason: string | null, by: string): void {
    this.memory.update(reason === null ? { lockOut: null } : { lockOut: reason, order: null });
    this.hold('lock-out', reason, { by });
  }

  async reset(): Promise<void> {
    for (const hook of this.resetHooks) await hook();
    const { fault } = this;
    await this.mount.reset();
    this.orders.unsureBecause = null;
    if (fault !== null) {
      this.orders.drop(`${this.id} had a fault: ${fault}`);
      this.controller.reset();
      this.memory.update({ fault: null });
      this.orders.halt('it was reset');
      this.enforceHold();
    }
    this.orders.lost.acknowledge();
  }

  pointingErrorDeg(held: Direction | null = null): number | null {
    const wanted = this.controller.status.estimate ?? held;
    const beam = this.mount.status.direction;
    return wanted && beam && separationDeg(beam, wanted);
  }

  beforeMove(hook: MoveHook): Cancel {
    return this.orders.moves.addHook(hook);
  }

  onReset(hook: () => void | Promise<void>): Cancel {
    this.resetHooks.add(hook);
    return () => this.resetHooks.delete(hook);
  }

  onOrder(listener: (order: Order) => void): Cancel {
    return this.orders.taken.add(listener);
  }

  readonly hasCarrier = (): boolean => this.carriers.some((stands) => stands());

  private noteChange(): void {
    const { aimed, phase } = this.controller.status;
    if (aimed || phase === 'stowed') this.orders.lost.arrived();
    this.parts.pointingMemory.save(this.controller, this.order);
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
    this.orders.lost.end(cause);
    this.orders.halt(cause);
  }

  private inhibitMount(): void {
    const [paused = null] = this.pauses.values();
    this.mount.inhibit(this.holds.halting ? this.holdReason : paused);
  }

  private enforceHold(): void {
    if (!this.orders.running) return;
    const { holds, orders } = this;
    const { highest, ending } = holds;
    this.inhibitMount();
    orders.resumption.review();
    if (highest === null) return;
    const cause = holds.describe(ending ?? highest);
    if (ending !== null) this.orders.drop(cause, holds.get(ending)?.by);
    else if (highest === 'wind-stow') orders.lost.displace(cause);
    else if (this.memory.state.order === null) orders.lost.end(cause);
    this.orders.halt(cause);
    if (highest === 'wind-stow') void orders.stowForWind();
  }

  /** Another controller may set off again by itself, under an emergency stop too. */
  private keepStopped(): void {
    const { mount, stoppedAt } = this;
    const { axes } = mount.status;
    if (this.holds.ending !== 'emergency-stop' || axes === null) {
      this.stoppedAt = null;
      return;
    }
    const movedDeg = stoppedAt
      ? Math.hypot(axes.azDeg - stoppedAt.azDeg, axes.elDeg - stoppedAt.elDeg)
      : Infinity;
    if (movedDeg <= MOVED_STEPS * mount.resolutionDeg) return;
    this.stoppedAt = axes;
    void mount.stop();
  }
}
