// Replays recorded walks of real devices with snmpsimd, and checks what a daemon reads from them.
// The argument is a folder with these four files of github.com/etingof/snmpsim-data.
import { chmodSync, copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { client } from '../support/daemon.js';
import { findProgram } from '../support/peers.js';
import { scratchFolder, start, until } from '../support/program.js';
import { freeUdpPort, runStation } from '../support/snmp-peers.js';

const onMains = { onBattery: false, source: 'normal', battery: 'normal', alarmCount: 0 };
const ups = (chargePct, minutesLeft, batteryV, temperatureC, inputV, loadPct) => ({
  profile: 'ups-rfc1628',
  wanted: { ...onMains, chargePct, minutesLeft, batteryV, temperatureC, inputV, loadPct },
});
const WALKS = {
  'eaton-93e-80': ups(100, 1092, 521, 25, 227, 21),
  'huawei-gse200m': ups(null, null, 538.5, null, null, 8),
  'phoenixtec-power': ups(100, null, 41, 31, 238, 0),
  // The recording makes its outlets change at each reading.
  'apc-8932': {
    profile: 'apc-pdu',
    wanted: { currentA: 1.4, powerKW: 0.16, outlet24: [true, false] },
  },
};

const [source] = process.argv.slice(2);
const snmpsimd = findProgram('snmpsimd');
if (!source || !snmpsimd) {
  console.error('Usage: npm run bench -- snmp-walks FOLDER, with snmpsimd installed');
  process.exit(2);
}

const folder = scratchFolder();
const [data, cache] = ['walks', 'cache'].map((name) => join(folder.path, name));
for (const path of [data, cache]) mkdirSync(path);
// snmpsimd will not run as root, and the user that it changes to must reach these.
chmodSync(folder.path, 0o755);
chmodSync(cache, 0o777);
const address = `127.0.0.1:${await freeUdpPort()}`;
const devices = {};
for (const [name, { profile }] of Object.entries(WALKS)) {
  copyFileSync(join(source, `${name}.snmprec`), join(data, `${name}.snmprec`));
  const unit = { driver: 'snmp', port: `udp://${address}`, profile, timeoutMs: 3000 };
  const communityFile = folder.write(name, name);
  for (const version of [1, '2c'])
    devices[`${name}-v${version}`] = { ...unit, communityFile, version };
}
const asNobody = process.getuid() === 0 ? ['--process-user=nobody', '--process-group=nogroup'] : [];
const flags = [`--data-dir=${data}`, `--cache-dir=${cache}`, `--agent-udpv4-endpoint=${address}`];
const simulator = start(snmpsimd, [...flags, ...asNobody]);
let daemon;
try {
  daemon = await runStation(folder, { devices });
  const states = await until(
    'every device',
    async () => {
      const all = (await client(daemon).get('state')).devices;
      const isRead = (state) => (state.alarmCount ?? state.outlet24 ?? null) !== null;
      return Object.values(all).every(isRead) && all;
    },
    90_000,
  );
  for (const [id, state] of Object.entries(states)) {
    const wanted = Object.entries({ ...WALKS[id.replace(/-v\w+$/, '')].wanted, unread: '' });
    const wrong = wanted.filter(([point, value]) => ![value].flat().includes(state[point]));
    const found = wrong.map(([point, value]) => `${point} is ${state[point]}, not ${value}`);
    console.log(`${id}: ${found.join('; ') || `all ${wanted.length} points are right`}`);
    if (wrong.length > 0) process.exitCode = 1;
  }
} catch (error) {
  console.error(error.message, simulator.output.stderr.slice(-2000));
  process.exitCode = 1;
} finally {
  await Promise.all([daemon?.stop(), simulator.stop()]);
  folder.remove();
}
