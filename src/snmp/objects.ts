import type { Json } from '../core/values.js';
import type { AlarmView, StationContext } from '../station/types.js';

/** How a value of ours is written in SNMP. A factor turns a number into a whole one. */
export type Syntax =
  'text' | 'truth' | 'severity' | 'count' | { readonly factor: number; readonly units: string };

export type Watched = Pick<StationContext, 'points' | 'alarms' | 'devices'> & {
  readonly config: {
    readonly station: { readonly id: string };
    readonly antennas: object;
    readonly chains: object;
  };
};

/** The texts that name a row, and its value in each column by that column's `key`. */
export interface Row {
  readonly index: readonly string[];
  value(key: string): Json | undefined;
}

/** A column's OID ends in its place here, so a new one goes at the end of its list. */
export type Column = readonly [name: string, key: string, syntax: Syntax, description: string];

export interface Group {
  readonly name: string;
  readonly description: string;
  /** The name and the greatest length of each text of the index. Scalars have none. */
  readonly index: readonly (readonly [name: string, length: number])[];
  readonly columns: readonly Column[];
  rows(station: Watched): Row[];
}

export const SEVERITY_CODES = { none: 1, warning: 2, minor: 3, major: 4, critical: 5 } as const;

const angle = { factor: 10_000, units: '0.0001 degrees' };
const hundredths = (unit: string): Syntax => ({ factor: 100, units: `0.01 ${unit}` });

const pointRows = ({ points }: Watched, section: string, ids: string[]): Row[] =>
  ids.map((id) => ({
    index: [id],
    value: (key) => (key === 'id' ? id : points.get(`${section}.${id}.${key}`)?.value),
  }));

const plainRow = (index: string[], values: object): Row => ({
  index,
  value: (key) => (values as Record<string, Json>)[key],
});

export const alarmRow = (alarm: AlarmView): Row =>
  plainRow([alarm.id], { ...alarm, shelved: alarm.shelvedUntil !== null });

export const STATION: Group = {
  name: 'Station',
  description: 'The station as a whole.',
  index: [],
  columns: [
    ['Name', 'id', 'text', "The station's id."],
    ['ActiveAlarms', 'count', 'count', 'How many alarms are active and not shelved.'],
    ['WorstSeverity', 'worst', 'severity', 'The severity of the worst of those alarms.'],
  ],
  rows({ config, alarms }) {
    const active = alarms.list().filter((alarm) => alarm.active && alarm.shelvedUntil === null);
    const worst = active[0]?.severity ?? 'none';
    return [plainRow([], { id: config.station.id, count: active.length, worst })];
  },
};

const ANTENNAS: Group = {
  name: 'Antenna',
  description: 'The antennas.',
  index: [['Id', 64]],
  columns: [
    ['Name', 'id', 'text', "The antenna's id."],
    ['Mode', 'mode', 'text', 'Its mode, such as manual, program or step.'],
    ['Phase', 'phase', 'text', 'Its phase, such as idle, tracking or fault.'],
    ['State', 'state', 'text', 'Its state, such as auto.locked.'],
    ['Target', 'target', 'text', 'The target that it has been told to track.'],
    ['Azimuth', 'azDeg', angle, 'Its azimuth, clockwise from true north.'],
    ['Elevation', 'elDeg', angle, 'Its elevation.'],
    ['Level', 'levelDbm', hundredths('dBm'), 'The level of the beacon.'],
    ['Locked', 'locked', 'truth', 'Whether it is locked on the beacon.'],
    ['Fault', 'fault', 'text', 'Its latched fault. Absent when there is none.'],
  ],
  rows: (station) => pointRows(station, 'antennas', Object.keys(station.config.antennas)),
};

