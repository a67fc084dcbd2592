import { type Cancel, every, isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { outsideTick } from '../../core/slack.js';
import { forEachInSlices } from '../../core/slices.js';
import { ownerOf, type Point, type PointTree } from '../../station/points.js';
import type { AlarmView, CommandResult, Source } from '../../station/types.js';
import type { Station } from '../../assembly/types.js';
import { refusal, submitBytes } from '../wire.js';
import * as homeAssistant from './home-assistant.js'; // deferred
import { PART_TOPICS, stationTopic, topicLevel } from './topics.js';

/** Everything is sent again this often, so that `time` shows a quiet station to be alive. */
const REFRESH_MS = 60_000;
const MESSAGES_A_TURN = 25;
const GROUPS = ['station', 'platform', ...Object.keys(PART_TOPICS)];

export interface PublishOptions {
  readonly retain: boolean;
  readonly qos: 0 | 1;
}

export interface Publisher {
  /** False while the broker is away or not keeping up. Nothing is queued for it. */
  isReady(): boolean;
  publish(topic: string, payload: string, options: PublishOptions): void;
}

function refuseRetained(command: unknown): Promise<CommandResult> {
  const { id } = (command ?? {}) as { id?: unknown };
  const message = 'a retained command is never carried out; publish it without the retain flag';
  return Promise.resolve({
    ...((typeof id === 'string' || typeof id === 'number') && { id }),
    ...refusal(new BoresightError('expired', message)),
  });
}

/** The station as topics, the same on either kind of broker. */
export class Bridge {
  private readonly changed = new Set<Point>();
  private readonly changedAlarms = new Set<string>();
  /**
   * Includes alarms that are no longer listed, because their retained topics must show that they
   * cleared.
   */
  private readonly alarms = new Map<string, AlarmView>();
  private readonly retained = new Set<string>();
  private refreshAtMs = -Infinity;
  /** The newest state of each topic that is still to be sent; `null` removes the topic. */
  private readonly outbox = new Map<string, object | null>();
  private sending = false;
  /** Home Assistant has been told of the present devices. */
  private isDescribed = false;
  private discovered = new Map<string, object | null>();
  private readonly cancels: Cancel[];

  constructor(
    private readonly station: Station,
    private readonly publisher: Publisher,
    periodS: number,
  ) {
    for (const alarm of station.alarms.list()) this.alarms.set(alarm.id, alarm);
    this.cancels = [
      station.points.onChange((point) => this.changed.add(point)),
      station.points.onLayout(() => {
        this.forgetWhatHasGone();
        this.isDescribed = false;
      }),
      station.alarms.onChange((alarm) => {
        this.alarms.set(alarm.id, alarm);
        this.changedAlarms.add(alarm.id);
      }),
      station.journal.onEntry((entry) => {
        if (entry.kind === 'event') this.announce(`event/${topicLevel(entry.type)}`, entry);
      }),
      every(station.clock, periodS * 1000, () => outsideTick(() => void this.flush())),
    ];
  }

  topic(name: string): string {
    return stationTopic(this.station.config.station.id, name);
  }

  /** Says `online` with the whole present state. */
  announceOnline(): void {
    this.refreshAtMs = -Infinity;
    this.isDescribed = false;
    this.collect();
    for (const message of this.outbox) this.send(message);
    this.publisher.publish(this.topic('status'), 'online', { retain: true, qos: 1 });
  }

  /** Removes a retained message that an earlier run left, such as an alarm that is long over. */
  removeIfStale(topic: string): void {
    if (!this.retained.has(topic)) this.publisher.publish(topic, '', { retain: true, qos: 0 });
  }

  async command(bytes: Uint8Array, retained: boolean, source: Source): Promise<void> {
    // An empty message is how a retained one is removed.
    if (bytes.length === 0) return;
    if (retained) this.station.log.warn({ source }, 'refused a retained MQTT command');
    const gate = retained ? { submit: refuseRetained } : this.station.gate;
    this.announce('result', await submitBytes(gate, bytes, source));
  }

  close(): void {
    for (const cancel of this.cancels) cancel();
    this.outbox.clear();
  }

  private announce(name: string, payload: object): void {
    if (!this.publisher.isReady()) return;
    this.publisher.publish(this.topic(name), JSON.stringify(payload), { retain: false, qos: 1 });
  }

  private async flush(): Promise<void> {
    this.collect();
    if (this.sending) return;
    this.sending = true;
    await forEachInSlices(this.outbox, (message) => this.send(message), MESSAGES_A_TURN);
    this.sending = false;
  }

  private send([topic, state]: [string, object | null]): void {
    if (!this.publisher.isReady()) return;
    this.outbox.delete(topic);
    this.publisher.publish(topic, state ? JSON.stringify(state) : '', { retain: true, qos: 0 });
  }

  private forgetWhatHasGone(): void {
    const { alarms, devices, points } = this.station;
    const remove = (topic: string): void => {
      if (this.retained.delete(topic)) this.outbox.set(topic, null);
    };
    const defined = new Set(alarms.ids());
    for (const id of this.alarms.keys()) {
      if (defined.has(id)) continue;
      this.alarms.delete(id);
      remove(this.topic(`alarm/${topicLevel(id)}`));
    }
    const prefix = this.topic(`${PART_TOPICS.devices}/`);
    const servicePrefix = this.topic(`${PART_TOPICS.services}/`);
    for (const topic of this.retained) {
      const service = topic.startsWith(servicePrefix) && topic.slice(servicePrefix.length);
      if (service && !points.get(`services.${service}.state`)) remove(topic);
      if (topic.startsWith(prefix) && !devices.has(topic.slice(prefix.length))) remove(topic);
    }
  }

  private collect(): void {
    if (!this.publisher.isReady()) return;
    const { clock, config, site, points } = this.station;
    const all = clock.monotonicMs() >= this.refreshAtMs;
    if (all) this.refreshAtMs = clock.monotonicMs() + REFRESH_MS;
    const time = isoTime(clock.utcMs());
    const keep = (name: string, part: object): void => {
      const topic = this.topic(name);
      this.retained.add(topic);
      this.outbox.set(topic, { ...part, time });
    };

    if (all || this.changed.size > 0) {
      const owners = new Set([...this.changed].map(({ name }) => ownerOf(name)));
      const state = points.tree(GROUPS) as Record<string, Record<string, PointTree> | undefined>;
      const hasChanged = (group: string): boolean =>
        all || [...owners].some((owner) => owner.startsWith(`${group}.`));
      if (hasChanged('station')) {
        const { latitudeDeg, longitudeDeg, altitudeM } = site;
        const place = { latitudeDeg, longitudeDeg, altitudeM };
        keep('station', { id: config.station.id, ...place, ...state.station });
      }
      if (state.platform && hasChanged('platform')) keep('platform', state.platform);
      for (const [group, kind] of Object.entries(PART_TOPICS)) {
        for (const [id, part] of Object.entries(state[group] ?? {})) {
          if (all || owners.has(`${group}.${id}`)) keep(`${kind}/${id}`, part);
        }
      }
    }
    for (const [id, alarm] of this.alarms) {
      if (all || this.changedAlarms.has(id)) keep(`alarm/${topicLevel(id)}`, alarm);
    }
    const discovery = config.mqtt && config.mqtt.homeAssistant;
    if (discovery && (all || this.changedAlarms.size > 0)) {
      keep('alarms', homeAssistant.alarmSummary(this.station.alarms.list()));
    }
    if (discovery && !this.isDescribed) {
      this.describe(homeAssistant.discoveryMessages(this.station, discovery));
    }
    this.changed.clear();
    this.changedAlarms.clear();
  }

  private describe(messages: Map<string, object | null>): void {
    for (const topic of this.discovered.keys()) this.outbox.set(topic, null);
    for (const [topic, payload] of messages) this.outbox.set(topic, payload);
    this.discovered = messages;
    this.isDescribed = true;
  }
}
