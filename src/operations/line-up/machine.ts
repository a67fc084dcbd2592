import { setup } from 'xstate';

/** A carrier that nobody attends must not stay on a satellite. */
export const UNATTENDED_MS = 15 * 60_000;

export type LineUpStep = 'raising' | 'feed' | 'power' | 'modulation';

const lineUpSetup = setup({
  types: { events: {} as { type: 'ON_AIR' | 'ADJUST' | 'NEXT' | 'END' } },
  guards: { hasFeed: () => false },
  actions: { giveUp: () => undefined },
  delays: { unattended: UNATTENDED_MS },
});

const attended = { after: { unattended: { actions: 'giveUp' } } } as const;

/** The steps of one line-up, in the only order that they can be taken. docs/statecharts.md draws it. */
export const lineUpMachine = lineUpSetup.createMachine({
  id: 'line-up',
  initial: 'raising',
  on: { END: '.ended' },
  states: {
    raising: {
      ...attended,
      on: { ON_AIR: [{ guard: 'hasFeed', target: 'feed' }, { target: 'power' }] },
    },
    feed: { ...attended, on: { ADJUST: { target: 'feed', reenter: true }, NEXT: 'power' } },
    power: { ...attended, on: { ADJUST: { target: 'power', reenter: true }, NEXT: 'modulation' } },
    modulation: {
      ...attended,
      on: { ADJUST: { target: 'modulation', reenter: true }, NEXT: 'ended' },
    },
    ended: { type: 'final' },
  },
});
