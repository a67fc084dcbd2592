import { assign, fromPromise, setup } from 'xstate';
import { messageOf } from '../../core/errors.js';

export type Side = 'main' | 'standby';

export const otherSide = (side: Side): Side => (side === 'main' ? 'standby' : 'main');

export interface ChangeoverInput {
  readonly muteLimitMs: number;
  readonly moveLimitMs: number;
  readonly copySettings: (to: Side) => Promise<void>;
}

interface ChangeoverContext extends ChangeoverInput {
  readonly to: Side;
  readonly fault: string | null;
}

type ChangeoverEvent =
  | { type: 'change'; to: Side }
  /** The spare is promised, but must first leave another unit's place. */
  | { type: 'claim' }
  | { type: 'give-up' }
  | { type: 'cold' }
  | { type: 'arrived' }
  /** It has arrived at a unit that has failed, which gets its settings once it is `mended`. */
  | { type: 'parked' }
  | { type: 'mended'; to: Side }
  | { type: 'fail'; fault: string }
  | { type: 'reset' };

const failing = (fault: string) =>
  ({ target: 'failed', actions: { type: 'note', params: fault } }) as const;

/** Mute, switch, confirm the position, copy the settings. The switch is driven only in `moving`. */
export const changeoverMachine = setup({
  types: {
    context: {} as ChangeoverContext,
    events: {} as ChangeoverEvent,
    input: {} as ChangeoverInput,
  },
  actions: {
    note: assign((_, fault: string | null) => ({ fault })),
    aim: assign(({ event }) => ('to' in event ? { to: event.to } : {})),
  },
  actors: {
    copy: fromPromise<void, ChangeoverContext>(({ input }) => input.copySettings(input.to)),
  },
  delays: {
    muteLimit: ({ context }) => context.muteLimitMs,
    moveLimit: ({ context }) => context.moveLimitMs,
  },
}).createMachine({
  id: 'changeover',
  context: ({ input }) => ({ ...input, to: 'main', fault: null }),
  initial: 'idle',
  on: { fail: { target: '.failed', actions: assign({ fault: ({ event }) => event.fault }) } },
  states: {
    idle: {
      entry: { type: 'note', params: null },
      on: {
        change: { target: 'muting', actions: 'aim' },
        mended: { target: 'copying', actions: 'aim' },
        claim: 'waiting',
      },
    },
    waiting: { on: { change: { target: 'muting', actions: 'aim' }, 'give-up': 'idle' } },
    muting: {
      on: { cold: 'moving' },
      after: { muteLimit: failing('the switch was not moved, because no mute was confirmed') },
    },
    moving: {
      on: { arrived: 'copying', parked: 'idle' },
      after: { moveLimit: failing('the switch did not reach its position') },
    },
    copying: {
      invoke: {
        src: 'copy',
        input: ({ context }) => context,
        onDone: 'idle',
        onError: {
          target: 'failed',
          actions: assign({
            fault: ({ event }) => `the settings were not copied: ${messageOf(event.error)}`,
          }),
        },
      },
    },
    failed: { on: { reset: 'idle' } },
  },
});
