import { BoresightError, hasCode, messageOf } from '../core/errors.js';
import { Listeners } from '../core/listeners.js';
import { isPerson } from '../station/gate/sources.js';
import type { Source } from '../station/types.js';
import type { Order, TrackingMode, TrackOrder } from '../tracking/types.js';
import { AntennaAim, moveBy } from './aim.js';
import type { Context } from './context.js';
import type { AimChange, HoldKind } from './interface.js';
import { JogGuard } from './jog-guard.js';
import { Learning } from './learning.js';
import { LostOrders, type OrderCommand } from './lost-order.js';
import type { AntennaMemory } from './memory.js';
import { MoveQueue } from './move-queue.js';
import type { AntennaParts } from './parts.js';
import { isOutdated, refuseIfBarred, refuseIfBlind } from './refusals.js';
import { type OwedOrder, Resumption } from './resumption.js';

const STOP: Order = { kind: 'stop' };

/** How an order comes about. */
interface Origin {
  /** `null` when the station itself gives it. */
  readonly source: Source | null;
  /** From a command: the one that would give it again, or `null` if nobody would miss it. */
  readonly sent?: OrderCommand | null;
  /** Why the station has ended the order before. */
  readonly cause?: string;
}

/** Takes one antenna's orders from their refusal or their mute to its controller, and stores them. */
export class Orders {
  order: Order = STOP;
  source: Source | null = null;
  running = false;
  /** The disk took no writes at the start, so a lock-out or a stop may have been forgotten. */
  unsureBecause: string | null = null;
  /** The order of a booking that was on the air when the daemon stopped, until the start is over. */
  booked: OwedOrder | null = null;
  readonly aim: AntennaAim;
  readonly learning: Learning;
  readonly lost: LostOrders;
  readonly resumption: Resumption;
  readonly moves = new MoveQueue();
  readonly jogs = new JogGuard();
  readonly taken = new Listeners<Order>();

  constructor(
    private readonly parts: AntennaParts,
    private readonly memory: AntennaMemory,
    private readonly context: Context,
  ) {
    const { id, controller, mount, beamwidthDeg } = parts;
    this.learning = new Learning(controller, memory, context);
    this.aim = new AntennaAim(controller, mount, beamwidthDeg, context);
    this.lost = new LostOrders(id, context);
    this.resumption = new Resumption({
      antennaId: id,
      journal: context.journal,
      nowMs: () => context.clock.monotonicMs(),
      owed: () => this.owedOrder(),
      carryOut: (owed, atStart) => this.resume(owed, atStart),
      giveUp: () => {
        if (this.order.kind === 'track') this.halt('its target was edited');
        return this.owedOrder() !== null;
      },
    });
  }

  /** An operator's tracking order has been interrupted, and will be taken up again. */
  get goingBack(): boolean {
    if (this.memory.state.order === null || this.order.kind === 'track') return false;
    return this.resumption.problem === null || !this.moves.empty;
  }

  trackOrder(targetId: string, mode: TrackingMode): TrackOrder {
    const { target, config } = this.context.targets.get(targetId);
    const learnt = this.learning.modelOf(targetId);
    const subject = this.learning.subjectOf(targetId);
    return { kind: 'track', targetId, target, mode, learnt, subject, beacon: config.beacon };
  }

  /** An order from an operator, a script or the schedule. `sent` would give it again. */
  command(order: Order, source: Source, sent: OrderCommand | null = null): Promise<void> {
    const fixed = this.parts.config.fixedOn !== undefined;
    // A fixed antenna has nothing to stop, and its order comes from the config.
    if (fixed && order.kind === 'stop') return Promise.resolve();
    return this.carryOut(order, fixed ? { source: null } : { source, sent }, () => {
      refuseIfBlind(this.parts);
      if (source.channel === 'schedule') this.refuseSchedule();
      this.check(order, order.kind === 'stow' ? 'wind-stow' : null);
    });
  }

  drive(order: Order): Promise<void> {
    return this.carryOut(order, { source: null }, () => this.check(order, 'procedure'));
  }

  /** Stops on the station's own account. A stored order stays stored. */
  halt(cause: string): void {
    this.apply(STOP, { source: null, cause });
  }

  /** The order will not be resumed. `by` names the person whose command has ended it. */
  drop(cause: string, by?: string): void {
    this.memory.update({ order: null });
    this.lost.end(cause, by);
  }

