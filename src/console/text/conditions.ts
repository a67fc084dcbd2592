/**
 * Sums up an antenna, a chain or a device as a word and a tone. Only `caution` and `bad` get
 * warning colours.
 */
import type { AlarmView, AntennaState, ChainState, DeviceState } from '../../api/types.js';
import { capital } from './format.js';

export type Tone = 'rest' | 'busy' | 'good' | 'on-air' | 'caution' | 'bad' | 'unknown';

export interface Condition {
  readonly tone: Tone;
  readonly word: string;
  readonly why?: string;
}

const UNKNOWN: Condition = { tone: 'unknown', word: 'Unknown' };

/** What the antenna is doing. Whether to believe its pointing is a matter of its basis. */
const ACTIVITIES: Readonly<Record<NonNullable<AntennaState['state']>, Condition>> = {
  'manual.idle': { tone: 'rest', word: 'Idle' },
  'manual.moving': { tone: 'busy', word: 'Slewing' },
  'manual.jogging': { tone: 'busy', word: 'Jogging' },
  'stow.moving': { tone: 'busy', word: 'Stowing' },
  'stow.stowed': { tone: 'rest', word: 'Stowed' },
  'program.waiting': { tone: 'rest', word: 'Waiting' },
  'program.slewing': { tone: 'busy', word: 'Slewing' },
  'program.following': { tone: 'good', word: 'Tracking' },
  'auto.waiting': { tone: 'rest', word: 'Waiting' },
  'auto.slewing': { tone: 'busy', word: 'Slewing' },
  'auto.acquiring': { tone: 'busy', word: 'Acquiring' },
  'auto.locked': { tone: 'good', word: 'Tracking' },
  'auto.coasting': { tone: 'caution', word: 'Coasting' },
  'auto.fallenBack': { tone: 'caution', word: 'Fallen back', why: 'Automatic tracking gave up' },
  fault: { tone: 'bad', word: 'Fault' },
};

const HOLDS: Readonly<Record<string, Condition>> = {
  'emergency-stop': { tone: 'bad', word: 'Emergency stop' },
  'lock-out': { tone: 'caution', word: 'Locked out' },
  'wind-stow': { tone: 'caution', word: 'Wind stow' },
  procedure: { tone: 'busy', word: 'Procedure' },
};

const whyOf = (text: string | null | undefined): string | undefined =>
  text ? capital(text) : undefined;

function activityOf({ state, hold, holdReason, fault, azDeg }: AntennaState): Condition {
  if (state === null) return UNKNOWN;
  const held = hold === null ? undefined : HOLDS[hold];
  if (fault !== null && hold !== 'emergency-stop') {
    return { tone: 'bad', word: 'Fault', why: whyOf(fault) };
  }
  if (held) return { ...held, why: whyOf(holdReason) };
  if (azDeg === null) {
    return { tone: 'bad', word: 'No position', why: 'The rotator gives no position' };
  }
  return ACTIVITIES[state];
}

export function antennaCondition(antenna: AntennaState): Condition {
  const activity = activityOf(antenna);
  if (antenna.basis !== 'doubted' || activity.tone === 'bad') return activity;
  // "Tracking" or "Idle" would read as all being well. The other words may stay.
  const reassures = activity.tone === 'good' || activity.tone === 'rest';
  return { ...activity, tone: 'caution', word: reassures ? 'In doubt' : activity.word };
}

const CARRIERS: Readonly<Record<NonNullable<ChainState['state']>, Condition>> = {
  undecided: { tone: 'busy', word: 'Starting up' },
  pending: { tone: 'busy', word: 'Turning on' },
  off: { tone: 'rest', word: 'RF off' },
  'requested.inhibited': { tone: 'caution', word: 'Inhibited' },
  'requested.starting': { tone: 'busy', word: 'Turning on' },
  'requested.radiating': { tone: 'busy', word: 'Turning on' },
  muting: { tone: 'busy', word: 'Muting' },
  lost: { tone: 'caution', word: 'Carrier lost' },
};

/** What the amplifier reports comes before what was asked of it. */
export function chainCondition(chain: ChainState): Condition {
  const { state, transmitting, reason, inhibits } = chain;
  if (state === null) return UNKNOWN;
  if (transmitting === null) return { tone: 'bad', word: 'RF unknown', why: whyOf(reason) };
  if (transmitting) return { tone: 'on-air', word: state === 'muting' ? 'Muting' : 'Radiating' };
  if (chain.requested || chain.lostCarrier === null)
    return { ...CARRIERS[state], why: whyOf(reason) };
  // The cause of the loss may be over, so this says how things are now.
  const why = inhibits?.length ? `Inhibited by ${inhibits.join(', ')}` : 'Nothing inhibits it now';
  return { ...CARRIERS[state], why };
}

export function deviceCondition({ online, problem, fault }: DeviceState): Condition {
  if (online === null) return UNKNOWN;
  if (!online) return { tone: 'bad', word: 'Offline', why: whyOf(problem) };
  // A device from a profile may give its fault as a flag or a code.
  if (fault)
    return {
      tone: 'bad',
      word: 'Fault',
      why: typeof fault === 'string' ? whyOf(fault) : undefined,
    };
  return { tone: 'good', word: 'Online' };
}

export const isShelved = (alarm: AlarmView): boolean => alarm.shelvedUntil !== null;

/** Neither acknowledged nor shelved. */
export const needsAcknowledging = (alarm: AlarmView): boolean =>
  !alarm.acknowledged && !isShelved(alarm);

/** The one to show first. The list comes worst first, with cleared alarms last. */
export function mostUrgent(alarms: readonly AlarmView[]): AlarmView | undefined {
  const listed = alarms.filter((alarm) => !isShelved(alarm));
  return listed.find((alarm) => alarm.active && !alarm.acknowledged) ?? listed[0];
}

/** The antenna, chain or device of an alarm's id. */
export const subjectOf = (id: string): string => id.split('.')[0] ?? id;

/** The words of an alarm's cause, made to name what they are about. */
export function causeText({ id, message }: AlarmView): string {
  const subject = subjectOf(id);
  if (subject === 'station') return capital(message);
  return message.split(/[^\w-]/).includes(subject) ? message : `${subject}: ${message}`;
}

/** How it is now. The message of a cleared alarm, such as "The door is open", is no longer true. */
export function alarmText(alarm: AlarmView): string {
  if (alarm.active) return causeText(alarm);
  const subject = subjectOf(alarm.id);
  const cleared = `the ${alarm.id.slice(subject.length + 1)} alarm has cleared`;
  return subject === 'station' ? capital(cleared) : `${subject}: ${cleared}`;
}

/** The worst active alarm of any of these antennas, chains or devices. */
export const worstOf = (
  alarms: readonly AlarmView[],
  subjects: readonly (string | undefined)[],
): AlarmView | undefined =>
  alarms.find(
    (alarm) => alarm.active && !isShelved(alarm) && subjects.includes(subjectOf(alarm.id)),
  );
