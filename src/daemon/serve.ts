import { systemClock, within } from '../core/clock.js';
import { noteTick } from '../core/slack.js';
import type { StationConfig } from '../assembly/config/schema.js';
import { createStation, type StationOptions } from '../assembly/station.js';
import type { Station } from '../assembly/types.js';
import { publishProcessHealth } from './health.js';
import * as hooks from './hooks/index.js'; // deferred
import { type Listening, listen } from './listeners.js';
import { Storage } from './storage.js';
import { resolveWebhooks, Webhooks } from './webhooks.js';

const CLOSE_LIMIT_MS = 5000;

export interface Daemon {
  readonly station: Station;
  readonly httpUrl: Listening['httpUrl'];
  readonly mqttUrl: Listening['mqttUrl'];
  /** Makes the station safe first, then closes the listeners and the files. */
  stop(): Promise<void>;
}

export interface DaemonParts {
  readonly webhooks: Webhooks;
  readonly storage: Storage;
}

export interface ServeOptions extends Omit<StationOptions, 'store' | 'clock'> {
  readonly dataDir: string;
  /** Adds to the station before its listeners open. What it returns is called at the stop. */
  readonly extend?: (station: Station, parts: DaemonParts) => (() => void) | void;
}

/** Runs a station in real time, with its files and listeners. */
export async function serve(config: StationConfig, options: ServeOptions): Promise<Daemon> {
  const storage = new Storage(options.dataDir, systemClock);
  const closers: ((() => unknown) | void)[] = [() => storage.close()];
  const closeAll = async (): Promise<void> => {
    for (const close of closers.splice(0).reverse()) {
      await within(systemClock, CLOSE_LIMIT_MS, Promise.resolve(close?.()));
    }
  };
  try {
    const station = createStation(config, { ...options, store: storage.store });
    publishProcessHealth(station);
    const history = storage.record(station);
    const webhooks = new Webhooks(station);
    webhooks.use(resolveWebhooks(config.webhooks));
    closers.push(() => webhooks.use([]), options.extend?.(station, { webhooks, storage }));
    if (config.hooks) closers.push(hooks.startHooks(station));
    // Listen first, so that a busy network port fails the start before any device is opened.
    const listening = await listen(station, history);
    closers.push(() => listening.close());
    const { httpUrl, mqttUrl } = listening;
    station.onTick((_, nextDueMs) => noteTick(nextDueMs));
    station.start();
    station.journal.event('station', 'started', `${config.station.id} is running`, { httpUrl });
    let stopped: Promise<void> | undefined;
    const stop = async (): Promise<void> => {
      try {
        station.journal.event('station', 'stopping', `${config.station.id} is shutting down`);
      } finally {
        await station.stop().finally(closeAll);
      }
    };
    const stopOnce = (): Promise<void> => {
      stopped ??= stop();
      return stopped;
    };
    return { station, httpUrl, mqttUrl, stop: stopOnce };
  } catch (error) {
    await closeAll();
    throw error;
  }
}
