import { once } from 'node:events';
import { connect } from 'node:net';
import { ANY_TCP_PORT, openEndpoint, PTY } from '../../../hil/bench/endpoint.js';
import { systemClock } from '../../../src/core/clock.js';
import { freePort, scratchFolder, start, startBoresight, until } from '../../support/program.js';
import { emulate, neededOptions } from './bench.js';

const NETWORK_ONLY = ['rotctld', 'rigctld', 'rtl-tcp'];

/** An emulator in real time, on a pseudo-terminal or a loopback port. */
export async function serveEmulator(driver, settings = {}, speedDegS = 6) {
  const endpoint = await openEndpoint(NETWORK_ONLY.includes(driver) ? ANY_TCP_PORT : PTY);
  const emulated = emulate(
    driver,
    systemClock,
    (bytes) => endpoint.write(bytes),
    settings,
    speedDegS,
  );
  endpoint.data.add((bytes) => emulated.emulator.receive(bytes));
  endpoint.connected.add(() => emulated.emulator.connected?.());
  const close = () => (emulated.stop(), endpoint.close());
  return { ...emulated, port: endpoint.address, close };
}

/** The built daemon, with an antenna and a rotctld port for each `{ driver, port }`. */
export async function serveRotctld(rotators) {
  const config = {
    station: { id: 'test', latitudeDeg: 48, longitudeDeg: 21 },
    http: { port: 0 },
    mqtt: false,
    devices: {},
    antennas: {},
  };
  const ports = {};
  for (const { driver, port } of rotators) {
    config.devices[`${driver}-unit`] = { driver, port, ...neededOptions(driver) };
    config.antennas[driver] = {
      rotator: `${driver}-unit`,
      beamwidthDeg: 10,
      azimuth: { maxDeg: 450, speedDegS: 6 },
      elevation: { speedDegS: 6 },
      rotctld: { port: (ports[driver] = await freePort()) },
    };
  }
  const folder = scratchFolder();
  const daemon = startBoresight([
    'run',
    '-c',
    folder.write('station.yaml', JSON.stringify(config)),
  ]);
  return { ports, close: () => daemon.stop().then(folder.remove) };
}

export const rotctl = (model, port, ...words) =>
  start('rotctl', ['-m', String(model), '-r', port, ...words.map(String)]).exited;

/** One of Hamlib's daemons on a free loopback port, once it listens. */
export async function startHamlib(program, ...flags) {
  const port = await freePort();
  const daemon = start(program, ['-T', '127.0.0.1', '-t', String(port), ...flags]);
  await until(`${program} to listen`, () => accepts(port));
  return { port, address: `tcp://127.0.0.1:${port}`, close: () => daemon.stop('SIGKILL') };
}

export async function accepts(port) {
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'connect');
  socket.destroy();
  return true;
}
