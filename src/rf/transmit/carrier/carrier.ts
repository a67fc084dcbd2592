import { type Actor, createActor } from 'xstate';
import { type Clock, sleep } from '../../../core/clock.js';
import { BoresightError } from '../../../core/errors.js';
import type { AmplifierUnit } from '../amplifier/amplifier-unit.js';
import {
  type CarrierContext,
  carrierMachine,
  type CarrierSnapshot,
  type CarrierState,
  NO_HISTORY,
  stateOf,
} from './carrier-machine.js';
import { CarrierRecord } from './carrier-memory.js';
import { describeInterlock } from '../interlocks/interlocks.js';
import { Takeover, type TakeoverSetup } from './takeover.js';

const LOOK_AGAIN_MS = 10;
/** For the first readings of the slowest amplifier. */
const LONGEST_WAIT_MS = 15_000;

/** Whatever must be ready before the amplifier comes on. */
export interface CarrierPreparation {
  readonly failure: string | null;
  keep(): void;
  amplifierMayStart(requested: boolean, permitted: boolean, nowMs: number): boolean;
  driveTheRest(permitted: boolean, nowMs: number): void;
}

export interface CarrierSetup extends TakeoverSetup {
  readonly id: string;
  readonly clock: Clock;
  readonly preparation: CarrierPreparation;
  /** Brings what the interlocks know of the antenna up to date. */
  sense(): void;
  report(event: string, message: string): void;
}

/** The operator asks for a carrier and interlocks inhibit it. This alone decides that RF is on. */
export class Carrier {
  state: CarrierState = 'undecided';
  running = false;

  private readonly actor: Actor<typeof carrierMachine>;
  private readonly record: CarrierRecord;
  private readonly takeover: Takeover;
  private snapshot: CarrierSnapshot;
  /** The amplifier that was last stored as possibly on. */
  private onAir: AmplifierUnit | null | undefined;

  constructor(private readonly setup: CarrierSetup) {
    this.record = new CarrierRecord(setup.store, setup.id, setup.clock);
    const { memory } = this.record;
    const { lost = null, mutedBy = null } = memory.value ?? {};
    this.takeover = new Takeover(setup, memory);
    const input = { ...NO_HISTORY, lost, mutedBy };
    this.actor = createActor(carrierMachine, { clock: setup.clock, input });
    this.snapshot = this.actor.getSnapshot();
    this.actor.subscribe((snapshot) => {
      this.snapshot = snapshot;
      this.state = stateOf(snapshot);
      this.save();
    });
  }

  get requested(): boolean {
    return this.permitted || this.state === 'requested.inhibited';
  }

  get permitted(): boolean {
    return this.state === 'requested.radiating' || this.state === 'requested.starting';
  }

  get undecided(): boolean {
    return this.state === 'undecided';
  }

  /** A `transmit` waits for the first readings. */
  get pending(): boolean {
    return this.snapshot.hasTag('pending');
  }

  /** It is gone unasked, and nobody has dealt with that yet. */
  get isLost(): boolean {
    return this.snapshot.hasTag('lost');
  }

  /** It was asked for a target that is being tracked, and not for where the dish rests. */
  get followsTarget(): boolean {
    const { aim } = this.record;
    return aim?.target !== undefined && aim.rest === undefined;
  }

  get muteStamp(): number {
    return this.record.muteStamp;
  }

  /** The equipment may not all have been read yet. */
  get startingUp(): boolean {
    return this.snapshot.hasTag('startingUp');
  }

  get history(): CarrierContext {
    return this.snapshot.context;
  }

  start(): void {
    const { value, damaged } = this.record.memory;
    this.running = true;
    this.takeover.start();
    // With no record, nothing says that a silent modem or converter is off.
    if (!damaged && value) this.setup.lineup.recall(value.live);
    this.actor.start();
    // One that had been muted stays so, whatever its amplifier is found doing.
    if (value?.state === 'lost' && value.lost) {
      this.actor.send({ type: 'LOSE', lost: value.lost, by: value.mutedBy });
    } else if (value?.state === 'off') this.actor.send({ type: 'END', cause: null });
    this.evaluate();
  }

