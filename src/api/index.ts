import type { History } from '../history/types.js';
import { isExternal } from '../assembly/config/services.js';
import type { Station } from '../assembly/types.js';
import { Access } from './access/access.js';
import { checkApi } from './check.js';
import type { Service } from './listen.js';

export { checkApi };

export interface Api {
  readonly httpUrl: string;
  /** Of the embedded or the external broker, without credentials; `null` with `mqtt: false`. */
  readonly mqttUrl: string | null;
  close(): Promise<void>;
}

/** The libraries are large, so each is loaded only if the config uses it. */
async function startMqtt(station: Station, access: Access): Promise<Service | null> {
  const { mqtt } = station.config;
  if (!mqtt) return null;
  return isExternal(mqtt)
    ? (await import('./mqtt/external.js')).joinBroker(station, access, mqtt)
    : (await import('./mqtt/embedded.js')).startBroker(station, access, mqtt);
}

/** Serves HTTP, the WebSocket and MQTT. If one cannot start, none is left open. */
export async function startApi(
  station: Station,
  { history }: { history?: History } = {},
): Promise<Api> {
  checkApi(station.config, station.baseDir, station.dataDir);
  const access = new Access(station);
  let mqtt: Service | null = null;
  let http: Service | undefined;
  const close = async (): Promise<void> => {
    access.close();
    await Promise.all([http?.close(), mqtt?.close()]);
  };
  try {
    // HTTP is last, so that an answer from /healthz means that the broker is there too.
    mqtt = await startMqtt(station, access);
    http = await (await import('./http/server.js')).startHttp(station, access, history);
  } catch (error) {
    await close();
    throw error;
  }
  return { httpUrl: http.url, mqttUrl: mqtt?.url ?? null, close };
}
