import type { Keys } from '../../bench/load-scenario.js';
import {
  chainsOfService,
  hearBook,
  hearCancel,
  hearExtend,
  servicesOf,
} from '../asked/bookings.js';
import { overhearPrograms } from '../asked/programs.js';
import type { Case } from '../case.js';
import type { Feature, Hearing } from '../feature.js';
import { type Draw, USERS } from '../sequences/draw.js';
import { drivenBy, hasReceiver } from './traits.js';

const service = (target: string, settings: Keys = {}, mode = 'program'): Keys => ({
  antenna: 'dish',
  target,
  mode,
  carriers: { uplink: settings },
});

const hasServices = ({ config }: Draw): boolean => Object.keys(config.services).length > 0;
const drawService = (draw: Draw): string =>
  draw.chance(0.4) ? 'news' : draw.pick(Object.keys(draw.config.services));

/** A person's start is their word for its carriers, whoever had muted them. */
function hearStart({ command, source }: Hearing, known: Case): void {
  servicesOf(known).startedAtMs.set(source.name, known.evidence.nowMs);
  for (const chain of chainsOfService(command.service, known))
    servicesOf(known).muted.delete(chain);
}

function book(draw: Draw): void {
  const { antenna, chain } = draw;
  // A booking stands back from an operator's order and carrier.
  if (draw.chance(0.75)) {
    draw.send({ type: 'transmit', chain, on: false }, USERS.ana);
    draw.send({ type: 'stop', antenna }, USERS.ana);
    draw.wait(0.3);
    if (draw.chance(0.5)) draw.send({ type: 'reset', chain }, USERS.ana);
    draw.wait(0.1);
  }
  const inS = draw.pick([0, 1.5, 2.5, 5]);
  const toS = inS + draw.between(2, 7);
  draw.send({ type: 'book', service: drawService(draw), from: draw.time(inS), to: draw.time(toS) });
  if (draw.chance(0.25)) {
    const from = draw.time(toS + draw.pick([-1, 0, 3]));
    draw.send({ type: 'book', service: drawService(draw), from, to: draw.time(toS + 6) });
  }
  draw.wait(draw.chance(0.7) ? inS + draw.between(0, 1.5) : draw.between(0, inS));
}

function lineUp(draw: Draw): void {
  const id = drawService(draw);
  const step = (name: string, keys: Keys = {}): void => {
    draw.send({ type: `line-up-${name}`, service: id, ...keys });
    draw.wait(draw.between(0.1, 0.8));
  };
  if (draw.chance(0.7)) draw.send({ type: 'transmit', chain: draw.chain, on: false });
  step('start', { manualCw: true, belowDb: 3 });
  draw.wait(draw.between(0, 2.5));
  if (draw.chance(0.5)) step('feed', { byDeg: draw.pick([-1, 0.5]) });
  if (draw.chance(0.3)) step('report', { isolationDb: 30 });
  if (draw.chance(0.6)) step('power', { byDb: draw.pick([1, 3]) });
  for (let left = draw.pick([0, 1, 3]); left > 0; left--)
    step('next', { stayOn: draw.chance(0.5) });
}

/** Services, their bookings and their line-ups. */
export const services: Feature = {
  traits: [
    {
      name: 'services',
      chance: 0.2,
      fits: (has) => !!has('station.chains.uplink') && !!has('station.targets.bird'),
      keys: { station: { services: { news: service('bird'), late: service('bird') } } },
    },
    {
      name: 'a service on another target',
      chance: 0.9,
      fits: (has) =>
        !!has('station.services') &&
        !!has('station.targets.other') &&
        !has('station.antennas.dish.fixedOn'),
      keys: { station: { services: { sport: service('other') } } },
    },
    {
      name: 'a service on the second chain',
      chance: 1,
      fits: (has) => !!has('station.services') && !!has('station.chains.second'),
      keys: { station: { services: { beside: { ...service('bird'), carriers: { second: {} } } } } },
    },
    {
      name: 'a service with a level',
      chance: 0.7,
      fits: (has) => !!has('station.services') && drivenBy('hpa-a', 'comtech', 'paradise')(has),
      keys: { station: { services: { late: service('bird', { attenuationDb: 12 }) } } },
    },
    {
      name: 'a service on the beacon',
      chance: 0.6,
      fits: (has) =>
        !!has('station.services') && hasReceiver(has) && !!has('station.antennas.dish.stow'),
      keys: { station: { services: { tracked: service('bird', {}, 'step') } } },
    },
  ],
  overheard: overhearPrograms,
  commands: {
    'service-start': { access: 'holder', heard: hearStart },
    'service-stop': {
      access: 'anyone',
      // It also deals with a carrier that was lost before.
      heard({ command }, known) {
        for (const chain of chainsOfService(command.service, known))
          if (chain.shown.requested() !== true) chain.release();
      },
    },
    'service-save': { access: 'anyone' },
    'service-remove': { access: 'anyone' },
    book: { access: 'holder', heard: hearBook },
    'extend-booking': { access: 'holder', heard: hearExtend },
    'cancel-booking': { access: 'anyone', heard: hearCancel },
    'dismiss-bookings': { access: 'anyone' },
    'line-up-start': { access: 'holder', heard: hearStart },
    'line-up-feed': { access: 'holder' },
    'line-up-report': { access: 'holder' },
    'line-up-power': { access: 'holder' },
    'line-up-next': {
      access: 'holder',
      // The last step may start the service, in the name of whoever takes it.
      heard({ command, source }, known) {
        if (command.stayOn === true)
          servicesOf(known).startedAtMs.set(source.name, known.evidence.nowMs);
      },
    },
  },
  moves: [
    { name: 'book a service', kind: 'aim', weight: 25, fits: hasServices, play: book },
    {
      name: 'start a service',
      kind: 'aim',
      weight: 12,
      fits: hasServices,
      play(draw) {
        draw.send({ type: 'service-start', service: drawService(draw) });
        draw.wait(draw.between(0, 2.5));
      },
    },
    {
      name: 'stop a service',
      kind: 'halt',
      weight: 5,
      fits: hasServices,
      play: (draw) => draw.send({ type: 'service-stop', service: drawService(draw) }),
    },
    {
      name: 'change a booking',
      weight: 8,
      fits: hasServices,
      play(draw) {
        const booking = `${draw.antenna}-${draw.pick([1, 1, 2, 3])}`;
        if (draw.chance(0.5))
          draw.send({ type: 'extend-booking', booking, to: draw.time(draw.between(2, 9)) });
        else if (draw.chance(0.8))
          draw.send({ type: 'cancel-booking', booking }, draw.pick(Object.values(USERS)));
        else draw.send({ type: 'dismiss-bookings', antenna: draw.antenna });
      },
    },
    { name: 'line up', kind: 'aim', weight: 6, fits: hasServices, play: lineUp },
    {
      name: 'save a service',
      weight: 2,
      fits: hasServices,
      play(draw) {
        draw.send({ type: 'service-save', service: 'own', antenna: draw.antenna, replace: true });
        draw.wait(0.1);
        draw.send({ type: draw.pick(['service-start', 'service-remove']), service: 'own' });
      },
    },
  ],
};
