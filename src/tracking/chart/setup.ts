import { and, assign, or, raise, setup, stateIn } from 'xstate';
import type { Mode, Phase, TrackingMode } from '../types.js';

/** What the chart needs to know of an order to track. */
export interface Assignment {
  readonly targetId: string;
  /** Differs for another target, and for an edited one. */
  readonly subject: string;
  readonly mode: TrackingMode;
  /** The target declares a beacon, and the antenna has a receiver to hear it with. */
  readonly listens: boolean;
  /** False for a direction from the config, which says only where the satellite once was. */
  readonly predicts: boolean;
  /** The dish was left on the main lobe, and may still be there. */
  readonly resumes: boolean;
  readonly coastMs: number;
  readonly fallBackMs: number;
}

export interface AntennaContext {
  /** `null` under any other order. */
  readonly assignment: Assignment | null;
  /** The last target, to which the doubt or the operator's word belongs. */
  readonly subject: string | null;
  /** That target declares a beacon, which the receiver could hear. */
  readonly declaresBeacon: boolean;
  readonly fault: string | null;
  readonly targetDoubt: string | null;
  readonly mountDoubt: string | null;
  readonly attitudeDoubt: string | null;
  readonly beaconLost: string | null;
  readonly failedSearches: number;
}

type Plain<Types extends string> = Types extends string ? { type: Types } : never;

export type AntennaEvent =
  /** `keepsAim` is for a person's stop, after which the dish still belongs where it is. */
  | { type: 'STOP'; keepsAim: boolean }
  | { type: 'JOG'; durationMs: number }
  | { type: 'TRACK'; assignment: Assignment }
  | Plain<'POINT' | 'STOW' | 'FOLLOW' | 'RESET' | 'VOUCH'>
  /** A carrier is asked for, and the beacon is or is not heard at this moment. */
  | { type: 'ADOPT'; heard: boolean }
  | { type: 'FAULT' | 'SLIP' | 'DOUBT' | 'LOST' | 'ATTITUDE_LOST'; reason: string }
  | { type: 'SEARCH_FAILED'; reason: string; metSidelobes: boolean }
  /** `offPrediction` is whether the main lobe lies far from where it was predicted. */
  | { type: 'LOCKED'; offPrediction: boolean }
  | Plain<'ARRIVED' | 'DISPLACED' | 'DROPPED' | 'RISEN' | 'SETTING' | 'SET' | 'JUMP' | 'START_OVER'>
  | Plain<'SEEK' | 'INTERRUPTED' | 'WEAK' | 'STRONG' | 'HEARD' | 'UNHEARD'>
  | Plain<'ATTITUDE_BACK' | 'HEADING_LOST' | 'HEADING_GIVEN'>
  | Plain<'MODEL_TRUSTED' | 'MODEL_LAPSED' | 'FELL_BACK' | 'BEACON_BACK'>;

/** A phase is a tag of the states that show it. The other tags say what a state's work is. */
export type AntennaTag =
  | Phase
  | `mode:${Mode}`
  | 'onDemand'
  | 'closedLoop'
  | 'confirming'
  | 'holdsLobe'
  | 'weak'
  | 'mayRelock'
  | 'searchDue'
  | 'setting'
  | 'listening'
  | 'heard'
  | 'slipped'
  | 'headingUnknown'
  | 'modelTrusted';

/** Each failed search makes the pause before the next one this much longer. */
const SEARCH_BACK_OFF = 1.07;
const LONGEST_SEARCH_PAUSE_MS = 600_000;

const coastMs = ({ assignment }: AntennaContext): number => assignment?.coastMs ?? 0;

function searchPauseMs(context: AntennaContext): number {
  const grownMs = coastMs(context) * SEARCH_BACK_OFF ** Math.max(0, context.failedSearches - 1);
  return Math.max(coastMs(context), Math.min(grownMs, LONGEST_SEARCH_PAUSE_MS));
}

