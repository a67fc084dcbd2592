import { type Actor, createActor, type StateValueFrom } from 'xstate';
import type { Clock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { changeoverMachine, type Side } from './changeover-machine.js';
import type { Contact, Output } from '../../station/wiring/signals.js';
import type { Wiring } from '../../station/wiring/wiring.js';
import type { SwitchConfig } from './config.js';

/** Time for a switch that was driven to leave its contact, and for that to be read. */
const SETTLE_MS = 1000;

export const otherSide = (side: Side): Side => (side === 'main' ? 'standby' : 'main');

export interface SwitchWiring {
  readonly drive: Record<Side, Output>;
  readonly at: Record<Side, Contact>;
}

export function wireSwitch(config: SwitchConfig, wiring: Wiring): SwitchWiring {
  return {
    drive: {
      main: wiring.output(config.toMain, 'switch', 'toMain'),
      standby: wiring.output(config.toStandby, 'switch', 'toStandby'),
    },
    at: {
      main: wiring.contact(config.atMain, 'switch', 'atMain'),
      standby: wiring.contact(config.atStandby, 'switch', 'atStandby'),
    },
  };
}

export interface UnitDescription {
  readonly name: string;
  /** What is wrong with it, in words. */
  readonly trouble: string | null;
}

export interface PairSetup {
  readonly clock: Clock;
  readonly wiring: SwitchWiring;
  readonly automatic: boolean;
  readonly muteLimitMs: number;
  readonly moveLimitMs: number;
  /** `null` while that is not known. */
  healthy(side: Side): boolean | null;
  describe(side: Side): UnitDescription;
  /** No RF can be in the switch. */
  cold(): boolean;
  /** Why the switch must stay where it is, or `null`. */
  obstacle(): string | null;
  readonly copySettings: (to: Side) => Promise<void>;
  report(event: string, message: string): void;
}

/** Two units behind a latching switch, of which one is on line. */
export class RedundantPair {
  /** How each unit failed, if it was switched away from for that. It is no standby until `reset`. */
  readonly distrusted: Record<Side, string | null> = { main: null, standby: null };
  step: StateValueFrom<typeof changeoverMachine> = 'idle';
  /** Holds until `reset`. */
  fault: string | null = null;
  /** Where the switch was last seen, or is being taken; `null` until its first reading. */
  serving: Side | null = null;
  /** A coil that pulls away from the present position is live, or was a moment ago. */
  pulled = false;

  private readonly actor: Actor<typeof changeoverMachine>;
  private pulledAtMs = -Infinity;

  constructor(private readonly setup: PairSetup) {
    this.actor = createActor(changeoverMachine, { clock: setup.clock, input: setup });
    this.actor.subscribe(({ value, context }) => {
      if (this.step === 'copying' && value === 'idle') {
        setup.report('changed-over', `${setup.describe(context.to).name} is on line`);
      }
      this.step = value;
      this.fault = context.fault;
    });
    this.actor.start();
  }

  /** `between` when neither contact is made, or both are. */
  get position(): Side | 'between' | null {
    const { main, standby } = this.setup.wiring.at;
    if (main.value === null || standby.value === null) return null;
    if (main.value === standby.value) return 'between';
    return main.value ? 'main' : 'standby';
  }

  get busy(): boolean {
    return this.step !== 'idle' && this.step !== 'failed';
  }

  /** What failed and why, and what has taken its place; `null` unless a unit is off line for that. */
  get failover(): string | null {
    const { serving, position } = this;
    const failure = serving && this.distrusted[otherSide(serving)];
    if (!serving || !failure) return null;
    const { name } = this.setup.describe(serving);
    if (position === serving && !this.busy) return `${failure}; ${name} is on line in its place`;
    return `${failure}; ${name} ${this.busy ? 'is being put' : 'could not be put'} on line`;
  }

  /** A changeover by command, which may go to a distrusted unit but not to a failed one. */
  select(side: Side): void {
    const refusal = this.refusalFor(side);
    if (refusal !== null) throw new BoresightError('refused', refusal);
    this.distrusted[side] = null;
    if (this.position !== side) this.change(side, 'by command');
  }

  update(nowMs: number): void {
    const { setup, position } = this;
    if (!this.busy) this.watch(position);
    this.refineFailure('main');
    this.refineFailure('standby');
    if (this.step === 'muting' && setup.cold()) this.actor.send({ type: 'cold' });
    if (this.step === 'moving') {
      if (position === this.serving) this.actor.send({ type: 'arrived' });
      else if (!setup.cold()) this.fail('the move was abandoned, because RF may be on');
    }
    const { drive } = setup.wiring;
    const moving = this.step === 'moving';
    drive.main.keep(moving && this.serving === 'main', nowMs);
    drive.standby.keep(moving && this.serving === 'standby', nowMs);
    const away = drive[otherSide(this.serving ?? 'main')];
    if (away.value === true && this.serving !== null) this.pulledAtMs = nowMs;
    this.pulled = !away.released || nowMs - this.pulledAtMs < SETTLE_MS;
  }

  reset(): void {
    this.distrusted.main = this.distrusted.standby = null;
    this.actor.send({ type: 'reset' });
  }

  close(): void {
    for (const coil of Object.values(this.setup.wiring.drive))
      coil.keep(false, this.setup.clock.monotonicMs());
    this.actor.stop();
  }

  private refusalFor(side: Side): string | null {
    if (this.fault !== null) return `${this.fault}; reset it first`;
    if (this.busy) return 'a changeover is under way';
    if (this.position === null) return 'the position of the switch is not known';
    if (this.position === side) return null;
    return this.setup.healthy(side) ? this.setup.obstacle() : `the ${side} unit is not healthy`;
  }

  private watch(position: RedundantPair['position']): void {
    if (position === null || position === 'between') return;
    const moved = this.serving !== null && position !== this.serving;
    this.serving = position;
    if (this.step === 'failed') return;
    if (moved) return this.fail('the switch moved without being told to');
    const { setup } = this;
    if (!setup.automatic || setup.healthy(position) !== false) return;
    const spare = otherSide(position);
    if (this.distrusted[spare] || !setup.healthy(spare) || setup.obstacle() !== null) return;
    const failure = this.failureOf(position) ?? `${setup.describe(position).name} failed`;
    this.distrusted[position] = failure;
    this.change(spare, failure);
  }

  private failureOf(side: Side): string | null {
    const { name, trouble } = this.setup.describe(side);
    return trouble && `${name} failed (${trouble})`;
  }

  /** A unit may first report only that it has a fault, and then which. */
  private refineFailure(side: Side): void {
    const failure = this.distrusted[side] && this.failureOf(side);
    if (!failure || failure === this.distrusted[side]) return;
    this.distrusted[side] = failure;
    this.setup.report('unit-failed', failure);
  }

  private change(to: Side, why: string): void {
    this.serving = to;
    this.setup.report('changing-over', `changing to ${this.setup.describe(to).name}: ${why}`);
    this.actor.send({ type: 'change', to });
  }

  private fail(fault: string): void {
    this.actor.send({ type: 'fail', fault });
  }
}
