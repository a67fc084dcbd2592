import type { BookingView, ServiceState, ServiceView } from '../../api/types.js';
import type { Condition } from './conditions.js';
import { quantity } from './format.js';

/** The steps of a start, in order. Only a booking waits in `ready`. */
export const SERVICE_STEPS = {
  'starting.muting': 'Muting',
  'starting.ordering': 'Giving the order',
  'starting.tuning': 'Tuning',
  'starting.pointing': 'Pointing',
  ready: 'Ready',
  'starting.keying': 'Keying',
  'starting.rising': 'Waiting for RF',
} as const;

export function serviceCondition(service: ServiceState | undefined): Condition {
  const { state = null, reason, chains, lineUp, wanted } = service ?? {};
  const why = reason ?? undefined;
  if (state === null) return { tone: 'unknown', word: 'Not known' };
  if (state === 'failed') return { tone: 'bad', word: 'Failed', why };
  if (state === 'interrupted') return { tone: 'caution', word: 'Off the air', why };
  if (state === 'off')
    return wanted ? { tone: 'caution', word: 'Booked, but off' } : { tone: 'rest', word: 'Off' };
  if (state === 'stopping') return { tone: 'busy', word: 'Stopping' };
  if (state !== 'on') return { tone: 'busy', word: SERVICE_STEPS[state], why };
  if (lineUp) return { tone: 'on-air', word: 'Lining up' };
  return chains?.length
    ? { tone: 'on-air', word: 'On the air' }
    : { tone: 'good', word: 'Receiving' };
}

export function levelText(level: { attenuationDb?: number; eirpDbw?: number }): string | undefined {
  if (level.eirpDbw !== undefined) return quantity(level.eirpDbw, 1, 'dBW');
  return level.attenuationDb === undefined
    ? undefined
    : `${quantity(level.attenuationDb, 2, 'dB')} attenuation`;
}

/** A line for each carrier, and one for what it receives. */
export function signalLines({ carriers, polarisation, receive }: ServiceView): string[] {
  const listed = (parts: (string | undefined | false)[]): string =>
    parts.filter(Boolean).join(', ');
  const frequency = (valueMHz: number | undefined): string | false =>
    valueMHz !== undefined && quantity(valueMHz, 3, 'MHz');
  const sent = Object.entries(carriers).map(
    ([chain, carrier]) =>
      `${chain}: ${listed([frequency(carrier.frequencyMHz), carrier.polarisation ?? polarisation, levelText(carrier)]) || 'as it is set'}`,
  );
  return receive
    ? [...sent, `Receives ${listed([frequency(receive.frequencyMHz), receive.polarisation])}`]
    : sent;
}

export function bookingCondition({ status, problem, reason }: BookingView): Condition {
  const why = problem ?? reason ?? undefined;
  if (status === 'failed') return { tone: 'bad', word: 'Failed', why };
  if (status === 'cancelled') return { tone: 'rest', word: 'Cancelled', why };
  if (status === 'completed') return { tone: 'good', word: 'Completed' };
  if (problem !== null)
    return { tone: 'caution', word: status === 'active' ? 'Held up' : 'At risk', why };
  return status === 'active'
    ? { tone: 'busy', word: 'Under way' }
    : { tone: 'rest', word: 'Scheduled' };
}
