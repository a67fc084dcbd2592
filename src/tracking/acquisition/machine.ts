import { setup, type StateValueFrom } from 'xstate';

/** The stages of one acquisition. Each stage's entry action lays out the path for the beam. */
export const acquisitionMachine = setup({
  types: { events: {} as { type: 'CANDIDATE' | 'NOTHING' | 'MAIN_LOBE' | 'SIDELOBE' } },
  actions: { search: () => undefined, prove: () => undefined, lookAround: () => undefined },
}).createMachine({
  id: 'acquisition',
  initial: 'listening',
  states: {
    listening: { on: { CANDIDATE: 'proving', NOTHING: 'searching' } },
    searching: { entry: 'search', on: { CANDIDATE: 'proving', NOTHING: 'failed' } },
    proving: {
      entry: 'prove',
      on: {
        MAIN_LOBE: 'found',
        CANDIDATE: { target: 'proving', reenter: true },
        SIDELOBE: 'lookingAround',
        NOTHING: 'searching',
      },
    },
    lookingAround: { entry: 'lookAround', on: { CANDIDATE: 'proving', NOTHING: 'searching' } },
    found: { type: 'final' },
    failed: { type: 'final' },
  },
});

export type Stage = StateValueFrom<typeof acquisitionMachine>;
