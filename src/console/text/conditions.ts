/**
 * Sums up an antenna, a chain or a device as a word and a tone. Only `caution` and `bad` get
 * warning colours.
 */
import type { AlarmView, Json } from '../../api/types.js';
import type { AntennaState, ChainState, DeviceState } from '../station/model.js';
import { capital, words } from './format.js';

export type Tone = 'rest' | 'busy' | 'good' | 'on-air' | 'caution' | 'bad' | 'unknown';

export interface Condition {
  readonly tone: Tone;
  readonly word: string;
  readonly why?: string;
}

const UNKNOWN: Condition = { tone: 'unknown', word: 'Unknown' };

const PHASE_TONES: Readonly<Record<string, Tone>> = {
  slewing: 'busy',
  acquiring: 'busy',
  tracking: 'good',
  coasting: 'caution',
  fault: 'bad',
};

const HOLDS: Readonly<Record<string, Condition>> = {
  'emergency-stop': { tone: 'bad', word: 'Emergency stop' },
  'lock-out': { tone: 'caution', word: 'Locked out' },
  'wind-stow': { tone: 'caution', word: 'Wind stow' },
  procedure: { tone: 'busy', word: 'Procedure' },
};

const sentence = (text: string | null): string | undefined => (text ? capital(text) : undefined);

export function antennaCondition(antenna: AntennaState): Condition {
  const { phase, hold, holdReason, fault, azDeg } = antenna;
  if (phase === null) return UNKNOWN;
  const held = hold === null ? undefined : HOLDS[hold];
  if (fault !== null && hold !== 'emergency-stop') {
    return { tone: 'bad', word: 'Fault', why: sentence(fault) };
  }
  if (held) return { ...held, why: sentence(holdReason) };
  if (azDeg === null) {
    return { tone: 'bad', word: 'No position', why: 'The rotator gives no position' };
  }
  const why = phase === 'coasting' ? 'No usable beacon: following the prediction' : undefined;
  return { tone: PHASE_TONES[phase] ?? 'rest', word: words(phase), why };
}

export function chainCondition({ transmitting, requested, reason }: ChainState): Condition {
  const why = sentence(reason);
  if (requested === null) return UNKNOWN;
  if (transmitting === null) return { tone: 'bad', word: 'RF unknown', why };
  if (transmitting) return { tone: 'on-air', word: 'Radiating' };
  if (requested && reason?.startsWith('inhibited')) {
    return { tone: 'caution', word: 'Inhibited', why };
  }
  return requested
    ? { tone: 'busy', word: 'Turning on', why }
    : { tone: 'rest', word: 'RF off', why };
}

const faultText = (fault: Json | undefined): string | undefined =>
  typeof fault === 'string' ? sentence(fault) : undefined;

export function deviceCondition({ online, problem, fault }: DeviceState): Condition {
  if (online === null) return UNKNOWN;
  if (!online) return { tone: 'bad', word: 'Offline', why: sentence(problem) };
  if (fault) return { tone: 'bad', word: 'Fault', why: faultText(fault) };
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
