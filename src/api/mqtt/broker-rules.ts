import type { Socket } from 'node:net';
import type { Aedes, AuthenticateError, Client, PublishPacket } from 'aedes';
import { messageOf } from '../../core/errors.js';
import type { Logger } from '../../core/log.js';
import { type Access, type Caller, sourceOf } from '../access/access.js';
import { LIMITS } from '../limits.js';
import type { Bridge } from './bridge.js';

const CONNACK = { unavailable: 3, notAuthorised: 5 };

const rejection = (message: string, returnCode: number): AuthenticateError =>
  Object.assign(new Error(message), { returnCode });

/** What clients of the embedded broker may do. */
export class BrokerRules {
  private readonly callers = new Map<Client, Caller>();
  private readonly retainedByClients = new Set<string>();

  constructor(
    broker: Aedes,
    private readonly access: Access,
    private readonly bridge: Bridge,
    log: Logger,
  ) {
    broker.preConnect = (_, packet, done) => {
      // A persistent session would pile up messages for a client that may never return.
      packet.clean = true;
      done(null, true);
    };
    broker.authenticate = (client, name, password, done) => {
      void this.admit(client, name, password?.toString()).then((error) => done(error, !error));
    };
    broker.authorizeSubscribe = (client, subscription, done) => {
      const { subscriptions } = client as Client & { subscriptions: object };
      // The broker's own topics tell who is connected and to what.
      const refused =
        subscription.topic.startsWith('$') ||
        Object.keys(subscriptions).length >= LIMITS.mqttSubscriptions;
      done(null, refused ? null : subscription);
    };
    broker.authorizePublish = (client, packet, done) => {
      const objection = this.receive(client, packet);
      if (objection === null) return done(null);
      log.warn({ topic: packet.topic.slice(0, 200) }, `dropped an MQTT client: ${objection}`);
      done(new Error(objection));
    };
  }

  dropRevoked(): void {
    for (const [client, caller] of this.callers) if (!caller.isCurrent()) client.close();
  }

  private async admit(
    client: Client,
    name?: string,
    secret?: string,
  ): Promise<AuthenticateError | null> {
    const socket = client.conn as Socket;
    try {
      const caller = await this.access.identify({
        address: socket.remoteAddress ?? '',
        name,
        secret,
      });
      if (socket.destroyed || this.callers.size >= LIMITS.mqttClients) {
        return rejection('too many clients', CONNACK.unavailable);
      }
      // MQTT disconnects a client when another connects with its id. One user must not do that to
      // another.
      client.id = `${caller.name}/${client.id}`;
      this.callers.set(client, caller);
      socket.once('close', () => this.callers.delete(client));
      return null;
    } catch (error) {
      return rejection(messageOf(error), CONNACK.notAuthorised);
    }
  }

  /**
   * Acts on a command at once, so that no slow subscriber can delay it. Returns an error if the
   * publication is not allowed.
   */
  private receive(client: Client | null, packet: PublishPacket): string | null {
    const caller = client && this.callers.get(client);
    if (!caller?.isCurrent()) return 'its credentials have ended';
    if (Buffer.byteLength(packet.topic) > 512) return 'its topic is too long';
    if (packet.topic === this.bridge.topic('command')) {
      if (client?.closed) return 'a last will cannot be a command';
      void this.bridge.command(
        Buffer.from(packet.payload),
        packet.retain,
        sourceOf('mqtt', caller),
      );
      packet.retain = false;
      return null;
    }
    if (packet.topic.startsWith(this.bridge.topic('')) || packet.topic.startsWith('$')) {
      return 'only the station publishes on this topic';
    }
    if (caller.role === 'viewer') return 'a viewer may not publish';
    return packet.retain ? this.retain(packet) : null;
  }

  private retain({ topic, payload }: PublishPacket): string | null {
    const topics = this.retainedByClients;
    if (payload.length === 0) {
      topics.delete(topic);
      return null;
    }
    const isFull = !topics.has(topic) && topics.size >= LIMITS.mqttRetainedTopics;
    if (isFull || payload.length > LIMITS.commandBytes) return 'it retains too much';
    topics.add(topic);
    return null;
  }
}
