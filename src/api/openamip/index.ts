import type { Station } from '../../assembly/types.js';
import { type AntennaServers, startAntennaServers } from '../antenna-servers.js';
import { ModemSession } from './session.js';

/** Opens a port for each antenna that has `openamip` in its config. */
export function startOpenAmip(station: Station): Promise<AntennaServers> {
  return startAntennaServers(station, 'OpenAMIP', (antenna) => {
    const listener = antenna.config.openamip;
    if (listener === undefined) return undefined;
    return { listener, accept: (client) => new ModemSession(station, antenna, listener, client) };
  });
}
