import { choicePoint, flagPoint, numberPoint, type ValuesOf } from '../../core/point-specs.js';
import { rounded } from '../../core/values.js';
import type { Context } from '../context.js';
import { inverts } from '../frequency-plan.js';
import type { ChainParts } from './chain-parts.js';
import { type Level, LEVEL_STATES, type LevelSetup } from './level/level.js';
import type { Limits } from './limits.js';
import type { Tuning } from './tuning.js';

const POINTS = {
  frequencyMHz: numberPoint('Sky frequency', 'MHz'),
  ifMHz: numberPoint('Frequency into the BUC', 'MHz'),
  inverted: flagPoint('The BUC inverts the spectrum'),
  eirpDbw: numberPoint('EIRP', 'dBW'),
};

const LEVEL_POINTS = {
  state: choicePoint('Level', LEVEL_STATES),
  wantedEirpDbw: numberPoint('EIRP asked for', 'dBW'),
  attenuationDb: numberPoint('Attenuation', 'dB'),
};

const LIMIT_POINTS = {
  fromMHz: numberPoint('Lowest frequency allowed', 'MHz'),
  toMHz: numberPoint('Highest frequency allowed', 'MHz'),
  maxEirpDbw: numberPoint('Most EIRP allowed', 'dBW'),
};

export type UplinkPoints = ValuesOf<typeof POINTS> & {
  readonly level: ValuesOf<typeof LEVEL_POINTS>;
  readonly limits: ValuesOf<typeof LIMIT_POINTS>;
};

export interface UplinkParts extends Pick<LevelSetup, 'attenuator'> {
  readonly tuning: Tuning;
  readonly level: Level;
  readonly limits: Limits;
  /** By the amplifier's meter; `null` while there is no carrier. */
  readonly eirpDbw: () => number | null;
}

const finite = (value: number): number | null => (value === Infinity ? null : value);

/** Defines the points of a carrier's frequency and level, and gives the way to update them. */
export function uplinkView(chain: ChainParts, parts: UplinkParts, context: Context): () => void {
  const { id, config } = chain;
  const { tuning, level, limits } = parts;
  const shown = context.points.defineAll(`chains.${id}`, POINTS);
  const shownLevel = context.points.defineAll(`chains.${id}.level`, LEVEL_POINTS);
  const shownLimits = context.points.defineAll(`chains.${id}.limits`, LIMIT_POINTS);
  const held = context.alarms.define({
    id: `${id}.level-held`,
    severity: 'minor',
    action:
      "Check the drive and the chain's limits. A meter that cannot read so low needs a smaller " +
      'startAttenuationDb, or gainDb. Then set the carrier again.',
    delayMs: 5000,
  });
  const reasons: Partial<Record<Level['state'], string>> = {
    learning: `${id} is held at high attenuation: its meter shows no power. If there is drive, lower startAttenuationDb or give gainDb`,
    limited: `${id} is not at the level that was asked for: a limit or its attenuator holds it, or its gain or drive has changed`,
  };
  shown.inverted.set(config.buc ? inverts(config.buc) : false);
  return () => {
    const { state } = level;
    const { heard } = tuning;
    shown.frequencyMHz.set(heard ? tuning.skyMHz : null);
    shown.ifMHz.set(heard ? tuning.ifMHz : null);
    shown.eirpDbw.set(rounded(parts.eirpDbw(), 1));
    shownLevel.state.set(state);
    shownLevel.wantedEirpDbw.set(level.wantedEirpDbw, 'good');
    shownLevel.attenuationDb.set(parts.attenuator()?.valueDb);
    shownLimits.fromMHz.set(limits.fromMHz || null, 'good');
    shownLimits.toMHz.set(finite(limits.toMHz), 'good');
    shownLimits.maxEirpDbw.set(finite(limits.maxEirpDbw), 'good');
    held.set(reasons[state] ?? null);
  };
}
