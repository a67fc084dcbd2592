import { assign, setup } from 'xstate';
import type { Tube, TubeState } from '../../../equipment/rf.js';

/** `no-beam` takes high voltage off, and leaves the heater as it is. */
export type TubeGoal = 'as-found' | 'no-beam' | 'off' | 'standby' | 'transmit';

interface TubeContext {
  readonly goal: TubeGoal;
  readonly reported: TubeState | null;
  readonly send: (command: keyof Tube | 'reset') => void;
}

type TubeEvent =
  | { type: 'reported'; state: TubeState | null }
  | { type: 'goal'; goal: TubeGoal }
  | { type: 'reset' };

const REPEAT_MS = 1000;
/** Time for the unit to act on a reset and report, before a fault is believed again. */
const RESET_MS = 1500;

/** The one command that leads from a state toward a goal. High voltage needs a warm cathode. */
const STEPS: Record<Exclude<TubeState, 'fault'>, Partial<Record<TubeGoal, keyof Tube>>> = {
  off: { standby: 'standby', transmit: 'standby' },
  'warm-up': { off: 'off' },
  standby: { off: 'off', transmit: 'transmit' },
  transmit: { off: 'standby', standby: 'standby', 'no-beam': 'standby' },
};

const machine = setup({
  types: {
    context: {} as TubeContext,
    events: {} as TubeEvent,
    input: {} as Pick<TubeContext, 'send'>,
  },
  actions: {
    step: ({ context: { reported, goal, send } }) => {
      const command = reported === null || reported === 'fault' ? undefined : STEPS[reported][goal];
      if (command) send(command);
    },
    // A unit remembers a transmit request through its warm-up, and would start by itself.
    cancelTransmit: ({ context }) => context.send('standby'),
    reset: ({ context }) => context.send('reset'),
    noteReport: assign(({ event }) => (event.type === 'reported' ? { reported: event.state } : {})),
    noteGoal: assign(({ event }) => (event.type === 'goal' ? { goal: event.goal } : {})),
  },
  guards: { reports: ({ context }, state: TubeState) => context.reported === state },
});

const following = (name: string) =>
  ({
    entry: 'step',
    after: { [REPEAT_MS]: { target: name, reenter: true } },
    on: {
      reported: { target: 'deciding', actions: 'noteReport' },
      goal: { actions: ['noteGoal', 'step'] },
    },
  }) as const;

const to = (state: TubeState) =>
  ({ guard: { type: 'reports', params: state }, target: state }) as const;

/**
 * The sequence of a travelling-wave tube or klystron: off, warm-up, standby, transmit, and a fault
 * that holds until `reset` even where the unit would clear it by itself.
 */
export const tubeMachine = machine.createMachine({
  id: 'tube',
  context: ({ input }) => ({ ...input, goal: 'as-found', reported: null }),
  initial: 'unknown',
  on: { reported: { actions: 'noteReport' }, goal: { actions: 'noteGoal' } },
  states: {
    deciding: {
      always: [
        to('fault'),
        to('off'),
        { ...to('warm-up'), actions: 'cancelTransmit' },
        to('standby'),
        to('transmit'),
        'unknown',
      ],
    },
    unknown: { on: { reported: { target: 'deciding', actions: 'noteReport' } } },
    off: following('off'),
    'warm-up': following('warm-up'),
    standby: following('standby'),
    transmit: following('transmit'),
    fault: {
      on: {
        reset: { target: 'resetting', actions: 'reset' },
        reported: {
          actions: [
            'noteReport',
            ({ context }) => context.reported === 'transmit' && context.send('standby'),
          ],
        },
      },
    },
    resetting: {
      after: { [RESET_MS]: 'deciding' },
      on: { reported: { target: 'deciding', actions: 'noteReport' } },
    },
  },
});
