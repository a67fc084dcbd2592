import type { Station } from '../../station/types.js';
import { type LineServer, startLineServer } from '../line-server.js';
import { Session } from './session.js';
import { RotatorView } from './view.js';

export interface RotctldServers {
  /** The TCP port of each antenna that has one. */
  readonly ports: Readonly<Record<string, number>>;
  close(): Promise<void>;
}

/** Serves Hamlib's rotctld protocol for each antenna whose config asks for it. */
export async function startRotctld(station: Station): Promise<RotctldServers> {
  const servers: LineServer[] = [];
  const ports: Record<string, number> = {};
  const close = async (): Promise<void> => {
    await Promise.all(servers.map((server) => server.close()));
  };
  try {
    for (const antenna of station.antennas.all()) {
      const listener = antenna.config.rotctld;
      if (listener === undefined) continue;
      const view = new RotatorView(antenna);
      const name = `rotctld of ${antenna.id}`;
      const server = await startLineServer({
        ...{ name, listener, log: station.log },
        accept: (client) => new Session(client, station, antenna, view),
      });
      servers.push(server);
      ports[antenna.id] = server.port;
      station.log.info({ host: listener.host, port: server.port }, `${name} is listening`);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { ports, close };
}
