import type { DriverDefinition } from '../../drivers/driver.js';
import type { Cancel } from '../core/clock.js';
import { type Logger, silentLog } from '../core/log.js';
import { longTurn } from '../core/slack.js';
import { withYamlFile } from '../core/yaml-aside.js';
import { parseEditedConfig } from '../assembly/config/load.js';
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

  function extend(station: Station, { webhooks }: DaemonParts): Cancel {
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

  const daemon = await serve(file.value, { baseDir, dataDir, drivers, log, extend });
  notifySystemd(daemon.station);
  return daemon;
}
