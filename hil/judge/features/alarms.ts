import type { Feature } from '../feature.js';
import { USERS } from '../sequences/draw.js';

/** Longer than any run that a shelf is judged in. */
const LONG_SHELF_S = 3600;

export const alarms: Feature = {
  commands: {
    acknowledge: { access: 'anyone' },
    shelve: {
      access: 'anyone',
      heard({ command }, { shelved }) {
        const isLong = Number(command.durationS ?? LONG_SHELF_S) >= LONG_SHELF_S;
        shelved.delete(String(command.alarm));
        return (result) => void (result?.ok && isLong && shelved.add(String(command.alarm)));
      },
    },
    unshelve: {
      access: 'anyone',
      heard: ({ command }, { shelved }) => void shelved.delete(String(command.alarm)),
    },
  },
  faults: { 'clock-step': (_, { shelved }) => shelved.clear() },
  moves: [
    {
      name: 'alarms',
      play(draw) {
        const { antenna, chain } = draw;
        const alarm = draw.pick([
          `${chain}.carrier-lost`,
          `${antenna}.order-lost`,
          `${draw.amplifier()}.offline`,
        ]);
        draw.send({ type: draw.pick(['acknowledge', 'shelve', 'shelve', 'unshelve']), alarm });
      },
    },
    {
      name: 'nonsense',
      weight: 0.3,
      play(draw) {
        const command = {
          type: 'stop',
          antenna: draw.antenna,
          ['x'.repeat(draw.pick([10, 20_000]))]: 1,
        };
        draw.send(command, USERS.vic);
      },
    },
  ],
};
