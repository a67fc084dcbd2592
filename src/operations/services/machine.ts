import { assign, fromPromise, setup, type SnapshotFrom } from 'xstate';
import { messageOf } from '../../core/errors.js';

export const STEPS = ['muting', 'ordering', 'tuning', 'pointing', 'keying', 'rising'] as const;
export type Step = (typeof STEPS)[number];

export type ServiceState =
  'off' | `starting.${Step}` | 'ready' | 'on' | 'interrupted' | 'stopping' | 'failed';

export type Failure = { readonly step: string; readonly reason: string };

export type ServiceEvent =
  /** A booking's start `waits` in `ready` for its time. */
  | { type: 'START'; waits: boolean }
  | { type: 'FAIL'; reason: string }
  | { type: 'FOUND_FAILED'; failure: Failure }
  | { type: 'ON_TARGET' | 'KEY' | 'ON_AIR' | 'OFF_AIR' | 'ADOPT' | 'STOP' | 'RESET' };

const notProvided = fromPromise<void>(() => Promise.reject(new Error('no such step')));

const serviceSetup = setup({
  types: {
    context: {} as { readonly waits: boolean; readonly failure: Failure | null },
    events: {} as ServiceEvent,
  },
  actors: {
    clear: notProvided,
    order: notProvided,
    tune: notProvided,
    key: notProvided,
    mute: notProvided,
  },
  actions: {
    begin: assign(({ event }) => ({ waits: event.type === 'START' && event.waits, failure: null })),
    noteFailure: assign(({ event }, step: string) => ({
      failure: {
        step,
        reason: event.type === 'FAIL' ? event.reason : messageOf(Reflect.get(event, 'error')),
      },
    })),
    restoreFailure: assign(({ event }) =>
      event.type === 'FOUND_FAILED' ? { failure: event.failure } : {},
    ),
    silence: () => undefined,
  },
  guards: { waits: ({ context }) => context.waits },
});

/** Whichever step fails, the carriers are muted. */
const failsIn = (step: string) =>
  ({
    target: '#failed',
    actions: [{ type: 'noteFailure', params: step }, 'silence'],
  }) as const;

const starting = serviceSetup.createStateConfig({
  id: 'starting',
  initial: 'muting',
  states: {
    muting: {
      invoke: { src: 'clear', onDone: 'ordering', onError: failsIn('muting') },
      on: { FAIL: failsIn('muting') },
    },
    ordering: {
      invoke: { src: 'order', onDone: 'tuning', onError: failsIn('ordering') },
      on: { FAIL: failsIn('ordering') },
    },
    tuning: {
      invoke: { src: 'tune', onDone: 'pointing', onError: failsIn('tuning') },
      on: { FAIL: failsIn('tuning') },
    },
    pointing: {
      on: {
        ON_TARGET: [{ guard: 'waits', target: '#ready' }, { target: 'keying' }],
        FAIL: failsIn('pointing'),
      },
    },
    keying: {
      invoke: { src: 'key', onDone: 'rising', onError: failsIn('keying') },
      on: { FAIL: failsIn('keying') },
    },
    rising: { on: { ON_AIR: '#on', FAIL: failsIn('rising') } },
  },
});

/** One service. Only `keying` asks for RF. docs/statecharts.md draws it. */
export const serviceMachine = serviceSetup.createMachine({
  id: 'service',
  context: { waits: false, failure: null },
  initial: 'off',
  on: {
    START: { target: '.starting', actions: 'begin', reenter: true },
    ADOPT: { target: '.interrupted', actions: 'begin' },
    STOP: '.stopping',
  },
  states: {
    off: {
      entry: 'begin',
      on: { STOP: {}, FOUND_FAILED: { target: 'failed', actions: 'restoreFailure' } },
    },
    starting,
    ready: { id: 'ready', on: { KEY: '#starting.keying', FAIL: failsIn('ready') } },
    on: { id: 'on', on: { OFF_AIR: 'interrupted', FAIL: failsIn('on') } },
    interrupted: { on: { ON_AIR: 'on', FAIL: failsIn('on') } },
    stopping: {
      invoke: {
        src: 'mute',
        onDone: 'off',
        onError: { target: 'failed', actions: { type: 'noteFailure', params: 'stopping' } },
      },
      on: { STOP: {} },
    },
    failed: { id: 'failed', on: { RESET: 'off' } },
  },
});

export type ServiceSnapshot = SnapshotFrom<typeof serviceMachine>;

export const stateOf = ({ value }: ServiceSnapshot): ServiceState =>
  typeof value === 'string' ? value : `starting.${value.starting}`;
