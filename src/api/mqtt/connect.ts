import { connect, type IClientOptions, type MqttClient } from 'mqtt';
import { systemCodeOf } from '../../core/errors.js';
import { LIMITS } from '../limits.js';
import type { BrokerLogin } from '../secrets.js';

const CONNECT_MS = 8000;
const KEEP_ALIVE_S = 10;
/** A broker's refusal of the protocol version, as MQTT 3.1.1 and MQTT 5 say it. */
const WRONG_VERSION: unknown[] = [1, 0x84];

function attempt({ url, ...login }: BrokerLogin, options: IClientOptions): Promise<MqttClient> {
  // The library's own reconnection would deliver what it had queued, however old.
  const client = connect(url, {
    ...login,
    ...options,
    reconnectPeriod: 0,
    queueQoSZero: false,
    connectTimeout: CONNECT_MS,
    keepalive: KEEP_ALIVE_S,
    properties: { maximumPacketSize: LIMITS.mqttPacketBytes },
  });
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      client.end(true);
      reject(error);
    };
    client.on('error', fail);
    client.once('close', () => fail(new Error('it closed the connection')));
    client.once('connect', () => resolve(client));
  });
}

/** One connection, which ends at its first error: MQTT 5 where the broker has it, else 3.1.1. */
export async function connectToBroker(
  login: BrokerLogin,
  options: IClientOptions = {},
): Promise<MqttClient> {
  try {
    return await attempt(login, { ...options, protocolVersion: 5 });
  } catch (error) {
    if (!WRONG_VERSION.includes(systemCodeOf(error))) throw error;
    return attempt(login, { ...options, protocolVersion: 4 });
  }
}

export function whyNotConnected(error: unknown): string {
  const code = systemCodeOf(error);
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  return (error as Error).message || String(code);
}
