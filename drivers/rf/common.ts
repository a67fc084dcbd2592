import { z } from 'zod';
import type { PointSpec } from '../../src/core/values.js';
import { patience, pollOption } from '../profile/polling.js';

export const AMPLIFIER_POINTS = {
  rfOn: { label: 'RF on', type: 'boolean' },
  fault: { label: 'Fault', type: 'text' },
  forwardPowerDbm: { label: 'Forward power', type: 'number', unit: 'dBm' },
} as const;

export const TEMPERATURE: PointSpec = { label: 'Temperature', type: 'number', unit: '°C' };
export const REFERENCE: PointSpec = { label: 'Reference locked', type: 'boolean' };
export const HARDWARE_MUTED: PointSpec = { label: 'Muted by hardware', type: 'boolean' };

export function attenuation(maxDb: number, stepDb: number): PointSpec {
  const range = { min: 0, max: maxDb, step: stepDb };
  return { label: 'Attenuation', type: 'number', unit: 'dB', settable: true, ...range };
}

export function timingOptions(timeoutMs: number): {
  pollMs: z.ZodDefault<z.ZodInt>;
  timeoutMs: z.ZodDefault<z.ZodInt>;
} {
  return {
    pollMs: pollOption.min(50).max(1000).default(250),
    timeoutMs: z
      .int()
      .min(10)
      .max(2000)
      .default(timeoutMs)
      .describe('How long it may take to begin its answer; a mute can wait this long'),
  };
}

/** One lost answer costs its time-out, as long a rest, and the wait for the next. */
const TIMEOUTS_TO_OFFLINE = 4;

/**
 * How long a unit may be silent, and a point unread, when every point is read once in `roundMs` or,
 * on a slow unit, once in `requests` exchanges.
 */
export function unitPatience(
  { pollMs, timeoutMs }: { readonly pollMs: number; readonly timeoutMs: number },
  requests: number,
  roundMs = pollMs,
): { offlineAfterMs: number; staleAfterMs: number } {
  const offlineAfterMs = Math.max(patience(pollMs).offlineAfterMs, TIMEOUTS_TO_OFFLINE * timeoutMs);
  // Twice the requests leaves room for the other unit of a pair on the same line.
  const slowRoundMs = (2 * requests + TIMEOUTS_TO_OFFLINE) * timeoutMs;
  return { offlineAfterMs, staleAfterMs: Math.max(patience(roundMs).staleAfterMs, slowRoundMs) };
}

/** The names of the bits that are set, lowest first. An empty name marks a bit to pass over. */
export const flagged = (bits: number, names: Readonly<Record<number, string>>): string[] =>
  Object.entries(names).flatMap(([bit, name]) =>
    name !== '' && (bits >> Number(bit)) & 1 ? name : [],
  );

export const byteSum = (bytes: Iterable<number>): number =>
  [...bytes].reduce((sum, byte) => sum + byte, 0) & 0xff;
