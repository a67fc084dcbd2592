import type { DriverDefinition } from '../../drivers/driver.js';
import type { Cancel } from '../core/clock.js';
import { type Logger, silentLog } from '../core/log.js';
import { longTurn } from '../core/slack.js';
import { withYamlFile } from '../core/yaml-aside.js';
import { parseEditedConfig } from '../assembly/config/load.js';
import { SITE_MOVED } from '../platform/interface.js';
import type { Station } from '../assembly/types.js';
import { checkConfig } from './check.js';
import { watchConfig } from './reload.js';
import { type Daemon, type DaemonParts, serve } from './serve.js';
import { notifySystemd } from './systemd.js';
import { resolveWebhooks } from './webhooks.js';

export interface DaemonOptions {
  readonly log?: Logger;
  /** By default the built-in ones. */
  readonly drivers?: readonly DriverDefinition[];
}

/** What `boresight run` does: serves the station of a config file, and follows edits to it. */
export async function startDaemon(path: string, options: DaemonOptions = {}): Promise<Daemon> {
  const { drivers, log = silentLog } = options;
  const { file, baseDir, dataDir, warnings } = checkConfig(path, drivers);
  for (const warning of warnings) log.warn({}, warning);
  let moving: Promise<void> = Promise.resolve();

  function extend(station: Station, { webhooks, storage }: DaemonParts): Cancel {
    // Every prediction rests on the site, so a station that has moved is built anew.
    station.journal.onEntry(({ kind, type }) => {
      if (kind !== 'event' || type !== SITE_MOVED || storage.store.failure !== null) return;
      moving = current.stop().then(async () => {
        current = await start(station.config);
      });
    });
    return watchConfig(station, path, () =>
      withYamlFile(path, async (input) => {
        const next = await parseEditedConfig(input, station.config, drivers, baseDir);
        await station.prepareFor(next);
        const hooks = resolveWebhooks(next.webhooks);
        await longTurn();
        station.reconfigure(next);
        webhooks.use(hooks);
      }),
    );
  }

  async function start(config = file.value): Promise<Daemon> {
    const daemon = await serve(config, { baseDir, dataDir, drivers, log, extend });
    notifySystemd(daemon.station);
    return daemon;
  }

  let current = await start();
  return {
    get station() {
      return current.station;
    },
    get httpUrl() {
      return current.httpUrl;
    },
    get mqttUrl() {
      return current.mqttUrl;
    },
    stop: () => moving.then(() => current.stop()),
  };
}
