import { type Direction, separationDeg } from '../../core/angles.js';
import type { Cancel } from '../../core/clock.js';
import { BoresightError, messageOf } from '../../core/errors.js';
import { Listeners } from '../../core/listeners.js';
import type { DeviceWith } from '../../equipment/device.js';
import type { Mount } from '../../mount/types.js';
import type { Controller, Order, TrackingMode } from '../../tracking/types.js';
import type { AntennaConfig } from '../config/schema.js';
import type { Antenna, HoldKind, Source, StationContext } from '../types.js';
import { AntennaMemory } from './memory.js';

const STOP: Order = { kind: 'stop' };
const HOLD_RANKS: readonly HoldKind[] = ['emergency-stop', 'lock-out', 'wind-stow', 'procedure'];
const HOLD_WORDS: Record<HoldKind, string> = {
  'emergency-stop': 'is under an emergency stop',
  'lock-out': 'is locked out for maintenance',
  'wind-stow': 'is stowed for wind',
  procedure: 'is busy with a procedure',
};
const SAVE_LEARNT_MS = 300_000;

const halts = (hold: HoldKind | null): boolean => hold === 'emergency-stop' || hold === 'lock-out';

export type AntennaParts = Pick<
  Antenna,
  'id' | 'config' | 'beamwidthDeg' | 'mount' | 'controller' | 'rotator' | 'receiver'
>;

