import { type Actor, createActor, fromPromise, waitFor } from 'xstate';
import { z } from 'zod';
import { BoresightError } from '../../core/errors.js';
import type { ChainView, ChainViews } from '../../rf/interface.js';
import { isPerson } from '../../station/gate/sources.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { Source } from '../../station/types.js';
import type { Order } from '../../tracking/types.js';
import type { Context } from '../context.js';
import type { Job, Service } from '../interface.js';
import type { ServiceConfig } from './config.js';
import { ServiceEquipment } from './equipment.js';
import { serviceMachine, type ServiceSnapshot, type ServiceState, stateOf } from './machine.js';
import { ServiceStatus } from './status.js';
import { Steps } from './steps.js';
import { ServiceWatch } from './watch.js';

/** A run by hand. A booking stores its own. */
const storedSchema = z.object({
  run: z.enum(['off', 'starting', 'running', 'failed']),
  startedBy: z.string().nullable(),
  wanted: z.boolean(),
  failure: z.object({ step: z.string(), reason: z.string() }).nullable(),
  stoppedBy: z.string().nullable(),
});

const SENDING: readonly ServiceState[] = [
  'starting.muting',
  'starting.ordering',
  'starting.tuning',
];

/** A step may come minutes after a person's word, so it has only the rights of a program. */
export const onBehalfOf = (source: Source): Source =>
  isPerson(source) ? { ...source, channel: 'service' } : source;

export interface ServiceSetup {
  readonly context: Context;
  readonly chains: ChainViews;
  /** Stops the other services of its antenna, and tells whether there was one. */
  makeRoom(service: StationService): boolean;
  changed(service: StationService): void;
}

/** One service: its chart, joined to the equipment and to the gate. */
export class StationService implements Service {
  state: ServiceState = 'off';
  equipment: ServiceEquipment;
  /** The person who stopped it, whom no rule overrules. */
  stoppedBy: string | null;
  private run: { job: Job; equipment: ServiceEquipment; steps: Steps; watch: ServiceWatch } | null =
    null;
  private readonly actor: Actor<typeof serviceMachine>;
  private readonly status: ServiceStatus;
  private readonly record: StoredRecord<z.output<typeof storedSchema>>;
  private missed: { cause: string; chains: Set<string> } | null = null;