  /** Called on every reading that an interlock depends on, and each tick. */
  readonly evaluate = (): void => {
    if (!this.running) return;
    const { clock, lineup, interlocks, exciter, preparation } = this.setup;
    const nowMs = clock.monotonicMs();
    lineup.update(nowMs);
    if (this.undecided) this.takeover.claimAim();
    this.setup.sense();
    interlocks.evaluate(this.requested, nowMs);
    if (this.undecided && !this.decide()) return;
    const { withdrawing, inhibits } = interlocks;
    // An amplifier that shut itself down for a cause that may pass was not muted by a person.
    if (!withdrawing && inhibits.length > 0 && lineup.serving?.trouble)
      lineup.serving.keyer.rearm();
    const failure = withdrawing
      ? describeInterlock(withdrawing)
      : (lineup.failure ?? preparation.failure);
    const requested = this.requested && failure === null;
    const permitted = requested && inhibits.length === 0;
    const atPanel = lineup.serving?.keyer.mutedAtPanel || exciter.mutedByHand;
    const mutedBy = atPanel ? 'someone at the front panel' : null;
    // The mute leaves before anything is noted of it.
    lineup.share.drive(
      requested,
      preparation.amplifierMayStart(requested, permitted, nowMs),
      nowMs,
    );
    preparation.driveTheRest(permitted, nowMs);
    if (this.requested && failure !== null) this.noteLoss(failure, mutedBy);
    else if (requested && permitted !== this.permitted) this.noteChange(permitted);
    this.followAmplifier();
    const onAir = requested ? lineup.serving : lineup.live;
    if (onAir !== this.onAir) {
      this.onAir = onAir;
      this.save();
    }
    if (requested && this.record.aim === null) this.noteAim();
  };

  /**
   * A passing inhibit only delays the carrier; any other refuses it. `prepare` runs at the last
   * moment before it is granted.
   */
  async request(byPerson: boolean, prepare: () => void): Promise<void> {
    const { interlocks, lineup } = this.setup;
    const { mutedBy } = this.history;
    if (!this.running) throw new BoresightError('refused', 'the station is not running');
    if (!byPerson && mutedBy !== null) {
      throw new BoresightError('refused', `${mutedBy} has muted it; only a person can undo that`);
    }
    this.actor.send({ type: 'ASK', byPerson });
    this.evaluate();
    if (this.awaitsReadings()) await this.waitWhile(this.awaitsReadings, LONGEST_WAIT_MS);
    if (!this.pending && !this.requested) {
      throw new BoresightError('superseded', 'a mute or a move came first');
    }
    const causes = interlocks.active.filter(({ interlock }) => !interlock.passing);
    if (causes.length > 0 || !this.running) {
      this.actor.send({ type: 'REFUSE' });
      const listed = causes.map(describeInterlock).join(', ') || 'the shutdown';
      throw new BoresightError('refused', `transmission is inhibited by ${listed}`);
    }
    try {
      prepare();
    } catch (error) {
      this.actor.send({ type: 'REFUSE' });
      throw error;
    }
    lineup.amplifier.heaters = true;
    // A person's word for this carrier does not undo a mute of the others in its amplifier.
    if (byPerson && !lineup.share.othersAsk) lineup.serving?.keyer.rearm();
    this.record.aim = this.setup.antenna.aim.record;
    this.actor.send({ type: 'GRANT' });
    this.evaluate();
  }

  /** `person` is `null` for a program. */
  mute(person: string | null): void {
    if (!this.running) return;
    if (person !== null) this.record.stampMute();
    this.actor.send({ type: 'MUTE', by: person });
    this.evaluate();
  }

  /** Takes the request back, for a cause that someone has `asked` for or not. */
  withdraw(cause: string, asked: boolean): void {
    if (!this.running) return;
    const wanted = this.requested || (this.undecided && this.takeover.expected);
    if (wanted && !asked) this.noteLoss(cause, null);
    else if (wanted) this.setup.report('carrier-withdrawn', `carrier withdrawn: ${cause}`);
    this.actor.send({ type: 'END', cause: wanted ? cause : null });
    this.evaluate();
  }

