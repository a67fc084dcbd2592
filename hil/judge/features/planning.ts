import { targetSchema } from '../../../src/assembly/config/schema.js';
import type { Feature } from '../feature.js';
import { drawMode, drawTarget } from './routines.js';

const ADDED = 'added';

/** The schedule, and targets that are added while the station runs. */
export const planning: Feature = {
  traits: [
    { name: 'no parking', chance: 0.5, keys: { station: { schedule: { dish: { park: false } } } } },
  ],
  commands: {
    'schedule-add': {
      access: 'holder',
      heard({ command, antenna }, { bookings }) {
        const toUtcMs = typeof command.to === 'string' ? Date.parse(command.to) : Infinity;
        bookings.push({
          antenna: String(command.antenna),
          target: String(command.target),
          toUtcMs,
        });
        // It may lengthen the booking that is under way.
        const order = antenna?.order;
        if (order?.untilUtcMs && order.aim?.target === command.target)
          order.untilUtcMs = Math.max(order.untilUtcMs, toUtcMs);
      },
    },
    'schedule-remove': { access: 'holder' },
    'schedule-pause': { access: ({ on }) => (on === false ? 'holder' : 'anyone') },
    'add-target': {
      access: 'anyone',
      heard({ command }, { targets }) {
        const spec = targetSchema.strip().safeParse(command).data;
        return (result) =>
          void (spec && result?.ok !== false && targets.set(String(command.target), spec));
      },
    },
    'remove-target': { access: 'anyone' },
    'resume-elements': { access: 'anyone' },
  },
  moves: [
    {
      name: 'booking',
      kind: 'aim',
      weight: 3,
      play(draw) {
        const { antenna, chain } = draw;
        const [target, mode] = [drawTarget(draw), draw.chance(0.7) ? 'program' : drawMode(draw)];
        // The schedule stands back from an operator's tracking order.
        if (draw.chance(0.7)) draw.send({ type: 'stop', antenna });
        draw.send({
          type: 'schedule-add',
          antenna,
          target,
          mode,
          from: draw.time(0),
          to: draw.time(draw.between(4, 9)),
        });
        draw.wait(draw.between(1.4, 2));
        if (draw.chance(0.8)) draw.send({ type: 'transmit', chain, on: true });
        draw.wait(1);
      },
    },
    {
      name: 'change the schedule',
      play(draw) {
        const { antenna } = draw;
        if (draw.chance(0.5)) draw.send({ type: 'schedule-pause', antenna, on: draw.chance(0.5) });
        else
          draw.send({
            type: 'schedule-remove',
            antenna,
            target: drawTarget(draw),
            at: draw.time(1),
          });
      },
    },
    {
      name: 'added target',
      weight: 0.5,
      play(draw) {
        const { antenna } = draw;
        if (draw.chance(0.4))
          return draw.send({
            type: draw.pick(['remove-target', 'resume-elements']),
            target: ADDED,
          });
        draw.send({ type: 'add-target', target: ADDED, azDeg: draw.pick([174, 178]), elDeg: 38 });
        draw.wait(0.05);
        draw.send({ type: 'track', antenna, target: ADDED });
      },
    },
  ],
};
