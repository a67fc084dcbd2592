import { type Actor, createActor, type StateValueFrom } from 'xstate';
import type { Clock } from '../../core/clock.js';
import { changeoverMachine, otherSide, type Side } from './changeover-machine.js';
import type { ProtectedUnitConfig } from './config.js';
import type { TransferSwitch } from './transfer-switch.js';
import type { Protected, SlotDuties } from './types.js';
import { nameOf } from './words.js';

export interface SlotSetup<Unit> {
  readonly clock: Clock;
  readonly config: ProtectedUnitConfig;
  readonly units: Readonly<Record<Side, Unit>>;
  readonly switch: TransferSwitch;
  readonly duties: SlotDuties;
}

/** One place in a signal path, which its switch fills with the main unit or with the spare. */
export class Slot<Unit extends Protected = Protected> {
  readonly config: ProtectedUnitConfig;
  readonly units: Readonly<Record<Side, Unit>>;
  readonly switch: TransferSwitch;
  readonly duties: SlotDuties;
  step: StateValueFrom<typeof changeoverMachine> = 'idle';
  /** Holds until `reset`. */
  fault: string | null = null;
  /** Where the switch was last seen, or is being taken; `null` until its first reading. */
  serving: Side | null = null;
  /** Called when the spare comes to this place. */
  onSpare: (() => void) | undefined;
  /** The side whose unit has this place's settings; `null` if neither has. */
  private tuned: Side | null = null;
  private readonly actor: Actor<typeof changeoverMachine>;

  constructor(private readonly setup: SlotSetup<Unit>) {
    const { clock, config, units, duties } = setup;
    this.config = config;
    this.units = units;
    this.switch = setup.switch;
    this.duties = duties;
    const input = {
      muteLimitMs: duties.muteLimitMs,
      moveLimitMs: config.switch.timeoutS * 1000,
      copySettings: (to: Side) => duties.settings.copy(to),
    };
    this.actor = createActor(changeoverMachine, { clock, input });
    this.actor.subscribe(({ value, context }) => {
      if (this.step === 'copying' && value === 'idle') {
        this.tuned = context.to;
        duties.report('changed-over', `${nameOf(units[context.to])} is on line`);
      }
      if (value === 'idle' || value === 'failed') duties.settings.abandon();
      this.step = value;
      this.fault = context.fault;
    });
    this.actor.start();
  }

  get position(): TransferSwitch['position'] {
    return this.switch.position;
  }

  get closed(): boolean {
    return this.actor.getSnapshot().status !== 'active';
  }

  /** No RF may pass. */
  get busy(): boolean {
    return this.step === 'muting' || this.step === 'moving' || this.step === 'copying';
  }

  /** The spare is in this place, or on its way in or out. */
  get holdsSpare(): boolean {
    return this.serving === 'standby' || this.step === 'muting' || this.step === 'moving';
  }

  /** Follows the switch and the settings of the unit on line. */
  observe(): void {
    const { position, serving } = this;
    if (!this.busy && position !== null && position !== 'between') {
      this.serve(position);
      if (serving === null) this.tuned = position;
      else if (position !== serving && this.step !== 'failed') {
        this.fail('the switch moved without being told to');
      }
    }
    // A spare that has been released may be retuned, so its settings are no longer this unit's.
    if (this.tuned === 'standby' && !this.holdsSpare) this.tuned = null;
    if (this.tuned !== null) this.duties.settings.learn(this.tuned);
  }

  /** Takes the changeover as far as the readings allow, and drives the coils. */
  advance(nowMs: number): void {
    const { actor, duties, serving } = this;
    const sound = serving !== null && this.units[serving].healthy !== false;
    if (this.step === 'muting' && duties.cold()) {
      actor.send({ type: 'cold' });
      if (sound) duties.settings.prepare(serving);
    }
    if (this.step === 'moving') {
      if (this.position === serving) actor.send({ type: sound ? 'arrived' : 'parked' });
      else if (!duties.cold()) this.fail('the move was abandoned, because RF may be on');
    }
    if (this.step === 'idle' && sound && this.tuned !== serving && this.units[serving].healthy) {
      actor.send({ type: 'mended', to: serving });
    }
    this.switch.keep(serving, this.step === 'moving', nowMs);
  }

  change(to: Side, why: string): void {
    this.serve(to);
    this.duties.report('changing-over', `changing to ${nameOf(this.units[to])}: ${why}`);
    this.actor.send({ type: 'change', to });
  }

  claim(): void {
    this.actor.send({ type: 'claim' });
  }

  giveUp(): void {
    this.actor.send({ type: 'give-up' });
  }

  /** With `asFound`, settings that could not be copied are not tried again. */
  reset(asFound: boolean): void {
    if (asFound && this.step === 'failed') this.tuned = this.serving;
    this.actor.send({ type: 'reset' });
  }

  close(): void {
    this.switch.keep(this.serving, false, this.setup.clock.monotonicMs());
    this.actor.stop();
  }

  /** The unit that is not on line; `null` until the switch has been read. */
  get offLine(): Unit | null {
    return this.serving && this.units[otherSide(this.serving)];
  }

  private serve(side: Side): void {
    if (side === 'standby' && this.serving !== side) this.onSpare?.();
    this.serving = side;
  }

  private fail(fault: string): void {
    this.actor.send({ type: 'fail', fault });
  }
}
