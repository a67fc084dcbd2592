import { BoresightError } from '../../core/errors.js';
import { OnDelay } from '../../core/on-delay.js';
import type { Side } from './changeover-machine.js';
import type { GroupConfig } from './config.js';
import { Distrust } from './distrust.js';
import type { Slot } from './slot.js';
import type { Protected } from './types.js';
import { nameOf } from './words.js';

interface Timers {
  readonly failed: OnDelay;
  readonly mended: OnDelay;
}

/** One spare, and the slots that it covers. This alone decides which of them gets it. */
export class RedundancyGroup<Unit extends Protected = Protected> {
  /** The highest priority first. */
  readonly slots: Slot<Unit>[] = [];
  readonly distrust = new Distrust();
  private readonly timers = new Map<Slot, Timers>();
  /** Slots whose unit has failed, and which will get the spare unless that recovers first. */
  private readonly inLine = new Set<Slot>();
  private readonly spareFailed: OnDelay;

  constructor(
    readonly config: Omit<GroupConfig, 'units'>,
    readonly spare: Unit,
  ) {
    this.spareFailed = new OnDelay(config.faultDelayS * 1000);
  }

  get holder(): Slot<Unit> | undefined {
    return this.slots.find((slot) => slot.holdsSpare);
  }

  /** Why the spare can take nobody's place, or `null`. */
  get spareUnfit(): string | null {
    const { spare } = this;
    if (spare.healthy !== true) return `${nameOf(spare)} is not healthy`;
    return this.distrust.of(spare);
  }

  add(slot: Slot<Unit>): void {
    const { faultDelayS, returnAfterS = Infinity } = this.config;
    this.slots.push(slot);
    this.slots.sort((a, b) => b.config.priority - a.config.priority);
    this.timers.set(slot, {
      failed: new OnDelay(faultDelayS * 1000),
      mended: new OnDelay(returnAfterS * 1000),
    });
  }

  /** Its unit on line has failed, but the carrier need not be given up: a changeover is to come. */
  awaitsChangeover(slot: Slot): boolean {
    return this.inLine.has(slot);
  }

  /** The spare reaches a slot through the other switches, so each must be known to be at rest. */
  blockerOf(slot: Slot): Slot | undefined {
    return this.slots.find((other) => other !== slot && other.position !== 'main');
  }

  update(nowMs: number): void {
    for (const slot of this.slots) {
      slot.observe();
      if (slot.position === 'main') this.distrust.noteOnLine(slot.units.main);
      this.refine(slot, slot.units.main);
    }
    if (this.slots[0]) this.refine(this.slots[0], this.spare);
    this.inLine.clear();
    // No changeover begins during a shutdown.
    if (!this.slots.some(({ closed }) => closed)) {
      this.release(nowMs);
      this.award(nowMs);
    }
    for (const slot of this.slots) slot.advance(nowMs);
  }

  /** A changeover by command, which may go to a distrusted unit but not to a failed one. */
  select(slot: Slot<Unit>, side: Side): void {
    const refusal = this.refusalFor(slot, side);
    if (refusal !== null) throw new BoresightError('refused', refusal);
    this.distrust.forgive(slot.units[side]);
    if (slot.position === side) return;
    if (side === 'main') slot.change(side, 'by command');
    else this.give(slot, 'by command');
  }

  reset(slot: Slot<Unit>): void {
    this.distrust.forgive(slot.units.main);
    this.distrust.forgive(this.spare);
    // A spare that is shared may hold the settings of another carrier.
    slot.reset(this.slots.length === 1);
  }

  private refusalFor(slot: Slot<Unit>, side: Side): string | null {
    if (slot.fault !== null) return `${slot.fault}; reset it first`;
    if (this.slots.some(({ busy, step }) => busy || step === 'waiting')) {
      return 'a changeover is under way';
    }
    if (slot.position === null) return 'the position of the switch is not known';
    if (slot.position === side) return null;
    if (!slot.units[side].healthy) return `the ${side} unit is not healthy`;
    if (side === 'main') return slot.duties.obstacle();
    const rival = this.slots.find((other) => outranks(other, slot) && needsSpare(other));
    return rival ? `${nameOf(rival.units.main)} needs the spare` : this.barrierTo(slot);
  }

