import { startApi } from '../api/index.js';
import { startOpenAmip } from '../api/openamip/index.js';
import { startRotctld } from '../api/rotctld/index.js';
import type { History } from '../history/types.js';
import type { Station } from '../assembly/types.js';

export type Listening = Awaited<ReturnType<typeof startApi>>;

interface Server {
  close(): Promise<void>;
}

/** Opens all of a station's network services, or none. */
export async function listen(station: Station, history: History): Promise<Listening> {
  const servers: Server[] = [];
  const close = async (): Promise<void> => {
    await Promise.allSettled(servers.map((server) => server.close()));
  };
  try {
    for (const start of [startRotctld, startOpenAmip]) servers.push(await start(station));
    if (station.config.snmp ?? station.config.snmpTraps) {
      const { startSnmp } = await import('../snmp/index.js');
      servers.push(await startSnmp(station));
    }
    // Last, so that whoever sees /healthz answer finds the others open too.
    const api = await startApi(station, { history });
    servers.push(api);
    return { ...api, close };
  } catch (error) {
    await close();
    throw error;
  }
}