  /** The move that it was withdrawn for has been refused. Nobody asked for the mute alone. */
  noteMutedInVain(cause: string, refusal: string): void {
    if (!this.running || this.isLost || this.history.withdrawnBecause !== cause) return;
    this.noteLoss(`it was muted for a move that was then refused: ${refusal}`, null);
  }

  /** The aim has changed in a way that the carrier outlives, as by a stop on the target. */
  noteAim(): void {
    if (!this.requested) return;
    this.record.aim = this.setup.antenna.aim.record;
    this.save();
  }

  reset(handsBack: boolean): void {
    if (this.running) this.actor.send({ type: 'RESET', handsBack });
  }

  handBack(): void {
    this.reset(true);
  }

  miss(target: string, cause: string): void {
    if (!this.running || this.state !== 'off' || this.history.mutedBy !== null) return;
    this.record.aim = { target };
    this.noteLoss(cause, null);
  }

  /** Keeps evaluating meanwhile, since there are no ticks during shutdown. */
  async waitWhile(condition: () => boolean, limitMs: number): Promise<void> {
    const { clock } = this.setup;
    const endMs = clock.monotonicMs() + limitMs;
    while (this.running && condition() && clock.monotonicMs() < endMs) {
      await sleep(clock, LOOK_AGAIN_MS);
      this.evaluate();
    }
  }

  close(): void {
    if (!this.running) return;
    this.running = false;
    this.actor.stop();
    this.setup.lineup.close();
  }

  /** The first polls of the equipment are not all in. */
  private readonly awaitsReadings = (): boolean => {
    const { clock, interlocks, lineup } = this.setup;
    const { withdrawing } = interlocks;
    if (!this.pending) return false;
    if (withdrawing) return this.startingUp && withdrawing.state === 'unknown';
    return lineup.units.some((unit) => unit.awaitsTemperature(clock.monotonicMs()));
  };

  private decide(): boolean {
    const { lineup, antenna } = this.setup;
    const finding = this.takeover.judge(this.startingUp);
    if (finding === 'wait') return false;
    if (finding === 'keep') {
      lineup.amplifier.heaters = true;
      this.record.aim = antenna.aim.record;
      this.setup.preparation.keep();
      this.actor.send({ type: 'KEEP' });
      this.setup.report('carrier-kept', 'found transmitting with every interlock clear');
    } else if (finding === 'off') this.actor.send({ type: 'FOUND_OFF' });
    else this.noteLoss(finding.lostBecause, null);
    return true;
  }

  private followAmplifier(): void {
    const { state, actor } = this;
    const { lineup } = this.setup;
    if (state === 'muting') {
      if (lineup.live === undefined) actor.send({ type: 'MUTED' });
    } else if (state === 'requested.starting') {
      if (lineup.transmitting === true) actor.send({ type: 'ON_AIR' });
    } else if (state === 'requested.radiating' && lineup.transmitting !== true) {
      actor.send({ type: 'OFF_AIR' });
    }
  }

  private noteLoss(cause: string, by: string | null): void {
    const lost = this.record.lossBy(cause);
    if (by !== null) this.record.stampMute();
    this.actor.send({ type: 'LOSE', lost, by });
    this.setup.report('carrier-withdrawn', `carrier withdrawn: ${cause}`);
  }

  private noteChange(permitted: boolean): void {
    this.actor.send({ type: permitted ? 'PERMITTED' : 'INHIBITED' });
    if (permitted) return this.setup.report('carrier-permitted', 'every interlock is clear');
    const causes = this.setup.interlocks.active.map(describeInterlock).join(', ');
    this.setup.report('carrier-inhibited', `carrier inhibited by ${causes}`);
  }

  private save(): void {
    if (this.undecided) return;
    const { requested, isLost } = this;
    const { lost, mutedBy } = this.history;
    const state = requested ? 'requested' : isLost ? 'lost' : 'off';
    const { lineup } = this.setup;
    this.record.save({ state, lost, mutedBy, live: lineup.unguarded(requested) }, lineup.shared);
  }
}