  constructor(
    readonly id: string,
    public config: ServiceConfig,
    private readonly setup: ServiceSetup,
  ) {
    const { context, chains } = setup;
    this.equipment = new ServiceEquipment(config, chains, context);
    this.record = new StoredRecord(context.store, `service.${id}`, storedSchema);
    this.stoppedBy = this.record.value?.stoppedBy ?? null;
    this.status = new ServiceStatus(this, context);
    const step = (work: (steps: Steps, aborted: () => boolean) => Promise<void>) =>
      fromPromise<void>(async ({ signal }) => {
        if (this.run) await work(this.run.steps, () => signal.aborted);
      });
    const machine = serviceMachine.provide({
      actors: {
        clear: step((steps) => steps.clear(!setup.makeRoom(this) && this.job?.booking === null)),
        order: step((steps) => steps.order()),
        tune: step((steps, aborted) => steps.tune(aborted)),
        key: step((steps) => steps.key()),
        mute: step((steps) => steps.mute()),
      },
      actions: { silence: () => this.silence() },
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
    const { state, run } = this;
    if (run === null || state !== 'interrupted') return state === 'on';
    return run.equipment.tracks(run.job.target) && run.equipment.unasked === undefined;
  }

  get interruptedBy(): string | null {
    const { muted, antenna } = this.equipment;
    const { orderSource } = antenna;
    const isAnothers = isPerson(orderSource) && orderSource !== this.job?.source;
    const mover = isAnothers ? orderSource?.name : undefined;
    return muted?.carrier.history.mutedBy ?? mover ?? null;
  }

  get wasOnTarget(): boolean {
    return this.equipment.chains.some(({ carrier }) => carrier.followsTarget);
  }

  get hasOthersCarrier(): boolean {
    const { job, equipment } = this;
    const isOurs = job !== null && equipment.aimsAt(job.target);
    // What start-up has yet to judge may be an operator's, put there in the middle of a booking.
    const mayBeOn = ({ carrier }: ChainView): boolean =>
      carrier.requested || (carrier.undecided && job !== null);
    return !isOurs && equipment.chains.some(mayBeOn);
  }

  get hindrance(): string | null {
    const { muted } = this.equipment;
    if (muted === undefined) return null;
    return `${muted.carrier.history.mutedBy} has muted ${muted.id}, and no program undoes that; reset the chain`;
  }

  /** Takes up what a run by hand had reached, once the chains have started. It keys nothing. */
  restore(): void {
    const { run, startedBy, wanted = false, failure } = this.record.value ?? {};
    if (run === undefined || run === 'off') return;
    const source = { channel: 'service', name: startedBy ?? this.id, role: 'operator' } as const;
    this.status.wantedByHand = wanted;
    this.take({ booking: null, target: this.targetId, source });
    const cutShort = { step: 'starting', reason: 'the daemon stopped while it was starting' };
    if (run === 'running') this.actor.send({ type: 'ADOPT' });
    else this.actor.send({ type: 'FOUND_FAILED', failure: failure ?? cutShort });
    if (run === 'starting') this.silence();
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
  async stop(): Promise<void> {
    this.end();
    await this.leave(['stopping']);
  }

  warm(source: Source): void {
    for (const chain of this.equipment.chains) {
      if (!this.equipment.deviceOf(chain, 'amplifier')?.amplifier?.tube) continue;
      void this.setup.context.gate.submit(
        { type: 'tube-heater', chain: chain.id, on: true },
        source,
      );
    }
  }

  prepare(job: Job): void {
    this.take(job);
    this.actor.send({ type: 'START', waits: true });
  }

  key(): void {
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
    this.missed = { cause, chains: new Set(Object.keys(this.config.carriers)) };
  }

  end(): void {
    this.missed = null;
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
    const { run, state } = this;
    const { antenna } = this.equipment;
    const source = antenna.orderSource;
    if (run === null || state === 'stopping' || state === 'failed') return;
    const isRunning = state === 'on' || state === 'interrupted';
    if (!isRunning) {
      if (source === null || source === run.job.source) return;
      if (isPerson(source)) return this.end();
      this.fail(`${source.name} has given ${antenna.id} another order`);
    } else if (this.equipment.tracks(run.job.target)) {
      // A receiver that cannot be tuned has an alarm of its own.
      if (!run.job.trial) run.steps.retune().catch(() => undefined);
    } else if (run.job.booking === null && isPerson(source) && order.kind !== 'stop') this.end();
  }

  tick(nowMs: number): void {
    if (this.run === null) return;
    if (this.missed) this.noteMissed(this.missed, this.run.job.target);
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

  /** A mute that is not confirmed raises the chain's own alarm. */
  private silence(): void {
    this.run?.steps.mute().catch(() => undefined);
  }

  private take(job: Job): void {
    const { context, chains } = this.setup;
    const config = job.trial ?? this.config;
    const equipment = new ServiceEquipment(config, chains, context);
    const steps = new Steps(config, job, equipment, context.gate);
    this.run = { job, equipment, steps, watch: new ServiceWatch(equipment, job.target) };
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

  private noteMissed({ cause, chains }: NonNullable<typeof this.missed>, target: string): void {
    for (const { id, carrier } of this.equipment.chains) {
      if (carrier.undecided || carrier.state === 'muting' || !chains.delete(id)) continue;
      carrier.miss(target, cause);
    }
    if (chains.size === 0) this.missed = null;
  }

  private note(snapshot: ServiceSnapshot): void {
    const before = this.state;
    const state = stateOf(snapshot);
    if (state === before) return;
    this.state = state;
    if (state === 'off') this.run = null;
    if (state === 'on' && this.job?.booking === null && !this.job.trial)
      this.status.wantByHand(true);
    // What start-up takes up again is no news.
    if (before !== 'off') this.status.report(state, snapshot.context.failure);
    this.status.show();
    this.save();
    this.setup.changed(this);
  }

  private save(): void {
    const { state, job, stoppedBy } = this;
    const byHand = job?.booking === null && state !== 'stopping';
    if (!byHand && stoppedBy === null) return this.record.save(null);
    // A line-up is not taken up again, so it counts as a start.
    const isRunning = (state === 'on' || state === 'interrupted') && !job?.trial;
    const reached = state === 'failed' ? 'failed' : isRunning ? 'running' : 'starting';
    this.record.save({
      run: byHand ? reached : 'off',
      startedBy: job?.source.name ?? null,
      wanted: this.status.wantedByHand,
      failure: this.actor.getSnapshot().context.failure,
      stoppedBy,
    });
  }
}
