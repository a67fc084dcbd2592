import type { Station } from '../../station/types.js';
import { type LineServer, startLineServer } from '../line-server.js';
import { ModemSession } from './session.js';

export interface OpenAmipServers {
  /** By antenna. */
  readonly ports: Readonly<Record<string, number>>;
  close(): Promise<void>;
}

/** Opens a port for each antenna that has `openamip` in its config. */
export async function startOpenAmip(station: Station): Promise<OpenAmipServers> {
  const servers: LineServer[] = [];
  const ports: Record<string, number> = {};
  const close = async (): Promise<void> => {
    await Promise.all(servers.map((server) => server.close()));
  };
  try {
    for (const antenna of station.antennas.all()) {
      const listener = antenna.config.openamip;
      if (listener === undefined) continue;
      const server = await startLineServer({
        ...{ name: `OpenAMIP of ${antenna.id}`, listener, log: station.log },
        accept: (client) => new ModemSession(station, antenna, listener, client),
      });
      servers.push(server);
      ports[antenna.id] = server.port;
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { ports, close };
}