const CHAINS: Group = {
  name: 'Chain',
  description: 'The transmit chains.',
  index: [['Id', 64]],
  columns: [
    ['Name', 'id', 'text', "The chain's id."],
    ['Antenna', 'antenna', 'text', 'The antenna that it feeds.'],
    ['State', 'state', 'text', 'Its state, such as requested.radiating.'],
    ['Requested', 'requested', 'truth', 'Whether a carrier is asked for.'],
    ['Transmitting', 'transmitting', 'truth', 'Whether it transmits.'],
    ['Inhibits', 'inhibits', 'text', 'The interlocks that hold it off, with commas between.'],
    ['Amplifier', 'amplifier', 'text', 'The amplifier that is in the path.'],
    ['Frequency', 'frequencyMHz', { factor: 1000, units: 'kHz' }, 'The frequency on the air.'],
    ['Eirp', 'eirpDbw', hundredths('dBW'), 'Its EIRP.'],
  ],
  rows: (station) => pointRows(station, 'chains', Object.keys(station.config.chains)),
};

const DEVICES: Group = {
  name: 'Device',
  description: 'The devices.',
  index: [['Id', 64]],
  columns: [
    ['Name', 'id', 'text', "The device's id."],
    ['Driver', 'driver', 'text', 'Its driver.'],
    ['Online', 'online', 'truth', 'Whether it answers.'],
    ['Problem', 'problem', 'text', 'Why it is offline. Absent while it is online.'],
  ],
  rows(station) {
    const ids = station.devices.all().map(({ id }) => id);
    return pointRows(station, 'devices', ids);
  },
};

export const ALARMS: Group = {
  name: 'Alarm',
  description: 'The alarms that are active, or cleared and not yet acknowledged.',
  index: [['Id', 104]],
  columns: [
    ['Name', 'id', 'text', "The alarm's id, such as dish.beacon-lost."],
    ['Severity', 'severity', 'severity', 'Its severity.'],
    ['Message', 'message', 'text', 'Its cause, in words.'],
    ['Active', 'active', 'truth', 'Whether its cause still lasts.'],
    ['Acknowledged', 'acknowledged', 'truth', 'Whether an operator has acknowledged it.'],
    ['Shelved', 'shelved', 'truth', 'Whether it is shelved.'],
    ['Since', 'since', 'text', 'When it was raised, as ISO 8601 in UTC.'],
    ['Action', 'action', 'text', 'What the operator should do.'],
  ],
  rows: ({ alarms }) => alarms.list().map(alarmRow),
};

const READINGS: Group = {
  name: 'Reading',
  description: 'The points of each device.',
  index: [
    ['Device', 64],
    ['Point', 40],
  ],
  columns: [
    ['Name', 'name', 'text', 'The device and the point, such as ups.chargePct.'],
    ['Text', 'value', 'text', 'Its value as text.'],
    ['Number', 'value', { factor: 1000, units: '0.001' }, 'Its value, if that is a number.'],
    ['Unit', 'unit', 'text', 'The unit of its value.'],
  ],
  rows: ({ devices }) =>
    devices.all().flatMap(({ id, points, values }) =>
      Object.entries(points).map(([point, { unit }]) => ({
        index: [id, point],
        value: (key) =>
          key === 'value' ? values[point] : key === 'unit' ? unit : `${id}.${point}`,
      })),
    ),
};

/** Both the agent and its MIB are made from this. A group's OID ends in its place here. */
export const GROUPS: readonly Group[] = [STATION, ANTENNAS, CHAINS, DEVICES, ALARMS, READINGS];

/** Each is under `root.0`, by its place here. */
export const NOTIFICATIONS = ['Raised', 'Cleared'] as const;
/** The columns of the alarm that a notification carries, after the station's name. */
export const NOTIFIED_COLUMNS = ALARMS.columns.slice(0, 3);

export const rootOf = (enterprise: number | string): string => `1.3.6.1.4.1.${enterprise}`;

export function columnOid(root: string, group: Group, column: Column): string {
  const place = group.index.length + group.columns.indexOf(column) + 1;
  const entry = group.index.length > 0 ? '.1' : '';
  return `${root}.1.${GROUPS.indexOf(group) + 1}${entry}.${place}`;
}
