// Home Assistant's MQTT discovery: one retained message describes each entity.
import type { HomeAssistantConfig } from '../../assembly/config/services.js';
import type { Station } from '../../assembly/types.js';
import type { AlarmView } from '../../station/types.js';
import { stationTopic } from './topics.js';

/** Home Assistant refuses a longer state. */
const LONGEST_STATE = 255;

interface Entity {
  readonly platform: 'sensor' | 'binary_sensor' | 'button';
  /** Unique within the station. */
  readonly key: readonly string[];
  readonly name: string;
  readonly settings: object;
}

/** The payload of the `alarms` topic. */
export function alarmSummary(alarms: readonly AlarmView[]): object {
  const active = alarms.filter((alarm) => alarm.active && alarm.shelvedUntil === null);
  return { active: active.length, worst: active[0]?.message.slice(0, LONGEST_STATE) ?? null };
}

function entitiesOf({ config, antennas, devices }: Station): Entity[] {
  const topic = (name: string): string => stationTopic(config.station.id, name);
  // A null renders as `None`, which Home Assistant shows as unknown.
  const sensor = (part: string, point: string, name: string, more = {}): Entity => ({
    platform: 'sensor',
    key: [...part.split('/'), point],
    name,
    settings: { state_topic: topic(part), value_template: `{{ value_json.${point} }}`, ...more },
  });
  const flag = (part: string, point: string, name: string, more = {}): Entity => ({
    ...sensor(part, point, name, { payload_on: 'True', payload_off: 'False', ...more }),
    platform: 'binary_sensor',
  });
  const button = (name: string, command: Record<string, string | boolean>): Entity => ({
    platform: 'button',
    key: Object.values(command).map(String),
    name,
    settings: { command_topic: topic('command'), payload_press: JSON.stringify(command) },
  });
  const measured = (unit: string): object => ({
    unit_of_measurement: unit,
    state_class: 'measurement',
    suggested_display_precision: 1,
  });

  const entities = [
    sensor('alarms', 'active', 'Active alarms', { state_class: 'measurement' }),
    sensor('alarms', 'worst', 'Worst alarm'),
    button('Emergency stop', { type: 'emergency-stop' }),
  ];
  for (const { id, receiver, driven } of antennas.all()) {
    const part = `antenna/${id}`;
    entities.push(
      sensor(part, 'azDeg', `${id} azimuth`, measured('°')),
      sensor(part, 'elDeg', `${id} elevation`, measured('°')),
      sensor(part, 'phase', `${id} phase`),
      sensor(part, 'target', `${id} target`),
      flag(part, 'moving', `${id} moving`, { device_class: 'moving' }),
    );
    if (receiver) {
      entities.push(
        sensor(part, 'levelDbm', `${id} level`, {
          ...measured('dBm'),
          device_class: 'signal_strength',
        }),
        flag(part, 'locked', `${id} locked`),
      );
    }
    if (driven) {
      entities.push(
        sensor(part, 'nextAos', `${id} next pass`, { device_class: 'timestamp' }),
        button(`Stop ${id}`, { type: 'stop', antenna: id }),
        button(`Stow ${id}`, { type: 'stow', antenna: id }),
      );
    }
  }
  for (const id of Object.keys(config.chains)) {
    entities.push(
      flag(`chain/${id}`, 'transmitting', `${id} transmitting`, { device_class: 'running' }),
      button(`Mute ${id}`, { type: 'transmit', chain: id, on: false }),
    );
  }
  for (const { id } of devices.all()) {
    const settings = { device_class: 'connectivity', entity_category: 'diagnostic' };
    entities.push(flag(`device/${id}`, 'online', id, settings));
  }
  return entities;
}

/** By topic. `null` removes a button that an earlier config allowed. */
export function discoveryMessages(
  station: Station,
  { prefix, commands }: HomeAssistantConfig,
): Map<string, object | null> {
  const { id } = station.config.station;
  const node = `boresight_${id}`;
  const device = { identifiers: [node], name: `Boresight ${id}`, model: 'Earth station' };
  const messages = new Map<string, object | null>();
  for (const { platform, key, name, settings } of entitiesOf(station)) {
    const payload = {
      name,
      unique_id: ['boresight', id, ...key].join('.'),
      availability_topic: stationTopic(id, 'status'),
      device,
      ...settings,
    };
    const isOffered = platform !== 'button' || commands;
    messages.set(
      `${prefix}/${platform}/${node}/${key.join('_')}/config`,
      isOffered ? payload : null,
    );
  }
  return messages;
}