  /** What keeps a healthy spare from this slot, or `null`. */
  private barrierTo(slot: Slot): string | null {
    const holder = this.holder === slot ? undefined : this.holder;
    const astray = this.slots.find(
      (other) => other !== slot && other !== holder && other.position !== 'main',
    );
    if (astray) return `the switch of ${nameOf(astray.units.main)} is not known to be at main`;
    if (holder?.serving === 'standby') {
      const serves = `the spare serves in place of ${nameOf(holder.units.main)}`;
      if (!this.config.preempt || !outranks(slot, holder)) return serves;
      const adrift = !holder.busy && holder.position !== 'standby';
      const stuck = holder.fault ?? (adrift ? 'its switch is not read' : holder.duties.obstacle());
      if (stuck !== null) return `${serves}, and ${stuck}`;
    }
    const unset = this.slots.length > 1 ? slot.duties.settings.objection('standby') : null;
    return slot.duties.obstacle() ?? unset;
  }

  /** Puts a main unit back, if the spare has failed or the unit has proved itself. */
  private release(nowMs: number): void {
    const { holder, spare, distrust } = this;
    const spareFailed = this.spareFailed.holds(spare.healthy === false, nowMs);
    for (const [slot, { mended }] of this.timers) {
      const { main } = slot.units;
      const proven = mended.holds(main.healthy === true && distrust.mayReturn(main), nowMs);
      if (slot !== holder || !isFreeAt(slot, 'standby') || !main.healthy) continue;
      const forced = spare.healthy === false && distrust.of(main) === null;
      if (!(proven || forced) || slot.duties.obstacle() !== null) continue;
      if (proven) {
        distrust.beginReturn(main);
        slot.change('main', `it has been healthy for ${this.config.returnAfterS} s`);
      } else if (spareFailed) slot.change('main', distrust.add(spare));
      else this.inLine.add(slot);
    }
  }

  /** Gives the spare to the highest priority whose fault has lasted. */
  private award(nowMs: number): void {
    let taken = false;
    for (const slot of this.slots) {
      const { main } = slot.units;
      const due = this.timers.get(slot)?.failed.holds(main.healthy === false, nowMs);
      const promised = slot.step === 'waiting';
      if (!promised && (!needsSpare(slot) || this.wouldWaste(slot))) continue;
      if (taken || this.spareUnfit !== null || this.barrierTo(slot) !== null) {
        if (promised) slot.giveUp();
        continue;
      }
      if (promised) this.give(slot, this.distrust.of(main) ?? 'by command');
      else if (due) this.give(slot, this.distrust.add(main));
      taken = promised || due === true;
      if (main.healthy === false && !slot.busy) this.inLine.add(slot);
    }
  }

  /** Live traffic does not lose the spare to a place that nobody wants a signal from. */
  private wouldWaste(slot: Slot): boolean {
    return !slot.duties.inUse() && this.holder?.duties.inUse() === true;
  }

  /** One switch moves at a time, so the spare first leaves the slot that it is in. */
  private give(slot: Slot, why: string): void {
    const { holder } = this;
    if (holder === undefined || holder === slot) return slot.change('standby', why);
    slot.claim();
    if (holder.busy) return;
    holder.change('main', `${nameOf(slot.units.main)} has priority for the spare`);
  }

  private refine(slot: Slot, unit: Protected): void {
    const failure = this.distrust.refine(unit);
    if (failure !== null) slot.duties.report('unit-failed', failure);
  }
}

const outranks = (slot: Slot, other: Slot): boolean => slot.config.priority > other.config.priority;

const isFreeAt = (slot: Slot, side: Side): boolean =>
  slot.step === 'idle' && slot.position === side && slot.config.switch.automatic;

const needsSpare = (slot: Slot): boolean =>
  slot.units.main.healthy === false && isFreeAt(slot, 'main');
