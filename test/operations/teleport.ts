import { expect } from 'vitest';
import { MINIMAL, uplinkRig } from '../rf/uplink.js';

const STATION = {
  targets: { near: { azDeg: 183, elDeg: 34 }, far: { azDeg: 120, elDeg: 30 } },
  services: {
    news: { antenna: 'dish', target: 'bird', carriers: { uplink: { attenuationDb: 14 } } },
    sport: { antenna: 'dish', target: 'far', carriers: { uplink: { attenuationDb: 9 } } },
    weather: { antenna: 'dish', target: 'bird', carriers: { uplink: { attenuationDb: 20 } } },
  },
};

export const saying = (words) => expect.stringMatching(words);

/** An idle dish on `bird` with one amplifier and three services. Times count from `startMs`. */
export async function teleport(layers = [], { equipment = MINIMAL, ...options } = {}) {
  const rig = await uplinkRig([equipment, STATION, ...layers], { mode: 'manual', ...options });
  const startMs = rig.clock.utcMs();
  const at = (seconds) => new Date(startMs + 1000 * seconds).toISOString();
  /** When RF came on and went off, in turn. */
  const edgesS = [];
  rig.rf.changed.add(() => {
    if (rig.rf.radiating !== (edgesS.length % 2 === 1))
      edgesS.push((rig.clock.utcMs() - startMs) / 1000);
  });
  const as = (name, command, { role = 'operator', channel = 'http' } = {}) =>
    rig.clock.settle(rig.station.gate.submit(command, { channel, name, role }));
  const query = (name, parameters = {}) =>
    rig.clock.settle(
      Promise.resolve(rig.station.queries.find((each) => each.name === name).run(parameters)),
    );
  return Object.assign(rig, {
    at,
    as,
    query,
    edgesS,
    to: (seconds) => rig.clock.advance(startMs + 1000 * seconds - rig.clock.utcMs()),
    send: (type, keys = {}) => as('ana', { type, ...keys }),
    book: (service, fromS, toS, keys = {}) =>
      as('ana', { type: 'book', service, from: at(fromS), to: at(toS), ...keys }),
    bookings: () => query('bookings'),
    service: (id = 'news') => rig.station.snapshot().services[id],
    crash: (downS) => rig.inject({ type: 'restart', crash: true, downS }),
  });
}

/** No edge is early. A mute takes one exchange with the amplifier, and keying may take a poll more. */
export function expectEdges({ edgesS }, wantedS, riseS = 0.2, fallS = 0.05) {
  const shown = edgesS.map((edgeS, i) =>
    edgeS >= wantedS[i] && edgeS <= wantedS[i] + (i % 2 ? fallS : riseS) ? wantedS[i] : edgeS,
  );
  expect(shown).toEqual(wantedS);
}
