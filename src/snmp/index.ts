import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { findHost, udpTransport } from '../../drivers/transport/udp.js';
import { BoresightError, messageOf, systemCodeOf } from '../core/errors.js';
import type { StationContext } from '../station/types.js';
import { SnmpAgent } from './agent.js';
import { readAgentSecrets } from './check.js';
import type { AgentConfig, SnmpConfig, TrapListenerConfig } from './config.js';
import { startNotifier } from './notifier.js';
import { ALARMS, rootOf, STATION, type Watched } from './objects.js';
import { TrapListener } from './trap-listener.js';
import { MibView } from './view.js';

type Station = StationContext & Watched & { readonly config: SnmpConfig };
type Close = () => unknown;

interface Receiver {
  receive(datagram: Buffer, address: string): Buffer | undefined;
}

const PROBLEMS: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another',
  EACCES: 'a port below 1024 needs privileges; choose a higher one',
  EADDRNOTAVAIL: 'this machine has no such address',
};

async function listen(
  { log }: Station,
  key: keyof SnmpConfig,
  { host, port }: TrapListenerConfig,
  receiver: Receiver,
): Promise<Close> {
  const fail = (error: unknown): never => {
    const problem = PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new BoresightError('failed', `${key}: cannot listen on ${host}:${port}: ${problem}`);
  };
  const { address, type } = await findHost(host).catch(fail);
  const socket = createSocket(type);
  const close = (): Promise<void> => new Promise((done) => socket.close(done));
  await once(socket.bind(port, address), 'listening').catch((error: unknown) =>
    close().then(() => fail(error)),
  );
  // A reply that cannot be sent is lost, as any datagram may be.
  socket.on('error', () => undefined);
  socket.on('message', (datagram, sender) => {
    // A sender may give port 0, to which nothing can be sent.
    if (sender.port === 0) return;
    const reply = receiver.receive(datagram, sender.address.replace(/^::ffff:(?=\d+\.)/, ''));
    if (reply) socket.send(reply, sender.port, sender.address);
  });
  log.info({ host, port: socket.address().port }, `${key} is listening`);
  return close;
}

async function startAgent(station: Station, config: AgentConfig, closers: Close[]): Promise<void> {
  const secrets = readAgentSecrets(config, station.baseDir);
  const view = new MibView(station, station.clock, rootOf(config.enterprise));
  closers.push(station.alarms.onChange(() => [STATION, ALARMS].forEach((of) => view.forget(of))));
  const agent = new SnmpAgent(station, view, secrets, config.allow);
  closers.push(await listen(station, 'snmp', config, agent));
  const destinations = secrets.destinations.map(({ config: to, login }) => ({
    transport: udpTransport(`udp://${to.host.includes(':') ? `[${to.host}]` : to.host}:${to.port}`),
    login,
    inform: to.inform ?? login.version === 3,
    minSeverity: to.minSeverity,
  }));
  closers.push(startNotifier(station, view, destinations));
}

/** Opens the agent and the listener for traps, as far as the config asks for them. */
export async function startSnmp(station: Station): Promise<{ close(): Promise<void> }> {
  const { snmp, snmpTraps } = station.config;
  const closers: Close[] = [];
  const close = async (): Promise<void> => {
    for (const each of closers.splice(0)) await each();
  };
  try {
    if (snmp) await startAgent(station, snmp, closers);
    if (snmpTraps) {
      closers.push(await listen(station, 'snmpTraps', snmpTraps, new TrapListener(station)));
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { close };
}
