import type { ListenerConfig } from '../core/listener.js';
import type { Antenna, Station } from '../assembly/types.js';
import { type LineServer, type LineServerSetup, startLineServer } from './line-server.js';

export interface AntennaServers {
  /** The TCP port of each antenna that has one. */
  readonly ports: Readonly<Record<string, number>>;
  close(): Promise<void>;
}

/** Opens a port of one protocol for each antenna that `serviceOf` gives one for, or opens none. */
export async function startAntennaServers(
  { antennas, log }: Station,
  protocol: string,
  serviceOf: (
    antenna: Antenna,
  ) => { listener: ListenerConfig; accept: LineServerSetup['accept'] } | undefined,
): Promise<AntennaServers> {
  const servers: LineServer[] = [];
  const ports: Record<string, number> = {};
  const close = async (): Promise<void> => {
    await Promise.all(servers.map((server) => server.close()));
  };
  try {
    for (const antenna of antennas.all()) {
      const service = serviceOf(antenna);
      if (service === undefined) continue;
      const name = `${protocol} of ${antenna.id}`;
      const server = await startLineServer({ ...service, name, log });
      servers.push(server);
      ports[antenna.id] = server.port;
      log.info({ host: service.listener.host, port: server.port }, `${name} is listening`);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { ports, close };
}
