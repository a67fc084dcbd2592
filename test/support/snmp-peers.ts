import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/core/package-files.js';
import { findProgram } from './peers.js';
import { freePort, start, startBoresight, until } from './program.js';

export async function freeUdpPort() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const { port } = socket.address();
  await new Promise((resolve) => socket.close(resolve));
  return port;
}

/** Starts Net-SNMP's programs with their files in `folder`, and none of the machine's. */
export function netSnmpIn(folder) {
  // Debian cannot ship the standard modules, but the net-snmp package has them.
  const mibs = join(folder.path, 'mibs');
  mkdirSync(mibs);
  for (const name of ['SNMPv2-SMI', 'SNMPv2-TC', 'SNMPv2-CONF']) {
    copyFileSync(packagePath('node_modules/net-snmp/lib/mibs', `${name}.mib`), join(mibs, name));
  }
  const state = join(folder.path, 'state');
  const env = {
    MIBS: '',
    MIBDIRS: mibs,
    SMIPATH: mibs,
    SNMPCONFPATH: state,
    SNMP_PERSISTENT_DIR: state,
  };
  return (name, ...args) => start(findProgram(name), args, { env });
}

/** Runs a daemon with these config keys, and waits until it serves. */
export async function runStation(folder, keys, env = {}) {
  const port = await freePort();
  const station = { id: 'roof', latitudeDeg: 48.7, longitudeDeg: 21.2 };
  const whole = { station, http: { port }, mqtt: false, ...keys };
  const config = folder.write('station.yaml', JSON.stringify(whole));
  const args = ['run', '-c', config, '--log-level', 'debug'];
  const daemon = startBoresight(args, { env: { ...process.env, ...env } });
  const url = `http://127.0.0.1:${port}`;
  try {
    await until('the daemon', async () => (await fetch(`${url}/healthz`)).ok, 60_000);
  } catch (error) {
    throw new Error((await daemon.stop()).stderr, { cause: error });
  }
  return { ...daemon, url, config };
}
