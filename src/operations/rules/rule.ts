import { type Actor, createActor } from 'xstate';
import { BoresightError } from '../../core/errors.js';
import { ruleSource } from '../../station/gate/sources.js';
import type { Context } from '../context.js';
import { describeCondition, truthOfAll } from './conditions.js';
import { type RuleContext, ruleMachine, type RuleState, stateOf, stepOf } from './machine.js';
import { RuleMemory } from './memory.js';
import { describeStep, type Plan } from './plan.js';
import type { RuleCommand } from './rights.js';
import type { RuleStatus } from './status.js';
import type { AntennaStops } from './stops.js';

export interface RuleSetup {
  readonly context: Context;
  readonly stops: AntennaStops;
  /** Whether the station has got over its start. */
  readonly isSettled: () => boolean;
}

/** One rule at work: it feeds its chart from the points, and sends the chart's commands to the gate. */
export class Rule {
  private readonly actor: Actor<typeof ruleMachine>;
  private readonly memory: RuleMemory;
  /** Counts commands, so that the late answer to a cancelled run is not taken for the next one's. */
  private sent = 0;
  private runSinceMs = 0;

  constructor(
    readonly id: string,
    readonly plan: Plan,
    readonly status: RuleStatus,
    private readonly setup: RuleSetup,
  ) {
    const { store, clock } = setup.context;
    this.memory = new RuleMemory(store, id);
    const { state } = this.memory.value;
    const machine = ruleMachine.provide({
      guards: { loops: () => this.loops() },
      actions: {
        begin: () => this.begin(),
        send: ({ context }) => void this.send(context),
        noteFailure: ({ context, event }) =>
          this.failStep(context, event.type === 'STEP_FAILED' ? event.reason : 'the time ran out'),
        finish: () => this.note('rule-done', 'has run to its end'),
      },
    });
    const input = {
      plan,
      holdMs: 1000 * plan.config.forS,
      confirm: plan.config.confirm,
      goesOnAfterFailure: plan.config.onFailure === 'continue',
      was: state === 'running' ? 'done' : state,
      unsure: (store.failure ?? null) !== null,
    } as const;
    this.actor = createActor(machine, { clock, input });
  }

  get state(): RuleState {
    return stateOf(this.actor.getSnapshot());
  }

  start(): void {
    // A command is never replayed, so a run is not taken up again.
    if (this.memory.value.state === 'running') {
      this.memory.update({ state: 'done' });
      this.fail('a restart or an edit of the config cut its run short');
    }
    this.actor.subscribe(() => this.show());
    this.actor.start();
  }

  tick(): void {
    const { actor, plan } = this;
    const { points } = this.setup.context;
    const before = actor.getSnapshot();
    const truth = truthOfAll(plan.conditions, points);
    if (truth !== before.context.truth && this.state !== 'starting')
      actor.send({ type: 'SEE', truth });
    if (
      plan.keys &&
      truth === false &&
      before.matches({ trust: 'settling' }) &&
      this.setup.isSettled()
    ) {
      actor.send({ type: 'SETTLED' });
    }
    const step = this.state === 'running' ? stepOf(before.context) : undefined;
    if (step?.kind === 'await' && truthOfAll(step.conditions, points))
      actor.send({ type: 'STEP_DONE' });
  }

  confirm(): void {
    this.need(['asking'], 'is not asking');
    this.actor.send({ type: 'CONFIRM' });
  }

  cancel(): void {
    this.need(['asking', 'running'], 'is neither asking nor running');
    this.actor.send({ type: 'CANCEL' });
  }

  disable(by: string): void {
    this.memory.update({ state: 'disabled', disabledBy: by });
    this.actor.send({ type: 'DISABLE' });
    this.show();
  }

  enable(): void {
    if (this.state !== 'disabled' && this.state !== 'looping') return;
    // Its past runs are forgotten, or they would count as a loop again at once.
    this.memory.update({ disabledBy: null, runsUtcMs: [] });
    this.actor.send({ type: 'ENABLE' });
  }

  forgetFailure(): void {
    this.memory.update({ failure: null });
    this.show();
  }

  close(): void {
    this.actor.stop();
  }

  private need(states: readonly RuleState[], complaint: string): void {
    if (states.includes(this.state)) return;
    throw new BoresightError('refused', `the rule ${this.id} ${complaint}; it is ${this.state}`);
  }

  private loops(): boolean {
    const nowUtcMs = this.setup.context.clock.utcMs();
    const isRecent = (utcMs: number): boolean =>
      Math.abs(nowUtcMs - utcMs) < this.plan.loopWindowMs;
    return this.memory.value.runsUtcMs.filter(isRecent).length >= this.plan.config.maxRuns;
  }

  private begin(): void {
    const { conditions, config } = this.plan;
    this.runSinceMs = this.setup.context.clock.monotonicMs();
    const lastRunUtcMs = this.setup.context.clock.utcMs();
    const runsUtcMs = [...this.memory.value.runsUtcMs, lastRunUtcMs].slice(-config.maxRuns);
    this.memory.update({ state: 'running', runsUtcMs, lastRunUtcMs });
    this.note('rule-started', `runs, because ${conditions.map(describeCondition).join(' and ')}`);
  }

  private async send(context: RuleContext): Promise<void> {
    const step = stepOf(context);
    if (step?.kind !== 'send') return;
    const own = ++this.sent;
    const reason = await this.submit(step.command);
    const now = this.actor.getSnapshot();
    if (
      own !== this.sent ||
      now.status !== 'active' ||
      !now.matches({ work: { running: 'sending' } })
    )
      return;
    this.actor.send(reason === null ? { type: 'STEP_DONE' } : { type: 'STEP_FAILED', reason });
  }

  /** Gives why it was refused, or `null`. */
  private async submit(command: RuleCommand): Promise<string | null> {
    const refusal = this.setup.stops.refusalOf(command, this.runSinceMs);
    if (refusal !== null) return refusal;
    const result = await this.setup.context.gate.submit(command, ruleSource(this.id));
    return result.ok ? null : result.error.message;
  }

  private failStep(context: RuleContext, reason: string): void {
    const step = stepOf(context);
    this.fail(`step ${context.step + 1}, ${step ? describeStep(step) : ''}: ${reason}`);
  }

  private fail(failure: string): void {
    this.memory.update({ failure });
    this.note('rule-failed', `failed: ${failure}`);
  }

  private note(type: string, words: string): void {
    this.setup.context.journal.event(this.id, type, `The rule ${this.id} ${words}`, {
      rule: this.id,
    });
  }

  private show(): void {
    const { state } = this;
    // During start-up the stored state is left as it was.
    if (state === 'holding' || state === 'asking') this.memory.update({ state: 'watching' });
    else if (state !== 'starting') this.memory.update({ state });
    this.status.show(this.actor.getSnapshot(), this.memory.value);
  }
}
