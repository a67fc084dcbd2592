import { isoTime } from '../core/clock.js';
import type { ValuesOf } from '../core/point-specs.js';
import type { PointSpec } from '../core/values.js';
import { DAY_MS, MINUTE_MS } from '../sky/time.js';
import type { Order } from '../tracking/types.js';
import type { WritablePoint } from '../station/points.js';
import type { Alarm, Source } from '../station/types.js';
import type { Antenna, Context } from './context.js';
import { Bookings } from './bookings.js';
import type { ResolvedPass, Span, Steps } from './conflicts.js';
import { changeoverMs, scheduleOf, timetable } from './timetable.js';

const SOURCE: Source = { channel: 'schedule', name: 'schedule', role: 'operator' };
/** Often enough to take up new elements. */
const REPLAN_MS = 10 * MINUTE_MS;
/** How long planning may hold one control tick. */
const PLANNING_SLICE_MS = 3;
const RETRY_MS = 10_000;
/** The mount leaves early enough to be there at two thirds of its speed, with this to spare. */
const SPARE_MS = 20_000;

const POINTS = {
  scheduleState: { label: 'Schedule', type: 'text' },
  nextTarget: { label: 'Next scheduled target', type: 'text' },
  nextAos: { label: 'Next scheduled AOS', type: 'text' },
} satisfies Record<string, PointSpec>;

export type SchedulePoints = ValuesOf<typeof POINTS>;

interface Slot extends Span {
  readonly pass: ResolvedPass;
  readonly from: string;
}

/** Carries out one antenna's timetable, whenever nobody else wants the antenna. */
export class ScheduleRunner {
  readonly bookings: Bookings;
  /** Why the schedule is keeping off the antenna, or `null`. */
  standingBack: string | null = null;
  private readonly points: Record<keyof typeof POINTS, WritablePoint>;
  private readonly refused: Alarm;
  private readonly leadMs: number;
  private slots: Slot[] | null = null;
  private planning: Steps<ResolvedPass[]> | null = null;
  private planAtMs = 0;
  private retryAtMs = 0;
  private parkTried = false;
  private touchedAtMs = -Infinity;
  /** An operator who interrupts a pass has it to its end. */
  private forfeitUntilUtcMs = -Infinity;
  /** The pass whose AOS, or whose loss, has been announced. */
  private announced: { slot: Slot; tracked: boolean } | null = null;

  constructor(
    private readonly context: Context,
    readonly antenna: Antenna,
  ) {
    this.bookings = new Bookings(context.store, antenna.id);
    this.leadMs = 1.5 * changeoverMs(antenna) + SPARE_MS;
    this.points = context.points.defineAll(`antennas.${antenna.id}`, POINTS);
    this.refused = context.alarms.define({
      id: `${antenna.id}.schedule`,
      severity: 'minor',
      action: 'Remove the cause. The schedule keeps trying while the pass lasts.',
    });
    antenna.onOrder(() => this.noteOrder());
  }

  replan(): void {
    this.planning = null;
    this.planAtMs = this.retryAtMs = 0;
  }

  clockStepped(): void {
    this.slots = null;
    this.forfeitUntilUtcMs = -Infinity;
    this.replan();
  }

  /** Forgets that an operator had the antenna. */
  resume(): void {
    this.touchedAtMs = this.forfeitUntilUtcMs = -Infinity;
  }

  tick(): void {
    const { clock } = this.context;
    const nowMs = clock.monotonicMs();
    if (nowMs >= this.planAtMs) this.plan(nowMs);
    const { slots, antenna } = this;
    if (slots === null) return;
    const utcMs = clock.utcMs();
    while (slots[0] && slots[0].toUtcMs <= utcMs) slots.shift();
    const next = slots[0];
    const due = next && utcMs >= next.fromUtcMs - this.leadMs ? next : null;
    const tracking = antenna.order.kind === 'track' && antenna.orderSource === SOURCE;
    this.standingBack = next || tracking ? this.reasonToStandBack(nowMs, utcMs) : null;
    if (due === null || this.standingBack !== null) this.refused.set(null);
    const ended = tracking && this.announced?.tracked === true && !(due && utcMs >= due.fromUtcMs);
    this.announce(due && utcMs >= due.fromUtcMs ? due : null, utcMs);
    // No carrier outlives its booking, even when the next one is for the same target.
    if (ended) this.submit({ type: 'stop' });
    else if (nowMs >= this.retryAtMs) this.act(due, tracking);
    else if (
      tracking &&
      Number.isFinite(this.retryAtMs) &&
      !(due && this.isTracking(due, antenna.order))
    ) {
      // The next pass was refused. Its retry must not keep the last one, and its carrier, going.
      this.submit({ type: 'stop' });
    }
    const state = this.standingBack ? 'yielding' : due ? 'active' : next ? 'waiting' : 'empty';
    const coming = next && utcMs >= next.fromUtcMs ? slots[1] : next;
    this.points.scheduleState.set(this.bookings.state.paused ? 'paused' : state);
    this.points.nextTarget.set(coming?.pass.target, 'good');
    this.points.nextAos.set(coming?.from, 'good');
  }

