import { and, assign, not, or, setup, type SnapshotFrom, stateIn } from 'xstate';
import type { Truth } from './conditions.js';
import type { Plan, Step } from './plan.js';

/** Until the first polls are in, devices read as offline and carriers are undecided. */
export const START_UP_MS = 5000;

export const RULE_STATES = [
  'starting',
  'watching',
  'holding',
  'asking',
  'running',
  'done',
  'disabled',
  'looping',
] as const;
export type RuleState = (typeof RULE_STATES)[number];

export interface RuleInput {
  readonly plan: Pick<Plan, 'steps' | 'keys'>;
  readonly holdMs: number;
  readonly confirm: boolean;
  readonly goesOnAfterFailure: boolean;
  /** The state that it had before the start. */
  readonly was: 'watching' | 'done' | 'disabled' | 'looping';
  /** The disk took no writes at the start, so it may have been disabled. */
  readonly unsure: boolean;
}

export interface RuleContext extends RuleInput {
  /** Of its conditions. */
  readonly truth: Truth;
  /** The index of the step that a run is on. */
  readonly step: number;
}

export type RuleEvent =
  | { type: 'SEE'; truth: Truth }
  /** The station has got over its start. */
  | { type: 'SETTLED' }
  | { type: 'STEP_DONE' }
  | { type: 'STEP_FAILED'; reason: string }
  | { type: 'CONFIRM' | 'CANCEL' | 'DISABLE' | 'ENABLE' };

export const stepOf = ({ plan, step }: RuleContext): Step | undefined => plan.steps[step];

const ruleSetup = setup({
  types: { context: {} as RuleContext, input: {} as RuleInput, events: {} as RuleEvent },
  actions: {
    see: assign(({ event }) => (event.type === 'SEE' ? { truth: event.truth } : {})),
    rewind: assign({ step: 0 }),
    advance: assign(({ context }) => ({ step: context.step + 1 })),
    // The rule that runs the chart provides these.
    begin: () => undefined,
    send: () => undefined,
    noteFailure: () => undefined,
    finish: () => undefined,
  },
  guards: {
    holds: ({ context }) => context.truth === true,
    // An unknown value does not end the conditions, or a flaky sensor would run the rule again.
    isOver: ({ context }) => context.truth === false,
    was: ({ context }, state: RuleInput['was']) => context.was === state,
    stepIs: ({ context }, kind: Step['kind']) => stepOf(context)?.kind === kind,
    goesOn: ({ context }) => context.goesOnAfterFailure,
    confirms: ({ context }) => context.confirm,
    keys: ({ context }) => context.plan.keys,
    isUnsure: ({ context }) => context.unsure,
    forgetful: stateIn({ trust: 'unsure' }),
    trusted: stateIn({ trust: 'trusted' }),
    asks: stateIn({ work: 'asking' }),
    isOff: or([stateIn({ work: 'disabled' }), stateIn({ work: 'looping' })]),
    hasStarted: not(stateIn({ work: 'starting' })),
    loops: () => false,
  },
  delays: {
    startUpTime: START_UP_MS,
    holdTime: ({ context }) => context.holdMs,
    stepTime: ({ context }) => {
      const step = stepOf(context);
      return step && step.kind !== 'send' ? step.ms : 0;
    },
  },
});

const nextStep = { target: 'choosing', actions: 'advance' } as const;
const failing = [
  { guard: 'goesOn', target: 'choosing', actions: ['noteFailure', 'advance'] },
  { target: '#done', actions: 'noteFailure' },
] as const;

const work = ruleSetup.createStateConfig({
  initial: 'restoring',
  on: { DISABLE: '.disabled' },
  states: {
    restoring: {
      always: [
        { guard: { type: 'was', params: 'disabled' }, target: 'disabled' },
        { guard: { type: 'was', params: 'looping' }, target: 'looping' },
        { target: 'starting' },
      ],
    },
    starting: {
      after: {
        startUpTime: [
          { guard: { type: 'was', params: 'done' }, target: 'done' },
          { target: 'watching' },
        ],
      },
    },
    watching: { always: { guard: 'holds', target: 'holding' } },
    holding: {
      always: { guard: not('holds'), target: 'watching' },
      after: {
        holdTime: [
          { guard: 'confirms', target: 'asking' },
          { guard: 'forgetful', target: 'asking' },
          { guard: and(['keys', not('trusted')]), target: 'asking' },
          { guard: 'loops', target: 'looping' },
          { target: 'running' },
        ],
      },
    },
    asking: {
      always: { guard: not('holds'), target: 'watching' },
      on: { CONFIRM: 'running', CANCEL: 'done' },
    },
    // A run goes on when its conditions end, since its own commands often end them.
    running: {
      entry: ['rewind', 'begin'],
      initial: 'choosing',
      on: { CANCEL: 'done' },
      states: {
        choosing: {
          always: [
            { guard: { type: 'stepIs', params: 'send' }, target: 'sending' },
            { guard: { type: 'stepIs', params: 'pause' }, target: 'pausing' },
            { guard: { type: 'stepIs', params: 'await' }, target: 'awaiting' },
            { target: '#done', actions: 'finish' },
          ],
        },
        sending: { entry: 'send', on: { STEP_DONE: nextStep, STEP_FAILED: failing } },
        pausing: { after: { stepTime: nextStep } },
        awaiting: { on: { STEP_DONE: nextStep }, after: { stepTime: failing } },
      },
    },
    done: { id: 'done', always: { guard: 'isOver', target: 'watching' } },
    disabled: { on: { ENABLE: 'watching' } },
    looping: { on: { ENABLE: 'watching' } },
  },
});

/** A start changes points too: carriers drop, dishes lock again. That must not key a carrier. */
const trust = ruleSetup.createStateConfig({
  initial: 'restoring',
  on: {
    CONFIRM: { guard: 'asks', target: '.trusted' },
    ENABLE: { guard: 'isOff', target: '.trusted' },
  },
  states: {
    restoring: {
      always: [
        { guard: 'isUnsure', target: 'unsure' },
        { guard: { type: 'was', params: 'done' }, target: 'interrupted' },
        { target: 'settling' },
      ],
    },
    unsure: {},
    // Its conditions held before the start, so their return is no news.
    interrupted: { always: { guard: 'holds', target: 'settling' } },
    settling: { on: { SETTLED: { guard: and(['hasStarted', 'isOver']), target: 'trusted' } } },
    trusted: {},
  },
});

/** One rule of the config. docs/statecharts.md draws it. */
export const ruleMachine = ruleSetup.createMachine({
  id: 'rule',
  type: 'parallel',
  context: ({ input }) => ({ ...input, truth: null, step: 0 }),
  on: { SEE: { actions: 'see' } },
  states: { work, trust },
});

export type RuleSnapshot = SnapshotFrom<typeof ruleMachine>;

export function stateOf({ value }: RuleSnapshot): RuleState {
  if (typeof value.work !== 'string') return 'running';
  return value.work === 'restoring' ? 'starting' : value.work;
}
