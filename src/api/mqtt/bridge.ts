import { type Cancel, every, isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import type { Point } from '../../station/points.js';
import type { AlarmView, CommandResult, Source } from '../../station/types.js';
import type { Station } from '../../assembly/types.js';
import { refusal, submitBytes } from '../wire.js';
import { PART_TOPICS, stationTopic, topicLevel } from './topics.js';

/** Everything is sent again this often, so that `time` shows a quiet station to be alive. */
const REFRESH_MS = 60_000;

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
  private readonly cancels: Cancel[];

  constructor(
    private readonly station: Station,
    private readonly publisher: Publisher,
    periodS: number,
  ) {
    for (const alarm of station.alarms.list()) this.alarms.set(alarm.id, alarm);
    this.cancels = [
      station.points.onChange((point) => this.changed.add(point)),
      station.alarms.onChange((alarm) => {
        this.alarms.set(alarm.id, alarm);
        this.changedAlarms.add(alarm.id);
      }),
      station.journal.onEntry((entry) => {
        if (entry.kind === 'event') this.announce(`event/${topicLevel(entry.type)}`, entry);
      }),
      every(station.clock, periodS * 1000, () => this.flush()),
    ];
  }

  topic(name: string): string {
    return stationTopic(this.station.config.station.id, name);
  }

  /** Says `online` with the whole present state. */
  announceOnline(): void {
    this.refreshAtMs = -Infinity;
    this.flush();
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
  }

  private announce(name: string, payload: object): void {
    if (!this.publisher.isReady()) return;
    this.publisher.publish(this.topic(name), JSON.stringify(payload), { retain: false, qos: 1 });
  }

  private flush(): void {
    if (!this.publisher.isReady()) return;
    const { clock } = this.station;
    const all = clock.monotonicMs() >= this.refreshAtMs;
    if (all) this.refreshAtMs = clock.monotonicMs() + REFRESH_MS;
    const time = isoTime(clock.utcMs());
    const keep = (name: string, part: object): void => {
      const topic = this.topic(name);
      this.retained.add(topic);
      this.publisher.publish(topic, JSON.stringify({ ...part, time }), { retain: true, qos: 0 });
    };

    if (all || this.changed.size > 0) {
      const owners = new Set([...this.changed].map(({ name }) => name.split('.', 2).join('.')));
      const state = this.station.snapshot();
      if (all || [...owners].some((owner) => owner.startsWith('station.')))
        keep('station', state.station);
      for (const [group, kind] of Object.entries(PART_TOPICS)) {
        for (const [id, part] of Object.entries(state[group as keyof typeof PART_TOPICS])) {
          if (all || owners.has(`${group}.${id}`)) keep(`${kind}/${id}`, part);
        }
      }
    }
    for (const [id, alarm] of this.alarms) {
      if (all || this.changedAlarms.has(id)) keep(`alarm/${topicLevel(id)}`, alarm);
    }
    this.changed.clear();
    this.changedAlarms.clear();
  }
}
