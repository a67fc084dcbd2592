import { type Clock, sleep } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import type { AmplifierUnit } from './amplifier-unit.js';
import { describeInterlock, type Interlocks } from './interlocks.js';
import type { Lineup } from './lineup.js';

/** How long after start-up a missing reading is put down to its first poll not having come yet. */
export const START_UP_MS = 5000;
const LOOK_AGAIN_MS = 10;

export interface CarrierSetup {
  readonly clock: Clock;
  readonly lineup: Lineup;
  readonly interlocks: Interlocks;
  /** Brings what the interlocks know of the antenna up to date. */
  sense(): void;
  /** A device that the interlocks read is known to be offline, so there is no point in waiting. */
  blind(): boolean;
  report(event: string, message: string): void;
}

/** The operator asks for a carrier and interlocks inhibit it. This alone decides that RF is on. */
export class Carrier {
  requested = false;
  /** Traffic found at start-up is left alone until it is known whether it may stay. */
  undecided = true;
  /** Why the last request was withdrawn, until the next one. */
  withdrawnBecause: string | null = null;
  /** The interlock that withdrew it, or `amplifier` if that did not do as it was told. */
  withdrawnBy: string | null = null;

  private startUpEndsMs = Infinity;
  private running = false;
  private wasPermitted = false;

  constructor(private readonly setup: CarrierSetup) {}

  get permitted(): boolean {
    return this.requested && this.setup.interlocks.inhibits.length === 0;
  }

  private get startingUp(): boolean {
    return this.setup.clock.monotonicMs() < this.startUpEndsMs;
  }

  /** A request should wait, since the first polls of the equipment are not all in. */
  readonly awaitsReadings = (): boolean => {
    const { clock, interlocks, lineup } = this.setup;
    if (interlocks.withdrawing)
      return this.startingUp && interlocks.withdrawing.state === 'unknown';
    return lineup.units.some((unit) => unit.awaitsTemperature(clock.monotonicMs()));
  };

  start(): void {
    this.running = true;
    this.startUpEndsMs = this.setup.clock.monotonicMs() + START_UP_MS;
    this.evaluate();
  }

  /** Called on every reading that an interlock depends on, and each tick. */
  readonly evaluate = (): void => {
    if (!this.running) return;
    const { clock, lineup, interlocks } = this.setup;
    const nowMs = clock.monotonicMs();
    lineup.pair?.update(nowMs);
    this.setup.sense();
    interlocks.evaluate(this.requested, nowMs);
    if (this.undecided && !this.decide()) return;
    const { withdrawing } = interlocks;
    const failure = withdrawing ? describeInterlock(withdrawing) : lineup.failure;
    const withdrawn = this.requested && failure !== null;
    if (withdrawn) this.requested = false;
    const { permitted, wasPermitted } = this;
    this.wasPermitted = permitted;
    lineup.drive(this.requested, permitted, nowMs);
    if (withdrawn) this.noteWithdrawal(failure, withdrawing?.interlock.name ?? 'amplifier');
    else if (this.requested && permitted !== wasPermitted) this.noteChange();
  };

  /** A passing inhibit only delays the carrier; any other refuses it. */
  request(): void {
    const { interlocks, lineup } = this.setup;
    this.evaluate();
    const { withdrawing } = interlocks;
    if (!this.running) throw new BoresightError('refused', 'the station is not running');
    if (withdrawing !== null) {
      const causes = interlocks.active.filter(({ interlock }) => !interlock.passing);
      const listed = causes.map(describeInterlock).join(', ');
      throw new BoresightError('refused', `transmission is inhibited by ${listed}`);
    }
    this.undecided = false;
    this.requested = lineup.heaters = true;
    this.forgetWithdrawal();
    this.evaluate();
  }

  /** Takes the request back, and mutes. With no reason, it is the operator's own doing. */
  withdraw(reason?: string): void {
    const { requested } = this;
    this.requested = this.undecided = false;
    this.evaluate();
    if (reason === undefined) this.forgetWithdrawal();
    else if (requested) this.noteWithdrawal(reason, null);
  }

  /** Resolves once no amplifier is live, and rejects if one still is when the time is up. */
  async confirmMute(): Promise<void> {
    const { lineup } = this.setup;
    const doubtful = (): AmplifierUnit | undefined =>
      lineup.live ?? lineup.units.find(({ offline }) => this.startingUp && offline === 'unknown');
    await this.waitWhile(() => !this.requested && doubtful() !== undefined, lineup.muteLimitMs);
    if (this.requested) throw new BoresightError('superseded', 'the carrier was asked for again');
    const unit = doubtful();
    if (unit) throw new BoresightError('refused', `${unit.id} has not confirmed that it is muted`);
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

  forgetWithdrawal(): void {
    this.withdrawnBecause = this.withdrawnBy = null;
  }

  close(): void {
    this.running = false;
    this.setup.lineup.close();
  }

  /** Start-up never turns RF on: a carrier is taken over only if it is radiating now. */
  private decide(): boolean {
    const { lineup, interlocks } = this.setup;
    const transmitting = lineup.permit?.relay.value === false ? false : lineup.transmitting;
    const tripped = this.setup.blind() || interlocks.all.some(({ state }) => state === 'tripped');
    const doubtful = transmitting === null || interlocks.inhibits.length > 0;
    if (doubtful && !tripped && transmitting !== false && this.startingUp) return false;
    this.undecided = false;
    if (transmitting !== true) return true;
    if (doubtful) {
      const causes = interlocks.active.map(describeInterlock).join(', ');
      this.noteWithdrawal(`found on at start-up, but inhibited by ${causes}`, 'start-up');
    } else {
      this.requested = this.wasPermitted = lineup.heaters = true;
      this.setup.report('carrier-kept', 'found transmitting with every interlock clear');
    }
    return true;
  }

  private noteWithdrawal(reason: string, by: string | null): void {
    this.withdrawnBecause = reason;
    this.withdrawnBy = by;
    this.setup.report('carrier-withdrawn', `carrier withdrawn: ${reason}`);
  }

  private noteChange(): void {
    if (this.permitted) return this.setup.report('carrier-permitted', 'every interlock is clear');
    const causes = this.setup.interlocks.active.map(describeInterlock).join(', ');
    this.setup.report('carrier-inhibited', `carrier inhibited by ${causes}`);
  }
}
