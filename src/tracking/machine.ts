import { setup, type StateValueFrom } from 'xstate';
import type { Phase } from './types.js';

export type ModeEvent =
  | { type: 'JOG'; durationMs: number }
  | {
      type:
        | 'STOP'
        | 'POINT'
        | 'STOW'
        | 'TRACK'
        | 'FAULT'
        | 'FAULT_CLEARED'
        | 'ARRIVED'
        | 'DISPLACED'
        | 'RISEN'
        | 'SET'
        | 'SEEK'
        | 'LOCKED'
        | 'LOST';
    };

/** What an antenna is doing. It hears of changes only; the work of each tick is the controller's. */
export const modeMachine = setup({
  types: { events: {} as ModeEvent },
  actions: { halt: () => undefined },
  delays: { jog: ({ event }) => (event.type === 'JOG' ? event.durationMs : 0) },
}).createMachine({
  id: 'antenna',
  initial: 'idle',
  on: {
    STOP: { target: '.idle', actions: 'halt' },
    POINT: '.moving',
    JOG: '.jogging',
    STOW: '.stowing',
    TRACK: '.slewing',
    FAULT: '.fault',
  },
  states: {
    idle: {},
    moving: { on: { ARRIVED: 'idle' } },
    jogging: { after: { jog: { target: 'idle', actions: 'halt' } } },
    stowing: { on: { ARRIVED: 'stowed' } },
    stowed: { on: { DISPLACED: 'stowing' } },
    waiting: { on: { RISEN: 'slewing' } },
    slewing: { on: { ARRIVED: 'following', SET: 'waiting', SEEK: 'acquiring', LOST: 'coasting' } },
    following: { on: { DISPLACED: 'slewing', SET: 'waiting' } },
    acquiring: { on: { LOCKED: 'locked', LOST: 'coasting' } },
    locked: { on: { LOST: 'coasting', SEEK: 'acquiring', DISPLACED: 'hindered' } },
    // It still has the beacon, but a limit or lost feedback keeps the beam from the demand.
    hindered: { on: { LOST: 'coasting', SEEK: 'acquiring', ARRIVED: 'locked' } },
    coasting: { on: { LOCKED: 'locked', SEEK: 'acquiring' } },
    fault: { on: { FAULT_CLEARED: 'idle', STOP: { actions: 'halt' } } },
  },
});

export type ModeState = StateValueFrom<typeof modeMachine>;

export const PHASE_OF: Readonly<Record<ModeState, Phase>> = {
  idle: 'idle',
  moving: 'slewing',
  jogging: 'slewing',
  stowing: 'slewing',
  stowed: 'stowed',
  waiting: 'waiting',
  slewing: 'slewing',
  following: 'tracking',
  acquiring: 'acquiring',
  locked: 'tracking',
  hindered: 'slewing',
  coasting: 'coasting',
  fault: 'fault',
};
