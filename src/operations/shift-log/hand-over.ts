import { isoTime } from '../../core/clock.js';
import type { Json } from '../../core/values.js';
import { HOUR_MS } from '../../sky/time.js';
import type { AlarmView } from '../../station/types.js';
import type { Context } from '../context.js';
import type { Note } from './notes.js';

/** `time` is when an alarm was raised, a shelf ends or a booking begins. */
export type Item = {
  readonly subject: string;
  readonly text: string;
  readonly time: string | null;
};

export type HandOver = {
  readonly station: string;
  readonly time: string;
  readonly hours: number;
  /** The pinned ones, then the recent ones; the newest first. */
  readonly notes: readonly Note[];
  readonly abnormal: readonly Item[];
  readonly shelved: readonly Item[];
  readonly held: readonly Item[];
  readonly running: readonly Item[];
  readonly booked: readonly Item[];
};

/** A point of an antenna, a chain or the like, and what to say of its value, if anything. */
type Sign = readonly [group: string, key: string, words: (value: Json) => string | false];

const text =
  (lead: string) =>
  (value: Json): string | false =>
    typeof value === 'string' && `${lead}${value}`;
const when =
  (wanted: Json, words: string) =>
  (value: Json): string | false =>
    value === wanted && words;

/** What the next shift should know, though no alarm may stand for it. */
const ABNORMAL: readonly Sign[] = [
  ['antennas', 'doubt', text('The pointing is in doubt: ')],
  ['chains', 'failover', text('')],
  ['chains', 'powerControl.state', when('off', 'Power control is off')],
  ['antennas', 'scheduleState', when('paused', 'The schedule is paused')],
  ['rules', 'enabled', when(false, 'The rule is disabled')],
];
const HELD: readonly Sign[] = [
  ['antennas', 'holdReason', text('')],
  ['antennas', 'holder', text('In control: ')],
];
const RUNNING: readonly Sign[] = [
  ['services', 'onAir', when(true, 'The service is on the air')],
  ['chains', 'transmitting', when(true, 'Transmitting')],
  ['antennas', 'target', text('Tracking ')],
];

function itemsOf({ points }: Context, signs: readonly Sign[]): Item[] {
  return signs.flatMap(([group, key, words]) =>
    Object.keys(points.tree([group])[group] ?? {}).flatMap((subject) => {
      const said = words(points.get(`${group}.${subject}.${key}`)?.value ?? null);
      return said === false ? [] : [{ subject, text: said, time: null }];
    }),
  );
}

function alarmItem(alarm: AlarmView, notes: readonly Note[]): Item {
  const { id, severity, active, acknowledged, message, since, shelvedUntil } = alarm;
  const states = [
    severity,
    active ? 'active' : 'cleared',
    ...(acknowledged ? [] : ['not acknowledged']),
  ];
  const comment = notes.findLast(({ about }) => about === id);
  const said = comment
    ? ` ${comment.by}, ${comment.time.slice(0, 16).replace('T', ' ')}: ${comment.text}`
    : '';
  return {
    subject: id,
    text: `${message} (${states.join(', ')}).${said}`,
    time: shelvedUntil ?? since,
  };
}

async function booked(context: Context, hours: number): Promise<Item[]> {
  void context;
  void hours;
  return [];
}

export async function handOverOf(
  context: Context,
  notes: readonly Note[],
  hours: number,
): Promise<HandOver> {
  const utcMs = context.clock.utcMs();
  const alarms = context.alarms.list();
  const alarmItems = (shelved: boolean): Item[] =>
    alarms
      .filter(({ shelvedUntil }) => (shelvedUntil !== null) === shelved)
      .map((alarm) => alarmItem(alarm, notes));
  const newestFirst = notes.toReversed();
  const isRecent = ({ time }: Note): boolean => Date.parse(time) >= utcMs - hours * HOUR_MS;
  return {
    station: context.config.station.id,
    time: isoTime(utcMs),
    hours,
    notes: [
      ...newestFirst.filter(({ pinned }) => pinned),
      ...newestFirst.filter((note) => !note.pinned && isRecent(note)),
    ],
    abnormal: [...alarmItems(false), ...itemsOf(context, ABNORMAL)],
    shelved: alarmItems(true),
    held: itemsOf(context, HELD),
    running: itemsOf(context, RUNNING),
    booked: await booked(context, hours),
  };
}
