import { type Actor, createActor, waitFor } from 'xstate';
import { BoresightError } from '../../core/errors.js';
import type { ChainView, ChainViews } from '../../rf/interface.js';
import type { Source } from '../../station/types.js';
import type { Order } from '../../tracking/types.js';
import type { Context } from '../context.js';
import type { Job, Mutes, Service } from '../interface.js';
import { machineFor } from './actors.js';
import type { ServiceConfig } from './config.js';
import { ServiceEquipment } from './equipment.js';
import {
  type serviceMachine,
  type ServiceSnapshot,
  type ServiceState,
  stateOf,
} from './machine.js';
import { reachedBy, type ServiceMemory, serviceMemory } from './memory.js';
import { onBehalfOf, reactionTo } from './orders.js';
import { ServiceRun } from './run.js';
import { contested } from './sharing.js';
import { ServiceStatus } from './status.js';

const SENDING: readonly ServiceState[] = [
  'starting.muting',
  'starting.ordering',
  'starting.tuning',
];

export interface ServiceSetup {
  readonly context: Context;
  readonly chains: ChainViews;
  /** Stops the services that it cannot run beside, and tells whether there was one. */
  makeRoom(service: StationService): boolean;
  changed(service: StationService): void;
}

/** One service: its chart, joined to the equipment and to the gate. */
export class StationService implements Service {
  state: ServiceState = 'off';
  equipment: ServiceEquipment;
  /** The person who stopped it, if it has no chain to remember that. No rule overrules them. */
  stoppedBy: string | null;
  private run: ServiceRun | null = null;
  private readonly actor: Actor<typeof serviceMachine>;
  private readonly status: ServiceStatus;
  private readonly record: ServiceMemory;

  constructor(
    readonly id: string,
    public config: ServiceConfig,
    private readonly setup: ServiceSetup,
  ) {
    const { context, chains } = setup;
    this.equipment = new ServiceEquipment(config, chains, context);
    this.record = serviceMemory(context.store, id);
    this.stoppedBy = this.record.value?.stoppedBy ?? null;
    this.status = new ServiceStatus(this, context);
    const machine = machineFor({
      run: () => this.run,
      makeRoom: () => setup.makeRoom(this),
    });
    this.actor = createActor(machine, { clock: context.clock }).start();
    this.actor.subscribe((snapshot) => this.note(snapshot));
    this.status.describe();
    this.status.show();
  }

  get job(): Job | null {
    return this.run?.job ?? null;
  }

  get targetId(): string {
    const { targets } = this.setup.context;
    const { target } = this.config;
    return targets.has(target) ? targets.get(target).id : target;
  }

  get reason(): string | null {
    const { state, run } = this;
    if (run === null || state === 'on') return null;
    const { failure } = this.actor.getSnapshot().context;
    if (failure !== null) return failure.reason;
    if (state === 'starting.pointing') return this.equipment.whyOffTarget(run.job.target);
    return state === 'interrupted' || state === 'starting.rising' ? run.watch.reason : null;
  }

  get intact(): boolean {
    return this.state === 'on' || (this.state === 'interrupted' && this.run?.stands === true);
  }

  get interruptedBy(): string | null {
    return this.run?.interruptedBy ?? null;
  }

  get wasOnTarget(): boolean {
    return this.equipment.chains.some(({ carrier }) => carrier.followsTarget);
  }

  get hasOthersCarrier(): boolean {
    const { job, equipment } = this;
    const isOurs = job !== null && equipment.aimsAt(job.target);
    // A carrier found at start-up may be one that an operator put up in the middle of a booking.
    const mayBeOn = ({ carrier }: ChainView): boolean =>
      carrier.requested || (carrier.undecided && job !== null);
    return !isOurs && equipment.chains.some(mayBeOn);
  }

  get mutes(): Mutes {
    return this.equipment.mutes;
  }

  hindrance(overruled: Mutes): string | null {
    return this.equipment.hindrance(overruled);
  }

  contests(target: string, other: Service, otherTarget: string): string | null {
    if (other.config.antenna !== this.config.antenna) return null;
    return contested(
      { config: this.config, target },
      { config: other.config, target: otherTarget },
    );
  }

  /** Takes up what a run by hand had reached, once the chains have started. It keys nothing. */
  restore(): void {
    const { run, startedBy, wanted = false, failure } = this.record.value ?? {};
    if (run === undefined || run === 'off') return;
    const source = { channel: 'service', name: startedBy ?? this.id, role: 'operator' } as const;
    this.status.wantedByHand = wanted;
    this.take({ booking: null, target: this.targetId, source });
    const doing = run === 'lining-up' ? 'being lined up' : 'starting';
    const cutShort = { step: run, reason: `the daemon stopped while it was ${doing}` };
    if (run === 'running') this.actor.send({ type: 'ADOPT' });
    else this.actor.send({ type: 'FOUND_FAILED', failure: failure ?? cutShort });
    if (run === 'starting' || run === 'lining-up') this.run?.silence();
    else this.noteOrder(this.equipment.antenna.order);
  }

