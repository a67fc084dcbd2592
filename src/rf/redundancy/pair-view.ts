import type { PointSpec } from '../../core/values.js';
import type { ValuesOf } from '../../core/point-specs.js';
import type { Side } from './changeover-machine.js';
import type { RedundantPair } from './redundant-pair.js';
import type { Context } from '../context.js';

const POINTS = {
  position: { label: 'Switch position', type: 'text', choices: ['main', 'standby', 'between'] },
  step: {
    label: 'Changeover',
    type: 'text',
    choices: ['idle', 'muting', 'moving', 'copying', 'failed'],
  },
} satisfies Record<string, PointSpec>;

export type SwitchPoints = ValuesOf<typeof POINTS>;

/** The words for the alarm of a unit that was taken off line for failing, or `null`. */
export function offLineWords(pair: RedundantPair | undefined, side: Side): string | null {
  const failure = pair?.distrusted[side];
  if (!failure) return null;
  const told = pair.serving === side ? failure : (pair.failover ?? failure);
  return `${told}. It is no standby until a reset`;
}

/** The points and the alarm of a redundancy switch; returns what brings them up to date. */
export function pairView(
  pair: RedundantPair,
  prefix: string,
  alarmId: string,
  { points, alarms }: Context,
): () => void {
  const shown = points.defineAll(`${prefix}.switch`, POINTS);
  const alarm = alarms.define({
    id: alarmId,
    severity: 'major',
    action: 'Check the switch, its coils and its contacts. Then reset, and send change-over.',
    delayMs: 300,
  });
  return () => {
    const { position } = pair;
    shown.position.set(position);
    shown.step.set(pair.step);
    const adrift = position === 'between' && !pair.busy;
    alarm.set(pair.fault ?? (adrift ? 'the switch is in neither position' : null));
  };
}
