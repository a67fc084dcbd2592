import { createServer, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { Aedes } from 'aedes';
import { every, within } from '../../core/clock.js';
import { messageOf } from '../../core/errors.js';
import type { MqttConfig } from '../../assembly/config/services.js';
import type { Station } from '../../assembly/types.js';
import type { Access } from '../access/access.js';
import { LIMITS } from '../limits.js';
import { closeServer, listen, localUrl, type Service } from '../listen.js';
import { readTls } from '../secrets.js';
import { SocketPool } from '../socket-pool.js';
import { Bridge, type PublishOptions } from './bridge.js';
import { BrokerRules } from './broker-rules.js';
import { packetSizeGuard } from './packet-size.js';

/** A subscriber whose connection is full holds up the others, so it is soon dropped. */
const DRAIN_MS = 2000;
const CONNECT_MS = 10_000;
const FAREWELL_MS = 1000;
const NO_MQTT_5 =
  'refused an MQTT client that asked for MQTT 5, as Home Assistant does: the embedded broker speaks ' +
  '3.1.1. Install Mosquitto, and give its address as mqtt.url';
const SOCKET_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 };

export async function startBroker(
  station: Station,
  access: Access,
  config: MqttConfig,
): Promise<Service> {
  const { clock, log } = station;
  const tls = config.tls && readTls('mqtt', config.tls, station.baseDir);
  const broker = await Aedes.createBroker({ drainTimeout: DRAIN_MS, connectTimeout: CONNECT_MS });
  const publish = (topic: string, payload: string, options: PublishOptions): Promise<unknown> =>
    new Promise((resolve) =>
      broker.publish({ cmd: 'publish', dup: false, topic, payload, ...options }, resolve),
    );
  const bridge = new Bridge(
    station,
    { isReady: () => !broker.closed, publish: (...message) => void publish(...message) },
    config.periodS,
  );
  const rules = new BrokerRules(broker, access, bridge, log);
  const stopRevoking = every(clock, 1000, () => rules.dropRevoked());

  const strangers = new SocketPool(LIMITS.connections);
  const serve = (socket: Socket): void => {
    broker.handle(socket);
    const fits = packetSizeGuard(LIMITS.mqttPacketBytes);
    socket.on('data', (chunk: Buffer) => {
      if (fits(chunk)) return;
      log.warn(
        { address: socket.remoteAddress },
        'dropped an MQTT client: its packet is too large',
      );
      socket.destroy();
    });
  };
  const server = tls
    ? createTlsServer({ ...SOCKET_OPTIONS, ...tls, handshakeTimeout: CONNECT_MS }, serve)
    : createServer(SOCKET_OPTIONS, serve);
  server.on('connection', (socket: Socket) => strangers.add(socket));
  broker.on('clientReady', (client) => strangers.release(client.conn as Socket));

  let hasAdvised = false;
  broker.on('connectionError', (_, error) => {
    if (hasAdvised || !/protocol version/i.test(error.message)) return;
    hasAdvised = true;
    log.warn({}, NO_MQTT_5);
  });

  const close = async (): Promise<void> => {
    bridge.close();
    stopRevoking();
    const farewell = publish(bridge.topic('status'), 'offline', { retain: true, qos: 1 });
    await within(clock, FAREWELL_MS, farewell);
    const closed = closeServer(server);
    strangers.destroyAll();
    await new Promise<void>((resolve) => broker.close(resolve));
    await closed;
  };
  try {
    bridge.announceOnline();
    const port = await listen(server, 'the embedded MQTT broker (mqtt.port)', config);
    for (const emitter of [server, broker] as NodeJS.EventEmitter[]) {
      emitter.on('error', (error) => log.error({}, `mqtt: ${messageOf(error)}`));
    }
    return { url: localUrl(tls ? 'mqtts' : 'mqtt', config.host, port), close };
  } catch (error) {
    await close();
    throw error;
  }
}