  redefine(config: ServiceConfig): void {
    this.config = config;
    this.equipment = new ServiceEquipment(config, this.setup.chains, this.setup.context);
    if (this.job) this.take(this.job);
    this.status.describe();
    this.status.show();
  }

  /** Resolves once the orders and settings have been taken; the dish may still be on its way. */
  async start(job: Job): Promise<void> {
    this.stoppedBy = null;
    this.take(job);
    this.actor.send({ type: 'START', waits: false });
    await this.leave(SENDING);
  }

  /** Resolves once its carriers are confirmed off. */
  async stop(by: Source): Promise<void> {
    this.end(by);
    await this.leave(['stopping']);
  }

  warm(source: Source): void {
    for (const { id: chain } of this.equipment.tubes) {
      void this.setup.context.gate.submit({ type: 'tube-heater', chain, on: true }, source);
    }
  }

  prepare(job: Job): void {
    this.status.wantByHand(false);
    this.take(job);
    this.actor.send({ type: 'START', waits: true });
  }

  key(overruled: Mutes): void {
    this.equipment.handBack(overruled);
    this.actor.send({ type: 'KEY' });
  }

  adopt(job: Job): void {
    const isIdle = this.state === 'off' || this.state === 'stopping';
    this.take(job);
    if (isIdle) this.actor.send({ type: 'ADOPT' });
    this.status.wantByHand(false);
    this.save();
  }

  /** Mutes it, with an alarm. */
  fail(reason: string): void {
    this.actor.send({ type: 'FAIL', reason });
  }

  miss(cause: string): void {
    this.run?.miss(cause);
  }

  end(by: Source): void {
    if (this.run) this.run.endedBy = onBehalfOf(by);
    this.status.wantByHand(false);
    this.actor.send({ type: 'STOP' });
    this.save();
  }

  want(booking: string | null, atUtcMs: number): void {
    this.status.wantFor(booking, atUtcMs);
  }

  /** Someone has reset its antenna. */
  reset(): void {
    this.stoppedBy = null;
    if (this.job?.booking === null && !this.status.wantedByHand) this.actor.send({ type: 'RESET' });
    this.save();
  }

  /** Its antenna has taken an order. */
  noteOrder(order: Order): void {
    const { run } = this;
    if (run === null) return;
    const reaction = reactionTo(order, run.job, this.state, this.equipment);
    if (reaction.to === 'end') this.end(reaction.by);
    if (reaction.to === 'fail') this.fail(reaction.reason);
    // A receiver that cannot be tuned has an alarm of its own.
    if (reaction.to === 'retune') run.steps.retune().catch(() => undefined);
  }

  tick(nowMs: number): void {
    if (this.run === null) return;
    if (this.state !== 'stopping') this.run.tellMissed();
    const event = this.run.watch.eventIn(this.actor.getSnapshot(), nowMs);
    if (event) this.actor.send(event);
    this.status.show();
  }

  close(): void {
    this.actor.stop();
  }

  remove(): void {
    this.close();
    this.status.remove();
    this.record.save(null);
  }

  private take(job: Job): void {
    this.run = new ServiceRun(job, this.config, this.setup.chains, this.setup.context);
  }

  private async leave(states: readonly ServiceState[]): Promise<void> {
    const { context } = await waitFor(this.actor, (now) => !states.includes(stateOf(now))).catch(
      () => {
        throw new BoresightError('refused', 'the station is shutting down');
      },
    );
    const { failure } = context;
    if (failure) throw new BoresightError('refused', `${this.id} has failed: ${failure.reason}`);
  }

  private note(snapshot: ServiceSnapshot): void {
    const before = this.state;
    const state = stateOf(snapshot);
    if (state === before) return;
    this.state = state;
    if (state === 'off') this.run = null;
    if (state === 'on' && this.job?.booking === null && !this.job.trial)
      this.status.wantByHand(true);
    // A run that is taken up again after a restart is not reported anew.
    if (before !== 'off') this.status.report(state, snapshot.context.failure);
    this.status.show();
    this.save();
    this.setup.changed(this);
  }

  private save(): void {
    const { state, job, stoppedBy } = this;
    const run = reachedBy(job, state);
    const { failure } = this.actor.getSnapshot().context;
    const startedBy = job?.source.name ?? null;
    const stored = { run, startedBy, wanted: this.status.wantedByHand, failure, stoppedBy };
    this.record.save(run === 'off' && stoppedBy === null ? null : stored);
  }
}
