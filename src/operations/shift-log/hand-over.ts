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
  ['rules', 'state', when('disabled', 'The rule is disabled')],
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

const minuteText = (time: string): string => time.slice(0, 16).replace('T', ' ');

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
  const said = comment ? ` ${comment.by}, ${minuteText(comment.time)}: ${comment.text}` : '';
  return {
    subject: id,
    text: `${message} (${states.join(', ')}).${said}`,
    time: shelvedUntil ?? since,
  };
}

/** What the hand-over reads of the answer to the `bookings` query. */
type Booking = Record<'id' | 'antenna' | 'target' | 'from' | 'to' | 'status', string> &
  Record<'service' | 'owner' | 'note' | 'problem' | 'reason', string | null>;

function bookingItem(booking: Booking): Item {
  const { id, antenna, target, service, from, to, status, owner, note, problem, reason } = booking;
  const what = `${target} on ${antenna} until ${minuteText(to)}`;
  const facts = [`booking ${id}`, status, owner && `of ${owner}`].filter(Boolean).join(', ');
  const text = [`${what} (${facts})`, note, problem ?? reason].filter(Boolean).join('. ');
  return { subject: service ?? antenna, text, time: from };
}

/** The bookings, and each antenna's next pass if that comes from the config's schedule instead. */
async function booked(
  { queries, clock, antennas, points }: Context,
  hours: number,
): Promise<Item[]> {
  const [from, to] = [0, hours].map((aheadH) => isoTime(clock.utcMs() + aheadH * HOUR_MS));
  const answer = await queries.find(({ name }) => name === 'bookings')?.run({ from, to });
  const bookings = ((answer ?? []) as Booking[]).filter(({ status }) => status !== 'cancelled');
  const passes = antennas.all().flatMap(({ id }) => {
    const [time, target] = ['nextAos', 'nextTarget'].map(
      (key) => points.get(`antennas.${id}.${key}`)?.value,
    );
    if (typeof time !== 'string' || typeof target !== 'string' || time >= (to ?? '')) return [];
    const isListed = bookings.some(
      (other) => other.antenna === id && other.from <= time && time < other.to,
    );
    return isListed ? [] : [{ subject: id, text: `The next scheduled pass, of ${target}`, time }];
  });
  return [...bookings.map(bookingItem), ...passes].sort(
    (a, b) => Date.parse(a.time ?? '') - Date.parse(b.time ?? ''),
  );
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
