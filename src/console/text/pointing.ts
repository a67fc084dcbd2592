import type { AntennaState, Basis, LostOrder } from '../../api/types.js';
import type { Condition } from './conditions.js';
import { quantity, sentence, words } from './format.js';

const BASES: Readonly<Record<Basis, Condition>> = {
  beacon: { tone: 'good', word: 'The beacon confirms the pointing.' },
  model: {
    tone: 'caution',
    word: 'The beacon does not confirm the pointing now.',
    why: 'The antenna follows what it learnt from the beacon earlier.',
  },
  prediction: {
    tone: 'rest',
    word: 'No beacon confirms the pointing.',
    why: 'It rests on the prediction.',
  },
  operator: {
    tone: 'rest',
    word: 'No beacon confirms the pointing.',
    why: "It rests on an operator's word.",
  },
  none: { tone: 'rest', word: 'The antenna is not aimed at anything.' },
  doubted: { tone: 'bad', word: 'The pointing is in doubt.' },
};

export const isDoubted = (antenna: AntennaState | undefined): boolean =>
  antenna?.basis === 'doubted';

/** What the pointing rests on, in sentences. It depends on `basis` alone. */
export function pointingCondition({ basis, doubt }: AntennaState): Condition {
  if (basis === null) return { tone: 'unknown', word: 'What the pointing rests on is not known.' };
  return basis === 'doubted' && doubt ? { ...BASES.doubted, why: sentence(doubt) } : BASES[basis];
}

/** Where a carrier would go now. */
export function aimText(antenna: AntennaState | undefined): string {
  const { target = null, azDeg = null, elDeg = null } = antenna ?? {};
  if (target !== null) return target;
  if (azDeg === null || elDeg === null) return 'where it points';
  return `azimuth ${azDeg.toFixed(2)}°, elevation ${elDeg.toFixed(2)}°`;
}

/** An order in words that fit on a button, such as "Track astra in step mode". */
export function orderText({ command }: LostOrder): string {
  const { type, target, mode, azDeg, elDeg } = command as Record<string, unknown>;
  if (typeof target === 'string' && typeof mode === 'string') {
    return `Track ${target} in ${mode} mode`;
  }
  if (typeof azDeg === 'number' && typeof elDeg === 'number') {
    return `Point to ${quantity(azDeg, 2, '°')}, ${quantity(elDeg, 2, '°')}`;
  }
  return type === 'point-axes' ? 'Move the axes again' : words(String(type));
}
