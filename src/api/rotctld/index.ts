import type { Station } from '../../assembly/types.js';
import { type AntennaServers, startAntennaServers } from '../antenna-servers.js';
import { RotctldSession } from './session.js';
import { RotatorView } from './view.js';

/** Serves Hamlib's rotctld protocol for each antenna whose config asks for it. */
export function startRotctld(station: Station): Promise<AntennaServers> {
  return startAntennaServers(station, 'rotctld', (antenna) => {
    const listener = antenna.config.rotctld;
    if (listener === undefined) return undefined;
    const view = new RotatorView(antenna);
    return { listener, accept: (client) => new RotctldSession(client, station, antenna, view) };
  });
}
