import { setup, type StateValueFrom } from 'xstate';

/** The stages of one acquisition. Each stage's entry action lays out the path for the beam. */
export const acquisitionMachine = setup({
  types: {
    events: {} as { type: 'CANDIDATE' | 'NOTHING' | 'MAIN_LOBE' | 'SIDELOBE' | 'SURVEYED' },
  },
  actions: {
    search: () => undefined,
    prove: () => undefined,
    lookAround: () => undefined,
    noteCircled: () => undefined,
    survey: () => undefined,
  },
  guards: { isFaint: () => false, needsSurvey: () => false },
}).createMachine({
  id: 'acquisition',
  initial: 'listening',
  states: {
    listening: { on: { CANDIDATE: 'proving', NOTHING: 'searching' } },
    searching: { entry: 'search', on: { CANDIDATE: 'proving', NOTHING: 'failed' } },
    proving: {
      entry: 'prove',
      on: {
        MAIN_LOBE: [
          { guard: 'isFaint', target: 'lookingAround', actions: 'noteCircled' },
          { guard: 'needsSurvey', target: 'surveying' },
          'found',
        ],
        CANDIDATE: { target: 'proving', reenter: true },
        SIDELOBE: 'lookingAround',
        NOTHING: 'searching',
      },
    },
    lookingAround: { entry: 'lookAround', on: { CANDIDATE: 'proving', NOTHING: 'searching' } },
    surveying: {
      entry: 'survey',
      on: { SURVEYED: [{ guard: 'needsSurvey', target: 'surveying', reenter: true }, 'found'] },
    },
    found: { type: 'final' },
    failed: { type: 'final' },
  },
});

export type Stage = StateValueFrom<typeof acquisitionMachine>;