const reasonOf = (event: AntennaEvent): string | null => ('reason' in event ? event.reason : null);

export const antennaSetup = setup({
  types: {
    context: {} as AntennaContext,
    events: {} as AntennaEvent,
    tags: {} as AntennaTag,
  },
  actions: {
    raiseFallBack: raise({ type: 'FELL_BACK' }),
    raiseReturn: raise({ type: 'BEACON_BACK' }),
    // The controller provides these three.
    halt: () => undefined,
    announceFallBack: () => undefined,
    announceReturn: () => undefined,
    takeOrder: assign(({ event }) => ({
      assignment: event.type === 'TRACK' ? event.assignment : null,
    })),
    noteSubject: assign(({ event }) => ({
      subject: event.type === 'TRACK' ? event.assignment.subject : null,
      declaresBeacon: event.type === 'TRACK' && event.assignment.listens,
    })),
    noteFault: assign({ fault: ({ event }) => reasonOf(event) }),
    noteTargetDoubt: assign({ targetDoubt: ({ event }) => reasonOf(event) }),
    noteFallBack: assign({ targetDoubt: 'Tracking fell back for want of a beacon.' }),
    noteJump: assign({ targetDoubt: 'The prediction has jumped since it was vouched for.' }),
    noteNeverFound: assign({ targetDoubt: 'The beacon has not been found.' }),
    noteMountDoubt: assign({ mountDoubt: ({ event }) => reasonOf(event) }),
    noteAttitude: assign({ attitudeDoubt: ({ event }) => reasonOf(event) }),
    noteLoss: assign({ beaconLost: ({ event }) => reasonOf(event) }),
    countSearch: assign({ failedSearches: ({ context }) => context.failedSearches + 1 }),
    forgetLoss: assign({ beaconLost: null, failedSearches: 0 }),
  },
  guards: {
    isProgram: ({ event }) => event.type === 'TRACK' && event.assignment.mode === 'program',
    resumes: ({ event }) => event.type === 'TRACK' && event.assignment.resumes,
    sameTarget: ({ context, event }) =>
      event.type === 'TRACK' && event.assignment.subject === context.subject,
    keepsAim: ({ event }) => event.type === 'STOP' && event.keepsAim,
    metSidelobes: ({ event }) => event.type === 'SEARCH_FAILED' && event.metSidelobes,
    offPrediction: ({ event }) => event.type === 'LOCKED' && event.offPrediction,
    notHeardNow: ({ context, event }) =>
      event.type === 'ADOPT' && context.declaresBeacon && !event.heard,
    predicts: ({ context }) => context.assignment?.predicts ?? false,
    listens: ({ context: { assignment } }) => assignment?.mode === 'program' && assignment.listens,
    inProgram: stateIn({ motion: 'program' }),
    locked: stateIn({ motion: { auto: 'locked' } }),
    coasting: stateIn({ motion: { auto: 'coasting' } }),
    inManual: stateIn({ motion: 'manual' }),
    silentAtStart: and(['notHeardNow', or(['inManual', 'following', 'coasting'])]),
    inAuto: stateIn({ motion: 'auto' }),
    following: stateIn({ motion: { program: 'following' } }),
    overdue: stateIn({ beacon: 'overdue' }),
  },
  delays: {
    jogTime: ({ event }) => (event.type === 'JOG' ? event.durationMs : 0),
    coastTime: ({ context }) => coastMs(context),
    searchPause: ({ context }) => searchPauseMs(context),
    restOfSearchPause: ({ context }) => searchPauseMs(context) - coastMs(context),
    fallBackTime: ({ context }) => context.assignment?.fallBackMs ?? 0,
    /** Long enough for a slow receiver's first levels, and shorter than a chain waits at start-up. */
    confirmTime: 4000,
    /** Longer than a level takes to fall once the beam has left a beacon. */
    hearingTime: 1500,
  },
});
