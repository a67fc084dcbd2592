import type { Command } from 'commander';
import { localUrl } from '../../api/listen.js';
import { type BrokerLogin, readBrokerLogin } from '../../api/secrets.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { MEGABYTE, readTextFile } from '../../core/text.js';
import { isBrokerUrl, isExternal } from '../../assembly/config/services.js';
import { renderFleet, surveyFleet } from '../client/fleet.js';
import { readStationFile } from '../client/station-file.js';
import { print, printJson } from '../output.js';

const DEFAULT_URL = 'mqtt://127.0.0.1:1883';

interface Options {
  readonly url?: string;
  readonly config?: string;
  readonly username?: string;
  readonly passwordFile?: string;
  readonly ca?: string;
  readonly json?: boolean;
}

async function findBroker({ url, config }: Options): Promise<BrokerLogin> {
  if (url !== undefined || config === undefined) {
    const full = url?.includes('://') === false ? `mqtt://${url}` : (url ?? DEFAULT_URL);
    if (!isBrokerUrl(full))
      throw new BoresightError('invalid', `--url: give one such as ${DEFAULT_URL}`);
    return readBrokerLogin({ url: full }, '.');
  }
  const file = await readStationFile(config);
  const { mqtt } = file.config;
  if (!mqtt)
    throw new BoresightError('invalid', `${config} turns MQTT off; name a broker with --url`);
  if (isExternal(mqtt)) return readBrokerLogin(mqtt, file.baseDir);
  return { url: localUrl(mqtt.tls ? 'mqtts' : 'mqtt', mqtt.host, mqtt.port) };
}

async function run(options: Options): Promise<void> {
  const read = (path?: string): string | undefined => path && readTextFile(path, MEGABYTE);
  const broker = await findBroker(options);
  const username = options.username ?? broker.username;
  const password =
    read(options.passwordFile)?.replace(/\n+$/, '') ??
    broker.password ??
    process.env.BORESIGHT_MQTT_PASSWORD;
  if (password !== undefined && username === undefined) {
    throw new BoresightError('invalid', 'a password needs a name; give --username');
  }
  const stations = await surveyFleet(
    { ...broker, username, password, ca: read(options.ca) ?? broker.ca },
    systemClock,
  );
  if (options.json) printJson(stations);
  else print(renderFleet(stations));
}

export function define(fleet: Command): void {
  fleet
    .option('--url <url>', `the broker; by default ${DEFAULT_URL}`)
    .option('-c, --config <file>', "take the broker and its credentials from a station's config")
    .option('--username <name>', 'a name at the broker')
    .option('--password-file <file>', 'its password; by default BORESIGHT_MQTT_PASSWORD')
    .option('--ca <file>', "the authority that signed the broker's certificate, as PEM")
    .option('--json', 'print JSON')
    .action(run);
}
