import { type Actor, createActor, type StateValueFrom } from 'xstate';
import { BoresightError } from '../../core/errors.js';
import { Listeners } from '../../core/listeners.js';
import { OnDelay } from '../../core/on-delay.js';
import { shownDeg, type Travel, turnNearest } from '../travel.js';
import { cableMachine } from './cable-machine.js';

/** A ship that rolls and turns takes this much travel in the time that a mute needs. */
const LAST_MOMENT_DEG = 15;
/** With less room than this, a moment when no signal is lost is used to unwind. */
const WOUND_DEG = 90;
/** A blockage that has lasted this long is no mere dip of the deck. */
const SETTLED_BLOCKAGE_MS = 3000;
/** A demand that moves further than this in one tick is a new one. */
const NEW_DEMAND_DEG = 20;
const ARRIVED_DEG = 10;

export type CableState = StateValueFrom<typeof cableMachine>;

/** Keeps a turning ship's antenna on its wrap, and chooses when to take it to the next one. */
export class Cable {
  /** Told why, each time that unwinding begins. */
  readonly unwindings = new Listeners<string>();
  private readonly transmitters: (() => boolean)[] = [];
  private readonly actor: Actor<typeof cableMachine>;
  private readonly blockedFor = new OnDelay(SETTLED_BLOCKAGE_MS);
  /** The demanded angle of the axis, which may lie past a limit; `NaN` while nothing is followed. */
  private demandDeg = NaN;

  constructor(
    private readonly travel: Travel,
    private readonly beamwidthDeg: number,
  ) {
    const turnBack = (): void => {
      if (this.gainDeg > 0) this.demandDeg = this.otherDeg;
    };
    this.actor = createActor(cableMachine.provide({ actions: { turnBack } })).start();
  }

  get state(): CableState {
    return this.actor.getSnapshot().value;
  }

  /** How much further the ship may turn before the cable must be unwound; `null` if it need not be. */
  get unwindInDeg(): number | null {
    const { travel, demandDeg } = this;
    const overlapDeg = travel.maxDeg - travel.minDeg - 360;
    if (Number.isNaN(demandDeg) || overlapDeg < 0) return null;
    const marginDeg = Math.min(LAST_MOMENT_DEG, (overlapDeg - this.beamwidthDeg) / 2);
    return Math.max(0, travel.roomDeg(demandDeg) - marginDeg);
  }

  /** A whole turn back would leave the axis more room. */
  get isWorthUnwinding(): boolean {
    return this.gainDeg > this.beamwidthDeg;
  }

  /** No unwinding begins while `mayBeOn` says so. */
  waitFor(mayBeOn: () => boolean): void {
    this.transmitters.push(mayBeOn);
  }

  /** Someone has chosen this moment. */
  unwind(): void {
    if (this.state !== 'following') return;
    if (Number.isNaN(this.demandDeg)) {
      throw new BoresightError('refused', 'the antenna follows nothing, so it need not unwind');
    }
    if (!this.isWorthUnwinding) {
      const where = `the ${this.travel.name} axis is at ${shownDeg(this.demandDeg)}`;
      throw new BoresightError('refused', `${where}, and a turn back would leave it less room`);
    }
    this.begin('it was asked for');
  }

  /** Puts the angle that is wanted on the wrap that the axis is to use. */
  place(wantedDeg: number, measuredDeg: number, blocked: boolean, nowMs: number): number {
    const { travel, actor } = this;
    const keptDeg = turnNearest(wantedDeg, this.demandDeg);
    if (Math.abs(keptDeg - this.demandDeg) < NEW_DEMAND_DEG) this.demandDeg = keptDeg;
    else this.takeUp(wantedDeg, measuredDeg);
    const isFree = this.blockedFor.holds(blocked, nowMs);
    const roomDeg = travel.roomDeg(this.demandDeg);
    if (this.state === 'following' && this.isWorthUnwinding) {
      if (roomDeg < LAST_MOMENT_DEG) this.begin('the axis is at the end of its travel');
      else if (isFree && roomDeg < WOUND_DEG) this.begin('the beam is blocked in any case');
    }
    if (this.state === 'muting' && !this.mayRadiate()) actor.send({ type: 'QUIET' });
    const isThere = Math.abs(travel.clamp(this.demandDeg) - measuredDeg) < ARRIVED_DEG;
    if (this.state === 'unwinding' && isThere) actor.send({ type: 'ARRIVED' });
    return this.demandDeg;
  }

  /** The mount no longer follows anything. */
  release(): void {
    this.demandDeg = NaN;
    if (this.state !== 'following') this.actor.send({ type: 'DROPPED' });
  }

  /** The same direction, a whole turn nearer to the middle of the travel. */
  private get otherDeg(): number {
    const { travel, demandDeg } = this;
    return demandDeg + (demandDeg > (travel.minDeg + travel.maxDeg) / 2 ? -360 : 360);
  }

  /** The room that unwinding would gain. */
  private get gainDeg(): number {
    return this.travel.roomDeg(this.otherDeg) - this.travel.roomDeg(this.demandDeg);
  }

  /** A dish that has far to go in any case takes the wrap with more room. */
  private takeUp(wantedDeg: number, measuredDeg: number): void {
    const { travel } = this;
    const nearDeg = turnNearest(wantedDeg, measuredDeg);
    const isThere = Math.abs(nearDeg - measuredDeg) < NEW_DEMAND_DEG;
    const stays = isThere || this.mayRadiate() || travel.roomDeg(nearDeg) >= WOUND_DEG;
    this.demandDeg = stays ? nearDeg : turnNearest(wantedDeg, (travel.minDeg + travel.maxDeg) / 2);
  }

  private mayRadiate(): boolean {
    return this.transmitters.some((mayBeOn) => mayBeOn());
  }

  private begin(because: string): void {
    this.actor.send({ type: 'UNWIND' });
    this.unwindings.emit(because);
  }
}
