import type { Feature } from '../feature.js';

/** Services, and their bookings. */
export const services: Feature = {
  commands: {
    'service-start': { access: 'holder' },
    'service-stop': { access: 'anyone' },
    'service-save': { access: 'anyone' },
    'service-remove': { access: 'anyone' },
    'dismiss-bookings': { access: 'anyone' },
    'line-up-start': { access: 'holder' },
    'line-up-feed': { access: 'holder' },
    'line-up-report': { access: 'holder' },
    'line-up-power': { access: 'holder' },
    'line-up-next': { access: 'holder' },
    book: { access: 'holder' },
    'extend-booking': { access: 'holder' },
    'cancel-booking': { access: 'anyone' },
  },
  moves: [
    {
      name: 'keep services',
      weight: 0.3,
      play(draw) {
        const booking = `${draw.antenna}-9`;
        draw.send(
          draw.pick([
            { type: 'service-save', service: 'own', antenna: draw.antenna },
            {
              type: draw.pick(['service-start', 'service-stop', 'service-remove', 'book']),
              service: 'none',
            },
            { type: 'extend-booking', booking, to: draw.time(5) },
            { type: 'cancel-booking', booking },
            { type: 'dismiss-bookings', antenna: draw.antenna },
            {
              type: `line-up-${draw.pick(['start', 'feed', 'report', 'power', 'next'])}`,
              service: 'none',
            },
          ]),
        );
      },
    },
  ],
};
