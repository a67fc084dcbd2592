import { messageOf } from '../core/errors.js';
import { isLoopback } from '../core/listener.js';
import { InputError, type KeyPath } from '../core/validate.js';
import type { StationConfig } from '../assembly/config/schema.js';
import { isExternal } from '../assembly/config/services.js';
import { accountsPath, readAccounts } from './access/accounts.js';
import { readBrokerLogin, readTls, type TlsFiles } from './secrets.js';

interface Listener {
  readonly host: string;
  readonly port: number;
  readonly tls?: TlsFiles;
}

function refuseSharedPorts(listeners: readonly (readonly [KeyPath, Listener])[]): void {
  const owners = new Map<string, string>();
  for (const [path, { host, port }] of listeners) {
    const owner = owners.get(`${host} ${port}`);
    if (owner && port !== 0) {
      throw InputError.at([...path, 'port'], `${owner} has port ${port} too; choose another`);
    }
    owners.set(`${host} ${port}`, path.join('.'));
  }
}

/**
 * Throws an `InputError` for whatever would keep the API from starting safely, and opens nothing.
 * Gives warnings for what is allowed but unwise.
 */
export function checkApi(config: StationConfig, baseDir: string, dataDir: string | null): string[] {
  const warnings: string[] = [];
  const servers: [string, Listener][] = [['http', config.http]];
  if (config.mqtt && isExternal(config.mqtt)) {
    readBrokerLogin(config.mqtt, baseDir);
    if (new URL(config.mqtt.url).password !== '') {
      warnings.push('mqtt.url holds a password; move it to passwordEnv or passwordFile');
    }
  } else if (config.mqtt) {
    servers.push(['mqtt', config.mqtt]);
  }

  let guarded = true;
  try {
    const path = accountsPath(config, baseDir, dataDir);
    guarded = path !== null && readAccounts(path).length > 0;
  } catch (error) {
    // Tracking goes on with a damaged file, and nobody is let in.
    warnings.push(messageOf(error));
  }

  for (const [section, { host, tls }] of servers) {
    if (tls) readTls(section, tls, baseDir);
    if (isLoopback(host)) continue;
    if (!guarded) {
      throw InputError.at(
        [section, 'host'],
        'listening beyond loopback needs credentials; make a user or a token first, with ' +
          '"boresight access add-user NAME --role operator -c FILE", or use 127.0.0.1',
      );
    }
    if (!tls) warnings.push(`${section} has no tls, so passwords cross the network as plain text`);
  }

  refuseSharedPorts([
    ...servers.map(([section, listener]) => [[section], listener] as const),
    ...Object.entries(config.antennas).flatMap(([id, { rotctld }]) =>
      rotctld ? [[['antennas', id, 'rotctld'], rotctld] as const] : [],
    ),
  ]);
  return warnings;
}
