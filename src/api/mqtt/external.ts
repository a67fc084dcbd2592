import type { Socket } from 'node:net';
import type { MqttClient } from 'mqtt';
import { within } from '../../core/clock.js';
import { isLoopback } from '../../core/listener.js';
import type { ExternalBrokerConfig } from '../../assembly/config/services.js';
import type { Alarm, Source } from '../../station/types.js';
import type { Station } from '../../assembly/types.js';
import type { Access } from '../access/access.js';
import { LIMITS } from '../limits.js';
import type { Service } from '../listen.js';
import { type BrokerLogin, readBrokerLogin } from '../secrets.js';
import { Bridge, type Publisher, type PublishOptions } from './bridge.js';
import { connectToBroker, whyNotConnected } from './connect.js';
import { NAMED_TOPICS } from './topics.js';

const RETRY_MS = { first: 500, longest: 4000 };
const FAREWELL_MS = 1000;
const STATUS = { retain: true, qos: 1 } as const;

const ignore = (): void => undefined;

/** Keeps the station joined to an external broker. Losing it is an alarm and nothing more. */
class BrokerClient implements Service, Publisher {
  readonly url: string;
  private readonly login: BrokerLogin;
  private readonly bridge: Bridge;
  private readonly alarm: Alarm;
  private client: MqttClient | undefined;
  private retryMs = RETRY_MS.first;
  private retryTimer: unknown;
  private closed = false;

  constructor(
    private readonly station: Station,
    private readonly access: Access,
    private readonly config: ExternalBrokerConfig,
  ) {
    this.login = readBrokerLogin(config, station.baseDir);
    this.url = this.login.url;
    this.alarm = station.alarms.define({
      id: 'station.broker-offline',
      severity: 'minor',
      action:
        'Check the broker, the network, the credentials, and that no other station has this id.',
    });
    this.bridge = new Bridge(station, this, config.periodS);
    void this.connect();
  }

  isReady(): boolean {
    return (
      this.client?.connected === true && this.client.stream.writableLength < LIMITS.unsentBytes
    );
  }

  publish(topic: string, payload: string, options: PublishOptions): void {
    this.client?.publish(topic, payload, options, ignore);
  }

  async close(): Promise<void> {
    const { client, station } = this;
    this.closed = true;
    this.bridge.close();
    station.clock.clearTimeout(this.retryTimer);
    if (!client) return;
    const farewell = client
      .publishAsync(this.bridge.topic('status'), 'offline', STATUS)
      .then(() => client.endAsync());
    await within(station.clock, FAREWELL_MS, farewell.catch(ignore));
    client.stream.destroy();
  }

  /** The broker does not say who published, so all who may publish there are one source. */
  private source(): Source {
    const local =
      this.access.isOpen && isLoopback(new URL(this.url).hostname.replace(/[[\]]/g, ''));
    return {
      channel: 'mqtt',
      name: 'mqtt',
      role: this.config.role ?? (local ? 'engineer' : 'operator'),
    };
  }

  private async connect(): Promise<void> {
    let client: MqttClient;
    try {
      client = await connectToBroker(this.login, {
        // With a fixed client id, the broker closes a crashed run's session and sends its last will
        // before we say "online".
        clientId: `boresight-${this.station.config.station.id}`,
        will: { topic: this.bridge.topic('status'), payload: 'offline', ...STATUS },
      });
    } catch (error) {
      return this.retry(whyNotConnected(error));
    }
    if (this.closed) client.end(true);
    else this.adopt(client);
  }

  private retry(why: string): void {
    this.client = undefined;
    if (this.closed) return;
    this.alarm.set(`No connection to the MQTT broker at ${this.url}: ${why}`);
    this.retryTimer = this.station.clock.setTimeout(() => void this.connect(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, RETRY_MS.longest);
  }

  private adopt(client: MqttClient): void {
    const { bridge } = this;
    const commands = bridge.topic('command');
    const ours = NAMED_TOPICS.map((filter) => bridge.topic(filter));
    this.client = client;
    this.retryMs = RETRY_MS.first;
    this.alarm.set(null);
    (client.stream as Partial<Socket>).setNoDelay?.(true);
    client.once('close', () => this.retry('the connection was lost'));
    client.on('message', (topic, payload, { retain }) => {
      if (topic === commands) void bridge.command(payload, retain, this.source());
      else if (retain && payload.length > 0) bridge.removeIfStale(topic);
    });
    // Without retain-as-published, a command retained while we listen arrives as a plain one.
    client.subscribe(commands, { qos: 1, rap: true }, (error) => {
      if (!client.connected) return;
      if (error) this.station.log.warn({}, `the broker does not let us subscribe to ${commands}`);
      bridge.announceOnline();
      client.subscribe(ours, () => client.unsubscribe(ours, ignore));
    });
  }
}

export const joinBroker = (
  station: Station,
  access: Access,
  config: ExternalBrokerConfig,
): Service => new BrokerClient(station, access, config);