  async stowForWind(): Promise<void> {
    const { id, holds } = this.parts;
    const order: Order = { kind: 'stow' };
    const stow = (): void => {
      if (holds.highest !== 'wind-stow') return;
      this.check(order, 'wind-stow');
      this.apply(order, { source: null });
    };
    try {
      // A storm does not wait for an amplifier that will not mute; that has its own alarm.
      await this.moves.run(order, moveBy(order, null), stow, true);
    } catch (error) {
      if (hasCode(error, 'superseded')) return;
      this.context.journal.event(id, 'not-stowed', `Cannot stow: ${messageOf(error)}`);
    }
  }

  /** `check` runs again after the mute, since anything may have happened meanwhile. */
  private async carryOut(
    order: Order,
    origin: Origin,
    check: () => void,
    mute = true,
  ): Promise<void> {
    if (order.kind === 'stop') return this.apply(order, origin);
    check();
    const move = mute && this.moves.hasHooks ? this.moveOf(order, origin.source) : null;
    if (move === null) return this.apply(order, origin);
    await this.moves.run(order, move, () => {
      check();
      this.apply(order, origin);
    });
  }

  /** `null` when the beam stays on what it was on, so that a carrier may stay up. */
  private moveOf(order: Order, source: Source | null): AimChange | null {
    const stays = order.kind === 'track' && this.learning.isOn(order.targetId);
    return stays ? null : this.aim.moveOf(order, source);
  }

  private check(order: Order, passes: HoldKind | null): void {
    if (!this.running) throw new BoresightError('refused', 'the station is not running');
    refuseIfBarred(this.parts, this.context.targets, order, passes);
  }

  /** The schedule ranks below an operator's order, and cannot see one that is on its way back. */
  private refuseSchedule(): void {
    const { id } = this.parts;
    if (this.unsureBecause !== null) {
      throw new BoresightError('refused', `${this.unsureBecause}; reset ${id} to go on`);
    }
    if (this.goingBack) {
      throw new BoresightError('refused', `${id} is going back to an operator's order`);
    }
  }

  private apply(order: Order, { source, sent, cause }: Origin): void {
    if (source !== null) {
      // The schedule gives its orders again by itself, and only while their pass lasts.
      const resumable = order.kind === 'track' && source.channel !== 'schedule';
      this.memory.update({
        order: resumable ? { target: order.targetId, mode: order.mode } : null,
      });
      if (sent !== undefined) this.lost.given(sent, source);
      if (isPerson(source) && order.kind !== 'stop') this.unsureBecause = null;
    }
    if (!this.running) return;
    this.moves.overtake(order);
    this.learning.turnTo(order);
    this.order = order;
    this.resumption.problem = null;
    if (order.kind !== 'jog') this.jogs.cutOff(source, this.context.clock.monotonicMs());
    // The source changes after the aim, since the aim's listeners need the source of the old order.
    this.aim.take(order, source, cause);
    this.source = source;
    this.taken.emit(order);
  }

  /** A stored order, that of a fixed antenna, or one whose target has been edited under it. */
  private owedOrder(): OwedOrder | null {
    const { order } = this;
    const { holds, config } = this.parts;
    if (!this.running || holds.highest !== null) return null;
    if (order.kind === 'track') {
      const outdated = isOutdated(order, this.context.targets);
      return outdated ? { target: order.targetId, mode: order.mode } : null;
    }
    if (config.fixedOn !== undefined) return { target: config.fixedOn, mode: 'program' };
    return this.memory.state.order ?? (this.unsureBecause === null ? this.booked : null);
  }

  /** At the start no mute comes first, since a carrier that is found on the air must be kept. */
  private resume({ target, mode, source: giver }: OwedOrder, atStart: boolean): Promise<void> {
    const fresh = this.trackOrder(target, mode);
    const stoodStill = atStart && !this.parts.mount.platform?.deck.moves;
    const lobe = stoodStill ? this.parts.pointingMemory.lobeOf(fresh.subject) : undefined;
    const order = { ...fresh, lobeDbm: lobe?.levelDbm, lobeAt: lobe?.at };
    const source = this.order.kind === 'track' ? this.source : (giver ?? null);
    return this.carryOut(order, { source }, () => this.check(order, null), !atStart);
  }
}
