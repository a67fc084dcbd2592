import { assign, setup, type SnapshotFrom, stateIn } from 'xstate';

/** How long after start-up a missing reading is put down to its first poll not having come yet. */
const START_UP_MS = 5000;

/** A carrier that was asked for and is gone. */
export type LostCarrier = { readonly cause: string; readonly time: string; readonly aim: string };

export interface CarrierContext {
  /** Why the last request was withdrawn, until the next one. */
  readonly withdrawnBecause: string | null;
  /** It is offered again, even after a reset has ended its alarm. */
  readonly lost: LostCarrier | null;
  /** The person who muted it, whom no program overrules. */
  readonly mutedBy: string | null;
}

export type CarrierEvent =
  | { type: 'ASK'; byPerson: boolean }
  /** `by` names a person; a program's mute has none. */
  | { type: 'MUTE'; by: string | null }
  /** It ends by something that was asked for: a move, or the end of a booking. */
  | { type: 'END'; cause: string | null }
  | { type: 'LOSE'; lost: LostCarrier; by: string | null }
  | { type: 'GRANT' | 'REFUSE' | 'KEEP' | 'FOUND_OFF' }
  /** Only a reset of the chain itself `handsBack` a carrier that a person has muted. */
  | { type: 'RESET'; handsBack: boolean }
  | { type: 'INHIBITED' | 'PERMITTED' | 'ON_AIR' | 'OFF_AIR' | 'MUTED' };

export const NO_HISTORY: CarrierContext = { withdrawnBecause: null, lost: null, mutedBy: null };

const carrierSetup = setup({
  types: {
    context: {} as CarrierContext,
    input: {} as CarrierContext,
    events: {} as CarrierEvent,
    tags: {} as 'lost' | 'pending' | 'startingUp',
  },
  actions: {
    forget: assign(NO_HISTORY),
    acknowledge: assign(({ context, event }) => ({
      withdrawnBecause: null,
      mutedBy: event.type === 'RESET' && event.handsBack ? null : context.mutedBy,
    })),
    noteMute: assign(({ event }) =>
      event.type === 'MUTE' && event.by !== null ? { ...NO_HISTORY, mutedBy: event.by } : {},
    ),
    noteEnd: assign(({ event }) => (event.type === 'END' ? { withdrawnBecause: event.cause } : {})),
    noteLoss: assign(({ event }) =>
      event.type === 'LOSE'
        ? { withdrawnBecause: event.lost.cause, lost: event.lost, mutedBy: event.by }
        : {},
    ),
  },
  guards: {
    mayAsk: ({ context, event }) =>
      event.type === 'ASK' && (event.byPerson || context.mutedBy === null),
    wasAsked: stateIn({ command: 'pending' }),
    byPerson: ({ event }) => event.type === 'MUTE' && event.by !== null,
  },
  delays: { startUpTime: START_UP_MS },
});

const granting = { GRANT: { guard: 'wasAsked', target: '#requested' } } as const;

const ending = {
  MUTE: { target: '#muting', actions: 'noteMute' },
  END: { target: '#muting', actions: 'noteEnd' },
  LOSE: { target: '#muting.unasked', actions: 'noteLoss' },
} as const;

/** RF is on only in `starting` and `radiating`. */
const request = carrierSetup.createStateConfig({
  initial: 'undecided',
  on: { RESET: { actions: 'acknowledge' } },
  states: {
    // Traffic that start-up finds is left alone until it is known whether it may stay.
    undecided: { on: { ...granting, ...ending, KEEP: 'requested.radiating', FOUND_OFF: 'off' } },
    off: {
      id: 'off',
      on: {
        ...granting,
        MUTE: { actions: 'noteMute' },
        LOSE: { target: '#lost', actions: 'noteLoss' },
      },
    },
    requested: {
      id: 'requested',
      entry: 'forget',
      initial: 'inhibited',
      on: ending,
      states: {
        inhibited: { on: { PERMITTED: 'starting' } },
        starting: { on: { ON_AIR: 'radiating', INHIBITED: 'inhibited' } },
        radiating: { on: { OFF_AIR: 'starting', INHIBITED: 'inhibited' } },
      },
    },
    // It lasts until every amplifier is known to be off.
    muting: {
      id: 'muting',
      initial: 'asked',
      on: granting,
      states: {
        asked: {
          on: {
            MUTED: '#off',
            MUTE: { actions: 'noteMute' },
            LOSE: { target: 'unasked', actions: 'noteLoss' },
          },
        },
        unasked: {
          tags: 'lost',
          on: {
            MUTED: '#lost',
            MUTE: { guard: 'byPerson', target: 'asked', actions: 'noteMute' },
            RESET: { target: 'asked', actions: 'acknowledge' },
          },
        },
      },
    },
    lost: {
      id: 'lost',
      tags: 'lost',
      on: {
        ...granting,
        MUTE: { guard: 'byPerson', target: 'off', actions: 'noteMute' },
        RESET: { target: 'off', actions: 'acknowledge' },
      },
    },
  },
});

/** A `transmit` may have to wait for readings. A mute or a move that comes meanwhile cancels it. */
const command = carrierSetup.createStateConfig({
  initial: 'none',
  states: {
    none: { on: { ASK: { guard: 'mayAsk', target: 'pending' } } },
    pending: { tags: 'pending', on: { GRANT: 'none', REFUSE: 'none', MUTE: 'none', END: 'none' } },
  },
});

const startUp = carrierSetup.createStateConfig({
  initial: 'reading',
  states: { reading: { tags: 'startingUp', after: { startUpTime: 'over' } }, over: {} },
});

/** The request for one chain's carrier. docs/statecharts.md draws it. */
export const carrierMachine = carrierSetup.createMachine({
  id: 'carrier',
  type: 'parallel',
  context: ({ input }) => input,
  states: { request, command, startUp },
});

export type CarrierSnapshot = SnapshotFrom<typeof carrierMachine>;

export type CarrierState =
  'undecided' | 'off' | `requested.${'inhibited' | 'starting' | 'radiating'}` | 'muting' | 'lost';

export function stateOf({ value: { request: value } }: CarrierSnapshot): CarrierState {
  if (typeof value === 'string') return value;
  return 'requested' in value ? `requested.${value.requested}` : 'muting';
}
