import { z } from 'zod';
import { connectToBroker, whyNotConnected } from '../../api/mqtt/connect.js';
import { NAMED_TOPICS, PART_TOPICS, stationTopic } from '../../api/mqtt/topics.js';
import type { BrokerLogin } from '../../api/secrets.js';
import type { Json } from '../../api/types.js';
import { type Clock, sleep } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { formatTable } from '../output.js';
import { formatValue, phaseText } from './render.js';

/** MQTT does not mark the last retained message, so this much silence is taken as the end. */
const QUIET_MS = 500;
const LONGEST_MS = 10_000;

type Part = Record<string, Json | undefined>;

const alarmSchema = z.looseObject({
  id: z.string(),
  severity: z.string(),
  active: z.boolean(),
  acknowledged: z.boolean(),
  message: z.string(),
});

export interface FleetStation extends Record<keyof typeof PART_TOPICS, Record<string, Part>> {
  readonly id: string;
  status: 'online' | 'offline' | 'unknown';
  /**
   * The time of its newest message. If the station is not online, the other fields date from then.
   */
  time: string | null;
  readonly alarms: z.output<typeof alarmSchema>[];
}

function parsePart(payload: string): Part | undefined {
  try {
    const value: unknown = JSON.parse(payload);
    return typeof value === 'object' && value !== null ? (value as Part) : undefined;
  } catch {
    return undefined;
  }
}

/** Stations from payloads by topic. Anyone may have published there, so what does not fit is left out. */
export function stationsOf(messages: ReadonlyMap<string, string>): FleetStation[] {
  const stations = new Map<string, FleetStation>();
  for (const topic of [...messages.keys()].sort()) {
    const [, id = '', kind, name = ''] = topic.split('/');
    const payload = messages.get(topic) ?? '';
    const part = parsePart(payload);
    const status = kind === 'status' && (payload === 'online' || payload === 'offline') && payload;
    if (!status && !part) continue;
    const station = stations.get(id) ?? {
      id,
      status: 'unknown',
      time: null,
      antennas: {},
      devices: {},
      chains: {},
      services: {},
      alarms: [],
    };
    stations.set(id, station);
    if (status) station.status = status;
    if (!part) continue;
    if (typeof part.time === 'string' && part.time > (station.time ?? '')) station.time = part.time;
    const alarm = kind === 'alarm' ? alarmSchema.safeParse(part).data : undefined;
    if (alarm && (alarm.active || !alarm.acknowledged)) station.alarms.push(alarm);
    for (const [group, level] of Object.entries(PART_TOPICS)) {
      if (level === kind && name !== '__proto__')
        station[group as keyof typeof PART_TOPICS][name] = part;
    }
  }
  return [...stations.values()];
}

export async function surveyFleet(login: BrokerLogin, clock: Clock): Promise<FleetStation[]> {
  const messages = new Map<string, string>();
  try {
    const client = await connectToBroker(login);
    client.on('message', (topic, payload) => messages.set(topic, payload.toString()));
    try {
      await client.subscribeAsync(
        ['status', 'station', ...NAMED_TOPICS].map((topic) => stationTopic('+', topic)),
      );
      for (
        let count = -1, waitedMs = 0;
        count < messages.size && waitedMs < LONGEST_MS;
        waitedMs += QUIET_MS
      ) {
        count = messages.size;
        await sleep(clock, QUIET_MS);
      }
      if (!client.connected) throw new Error('the connection was lost');
    } finally {
      client.end(true);
    }
  } catch (error) {
    throw new BoresightError(
      'offline',
      `cannot read the broker at ${login.url}: ${whyNotConnected(error)}`,
    );
  }
  return stationsOf(messages);
}

function summaryRow({
  id,
  status,
  time,
  antennas,
  devices,
  chains,
  alarms,
}: FleetStation): string[] {
  const row = [id, status, time?.replace(/\.\d+Z$/, 'Z') ?? '-'];
  if (status !== 'online') return row;
  const doing = Object.entries(antennas).map(([name, antenna]) =>
    [name, antenna.phase && phaseText(antenna), antenna.target]
      .filter(Boolean)
      .map(formatValue)
      .join(' '),
  );
  const share = (parts: Record<string, Part>, key: string): string =>
    `${Object.values(parts).filter((part) => part[key] === true).length}/${Object.keys(parts).length}`;
  const active = alarms.filter((alarm) => alarm.active).length;
  return [
    ...row,
    String(active),
    share(devices, 'online'),
    share(chains, 'transmitting'),
    doing.join('; '),
  ];
}

export function renderFleet(stations: readonly FleetStation[]): string {
  if (stations.length === 0) return 'No station has published to this broker.';
  const heading = ['STATION', 'STATUS', 'LAST HEARD', 'ALARMS', 'DEVICES UP', 'ON AIR', 'ANTENNAS'];
  const alarms = stations.flatMap(({ id, status, alarms }) =>
    alarms
      .filter(({ active }) => active)
      .map((alarm) => [
        status === 'online' ? id : `${id} (when last heard)`,
        alarm.id,
        alarm.severity,
        alarm.message,
      ]),
  );
  const summary = formatTable([heading, ...stations.map(summaryRow)]);
  if (alarms.length === 0) return summary;
  return `${summary}\n\n${formatTable([['STATION', 'ALARM', 'SEVERITY', 'MESSAGE'], ...alarms])}`;
}