/** Decides which orders reach an antenna's controller, and remembers them. */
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
  heldBy: HoldKind | null = null;

  private readonly holds = new Map<HoldKind, string>();
  private readonly moveHooks = new Set<(order: Order) => Promise<void>>();
  private readonly resetHooks = new Set<() => void | Promise<void>>();
  private readonly orderListeners = new Listeners<Order>();
  /** Grows with each order, so that one which waited for a mute can tell it was overtaken. */
  private turn = 0;
  private learntFor = '';
  private learntSavedMs = 0;
  private started = false;

  constructor(
    parts: AntennaParts,
    private readonly context: StationContext,
    private readonly holders: ReadonlyMap<string, string>,
  ) {
    this.id = parts.id;
    this.config = parts.config;
    this.beamwidthDeg = parts.beamwidthDeg;
    this.mount = parts.mount;
    this.controller = parts.controller;
    this.rotator = parts.rotator;
    this.receiver = parts.receiver;
    this.memory = new AntennaMemory(context.store, this.id);
    this.hold('lock-out', this.memory.state.lockOut);
  }

  get holder(): string | null {
    return this.holders.get(this.id) ?? null;
  }

  /** Latched until `reset`, across restarts too. */
  get fault(): string | null {
    return this.mount.status.fault?.message ?? this.memory.state.fault;
  }

  get holdReason(): string | null {
    return (this.heldBy && this.holds.get(this.heldBy)) ?? null;
  }

  start(): void {
    this.started = true;
    this.enforceHold();
  }

  tick(): void {
    this.controller.tick();
    this.mount.tick();
    const { fault } = this.mount.status;
    if (fault !== null && this.memory.state.fault === null) {
      void this.memory.update({ fault: fault.message, order: null });
      this.apply(STOP, null);
    }
    if (this.context.clock.monotonicMs() - this.learntSavedMs > SAVE_LEARNT_MS) {
      void this.saveLearnt();
    }
  }

  /** Leaves the stored order as it is, for the next start. */
  async shutDown(): Promise<void> {
    this.turn++;
    const saved = this.saveLearnt();
    this.controller.close();
    this.mount.inhibit('shutting down');
    await Promise.allSettled([saved, this.mount.stop()]);
  }

  trackOrder(targetId: string, mode: TrackingMode): Order {
    const { target } = this.context.targets.get(targetId);
    const learntFor = this.describe(targetId);
    const current = this.order.kind === 'track' && this.order.targetId === targetId;
    const live = current && learntFor === this.learntFor ? this.controller.learnt() : null;
    const learnt = live ?? this.memory.learnt(targetId, learntFor);
    return { kind: 'track', targetId, target, mode, learnt };
  }

  /** An order from an operator, a script or the schedule. Resolves once it is safely stored. */
  async command(order: Order, source: Source): Promise<void> {
    const allowed = order.kind === 'stow' ? 'wind-stow' : null;
    if (order.kind !== 'stop') this.refuseIfBlind();
    await this.carryOut(order, source, allowed);
    // The schedule gives its orders again by itself, and only while their pass lasts.
    const resumable = order.kind === 'track' && source.channel !== 'schedule';
    if (this.order !== order) return;
    await this.memory.update({
      order: resumable ? { target: order.targetId, mode: order.mode } : null,
    });
  }

  drive(order: Order): Promise<void> {
    return this.carryOut(order, null, 'procedure');
  }

  hold(kind: HoldKind, reason: string | null): void {
    if (reason === null) this.holds.delete(kind);
    else this.holds.set(kind, reason);
    const before = this.heldBy;
    this.heldBy = HOLD_RANKS.find((rank) => this.holds.has(rank)) ?? null;
    if (this.heldBy !== before && this.started) this.enforceHold();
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
    const { order } = this;
    if (order.kind !== 'track' || this.describe(order.targetId) === this.learntFor) return;
    void this.orderAgain(order.targetId, order.mode, this.orderSource);
  }

  pointingErrorDeg(held: Direction | null = null): number | null {
    const wanted = this.controller.status.estimate ?? held;
    const beam = this.mount.status.direction;
    return wanted && beam && separationDeg(beam, wanted);
  }

  beforeMove(hook: (order: Order) => Promise<void>): Cancel {
    this.moveHooks.add(hook);
    return () => this.moveHooks.delete(hook);
  }

  onReset(hook: () => void | Promise<void>): Cancel {
    this.resetHooks.add(hook);
    return () => this.resetHooks.delete(hook);
  }

  onOrder(listener: (order: Order) => void): Cancel {
    return this.orderListeners.add(listener);
  }

  private async carryOut(
    order: Order,
    source: Source | null,
    allowed: HoldKind | null,
  ): Promise<void> {
    if (order.kind === 'stop') return this.apply(order, source);
    this.refuseIfBarred(allowed);
    this.controller.check(order);
    if (!this.continues(order) && this.moveHooks.size > 0) {
      const turn = ++this.turn;
      await this.runMoveHooks(order);
      this.refuseIfBarred(allowed);
      if (turn !== this.turn) throw new BoresightError('superseded', 'a newer order came first');
    }
    this.apply(order, source);
  }

  /** True when the beam stays on what it was on, so that a carrier may stay up. */
  private continues(order: Order): boolean {
    const now = this.order;
    if (order.kind === 'follow') return now.kind === 'follow';
    if (order.kind !== 'track' || now.kind !== 'track') return false;
    return order.targetId === now.targetId && this.describe(order.targetId) === this.learntFor;
  }

  private async runMoveHooks(order: Order): Promise<void> {
    await Promise.all([...this.moveHooks].map((hook) => hook(order)));
  }

  private refuseIfBarred(allowed: HoldKind | null): void {
    const { id, heldBy, fault } = this;
    if (heldBy !== null && heldBy !== allowed) {
      throw new BoresightError('refused', `${id} ${HOLD_WORDS[heldBy]}: ${this.holdReason}`);
    }
    if (fault !== null) {
      throw new BoresightError(
        'refused',
        `${id} has a fault (${fault}); clear the cause and reset`,
      );
    }
  }

  /** An order taken now would move the dish at some unknown later time. */
  private refuseIfBlind(): void {
    const { id, offlineReason } = this.rotator;
    if (offlineReason !== null)
      throw new BoresightError('offline', `${id} is offline (${offlineReason})`);
  }

  private apply(order: Order, source: Source | null): void {
    this.turn++;
    void this.saveLearnt();
    this.order = order;
    this.orderSource = source;
    if (order.kind === 'track') this.learntFor = this.describe(order.targetId);
    this.controller.order(order);
    this.orderListeners.emit(order);
  }

  private enforceHold(): void {
    const { heldBy } = this;
    this.mount.inhibit(halts(heldBy) ? this.holdReason : null);
    const remembered = this.memory.state.order;
    if (heldBy === 'wind-stow') {
      void this.stowForWind();
    } else if (heldBy !== null) {
      void this.memory.update({ order: null });
      this.apply(STOP, null);
    } else if (remembered !== null) {
      void this.orderAgain(remembered.target, remembered.mode, null);
    }
  }

  private async stowForWind(): Promise<void> {
    const order: Order = { kind: 'stow' };
    const turn = ++this.turn;
    // A storm does not wait for an amplifier that will not mute; that has its own alarm.
    await this.runMoveHooks(order).catch(() => undefined);
    if (turn !== this.turn) return;
    try {
      this.refuseIfBarred('wind-stow');
      this.controller.check(order);
      this.apply(order, null);
    } catch (error) {
      this.context.journal.event(this.id, 'not-stowed', `Cannot stow: ${messageOf(error)}`);
      this.apply(STOP, null);
    }
  }

  private async orderAgain(
    targetId: string,
    mode: TrackingMode,
    source: Source | null,
  ): Promise<void> {
    const { journal } = this.context;
    try {
      const order = this.trackOrder(targetId, mode);
      // With no order yet this is start-up, where a carrier that is on the air must not be dropped.
      if (this.turn === 0) {
        this.refuseIfBarred(null);
        this.controller.check(order);
        this.apply(order, source);
      } else {
        await this.carryOut(order, source, null);
      }
      journal.event(this.id, 'resumed', `${this.id} resumes ${mode} tracking of ${targetId}`);
    } catch (error) {
      journal.event(this.id, 'not-resumed', `Cannot resume ${targetId}: ${messageOf(error)}`);
      if (this.order.kind === 'track' && this.order.targetId === targetId) this.apply(STOP, null);
    }
  }

  private describe(targetId: string): string {
    const { targets, site } = this.context;
    return JSON.stringify([site, targets.has(targetId) ? targets.get(targetId).config : null]);
  }

  private async saveLearnt(): Promise<void> {
    this.learntSavedMs = this.context.clock.monotonicMs();
    if (this.order.kind !== 'track') return;
    const model = this.controller.learnt();
    if (model !== null) await this.memory.saveLearnt(this.order.targetId, this.learntFor, model);
  }
}