  private plan(nowMs: number): void {
    const { context, antenna } = this;
    const fromUtcMs = context.clock.utcMs();
    const span = { fromUtcMs, toUtcMs: fromUtcMs + DAY_MS };
    this.planning ??= timetable(context, antenna, this.bookings.state, span);
    const { planning } = this;
    let step = planning.next();
    while (!step.done && context.clock.monotonicMs() - nowMs < PLANNING_SLICE_MS) {
      step = planning.next();
    }
    if (!step.done) return;
    this.planning = null;
    this.planAtMs = nowMs + REPLAN_MS;
    this.slots = step.value
      .flatMap((pass) => pass.spans.map((s) => ({ ...s, pass, from: isoTime(s.fromUtcMs) })))
      .sort((a, b) => a.fromUtcMs - b.fromUtcMs);
  }

  private noteOrder(): void {
    const { orderSource, holdPasses } = this.antenna;
    this.parkTried = false;
    if (orderSource === SOURCE || holdPasses) return;
    this.touchedAtMs = this.context.clock.monotonicMs();
    if (this.announced && orderSource !== null)
      this.forfeitUntilUtcMs = this.announced.slot.toUtcMs;
  }

  private reasonToStandBack(nowMs: number, utcMs: number): string | null {
    const { antenna, context } = this;
    const { heldBy, holder, order, orderSource } = antenna;
    // Someone may be at the dish, so the wait runs from when these are lifted.
    if (heldBy !== null && !antenna.holdPasses) this.touchedAtMs = nowMs;
    if (this.bookings.state.paused) return 'the schedule is paused';
    if (heldBy !== null) return 'the antenna is under a hold';
    if (holder !== null) return 'someone has taken control of the antenna';
    if (order.kind === 'track' && orderSource !== SOURCE)
      return "it is tracking by an operator's order";
    const yieldMs = 1000 * scheduleOf(context, antenna.id).yieldS;
    if (nowMs - this.touchedAtMs < yieldMs || utcMs < this.forfeitUntilUtcMs) {
      return 'an operator has just used the antenna';
    }
    return context.clockDoubt() === null ? null : 'the clock is not trusted';
  }

  private isTracking({ pass }: Slot, order: Order): boolean {
    return order.kind === 'track' && order.targetId === pass.target;
  }

  private act(due: Slot | null, tracking: boolean): void {
    const { antenna, context, standingBack } = this;
    const { order, orderSource } = antenna;
    if (standingBack !== null) {
      // Left alone, the order would go on to take every later pass of its target.
      if (tracking && !(due && this.isTracking(due, order))) this.submit({ type: 'stop' });
    } else if (due !== null) {
      const { target, mode } = due.pass;
      const done = order.kind === 'track' && order.targetId === target && order.mode === mode;
      if (!done) this.submit({ type: 'track', target, mode });
    } else {
      const parks = scheduleOf(context, antenna.id).park && antenna.mount.stowAxes !== null;
      // After a pass, a start or a hold the antenna may stand anywhere.
      const unattended =
        orderSource === null ? Boolean(this.slots?.length) : orderSource === SOURCE;
      const adrift = order.kind === 'stop' && unattended && !this.parkTried;
      // A stop cannot be refused as a stow can, so it comes first.
      if (tracking) return this.submit({ type: 'stop' });
      if (!parks || !antenna.mount.status.axes || !adrift) return;
      this.parkTried = true;
      this.submit({ type: 'stow' });
    }
  }

  private submit(command: { type: string; target?: string; mode?: string }): void {
    const { gate, clock } = this.context;
    this.retryAtMs = Infinity;
    void gate.submit({ ...command, antenna: this.antenna.id }, SOURCE).then((result) => {
      this.retryAtMs = result.ok ? 0 : clock.monotonicMs() + RETRY_MS;
      if (command.type !== 'track') return;
      this.refused.set(
        result.ok ? null : `Cannot track ${command.target}: ${result.error.message}`,
      );
    });
  }

  private announce(slot: Slot | null, utcMs: number): void {
    const { antenna, announced, standingBack } = this;
    const tracked = slot !== null && this.isTracking(slot, antenna.order);
    const same =
      slot?.pass.target === announced?.slot.pass.target &&
      (slot?.fromUtcMs ?? 0) < (announced?.slot.toUtcMs ?? 1);
    if (same && slot && announced) announced.slot = slot;
    if (same && tracked === (announced?.tracked ?? false)) return;
    if (announced?.tracked) this.event('los', announced.slot, 'LOS of');
    this.announced = slot && (tracked || same) ? { slot, tracked } : null;
    if (slot === null) return;
    if (tracked) return this.event('aos', slot, 'AOS of');
    // An order that is only on its way is no miss.
    if (same || (standingBack === null && utcMs < slot.fromUtcMs + RETRY_MS)) return;
    this.announced = { slot, tracked };
    if (standingBack !== null) this.event('pass-missed', slot, `As ${standingBack}, it skips`);
  }

  private event(type: string, { pass, from, toUtcMs }: Slot, words: string): void {
    const { id } = this.antenna;
    const { target, maxElDeg } = pass;
    const data = { antenna: id, target, aos: from, los: isoTime(toUtcMs), maxElDeg };
    this.context.journal.event(id, type, `${id}: ${words} ${target}`, data);
  }
}
