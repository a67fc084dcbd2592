import type { CommandMeaning, Feature } from '../feature.js';
import type { Draw } from '../sequences/draw.js';
import { onUplink } from './traits.js';

/** The feed is an axis too, so an antenna that was at rest may move again. */
const TURNS_FEED: CommandMeaning = {
  access: 'holder',
  heard({ antenna }) {
    if (antenna === undefined || antenna.held) return;
    const { stillSinceMs, orderTurn } = antenna;
    antenna.stillSinceMs = null;
    return (result) => {
      if (result?.ok === false && antenna.orderTurn === orderTurn)
        antenna.stillSinceMs ??= stillSinceMs;
    };
  },
};

function turnFeed(draw: Draw): void {
  const { antenna } = draw;
  const command = draw.pick([
    { type: 'nudge-feed', byDeg: draw.pick([-2, 0.3, 2, 8]) },
    { type: 'nudge-feed', byDeg: 1 },
    { type: 'point-feed', angleDeg: draw.pick([1, 12, -80]) },
    { type: 'follow-skew' },
    { type: 'follow-skew', polarisation: draw.pick(['horizontal', 'vertical']) },
  ]);
  draw.send({ ...command, antenna });
}

export const feeds: Feature = {
  traits: [
    {
      name: 'horizontal carrier',
      chance: 0.4,
      fits: (has) => has('station.antennas.dish.polarisation') !== undefined,
      keys: {
        station: onUplink({ polarisation: 'horizontal' }),
        plant: { antennas: { dish: { polarisation: { startDeg: 70, speedDegS: 30 } } } },
      },
    },
  ],
  commands: {
    'point-feed': TURNS_FEED,
    'nudge-feed': TURNS_FEED,
    'follow-skew': TURNS_FEED,
  },
  moves: [
    {
      name: 'turn the feed',
      weight: 8,
      fits: ({ antennaKeys }) => antennaKeys.polarisation !== undefined,
      play: turnFeed,
    },
  ],
};
