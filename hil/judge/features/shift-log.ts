import type { Feature } from '../feature.js';

const TEXTS = ['Feed dried', '<b>=1+1</b>', 'Türksat "4A"\nsecond line'];

/** Writing in the log needs no control, and must change nothing that the other rules watch. */
export const shiftLog: Feature = {
  commands: {
    note: { access: 'anyone' },
    'unpin-note': { access: 'anyone' },
  },
  moves: [
    {
      name: 'shift log',
      weight: 0.3,
      play(draw) {
        const text = draw.pick(TEXTS);
        draw.send(
          draw.pick([
            { type: 'note', text, about: draw.antenna, pinned: draw.pick([true, false]) },
            { type: 'unpin-note', note: 1 },
            { type: 'acknowledge', alarm: `${draw.chain}.carrier-lost`, comment: text },
          ]),
        );
      },
    },
  ],
};
