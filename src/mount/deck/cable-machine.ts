import { setup } from 'xstate';

type CableEvent = { type: 'UNWIND' | 'QUIET' | 'ARRIVED' | 'DROPPED' };

/** Takes the azimuth axis a whole turn back. Nothing moves until every amplifier is off. */
export const cableMachine = setup({
  types: { events: {} as CableEvent },
  actions: { turnBack: () => undefined },
}).createMachine({
  id: 'cable',
  initial: 'following',
  on: { DROPPED: '.following' },
  states: {
    following: { on: { UNWIND: 'muting' } },
    muting: { on: { QUIET: 'unwinding' } },
    unwinding: { entry: 'turnBack', on: { ARRIVED: 'following' } },
  },
});
