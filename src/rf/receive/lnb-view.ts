import { flagPoint, numberPoint, type ValuesOf } from '../../core/point-specs.js';
import type { Context } from '../context.js';
import { type Cover, offLineWords } from '../redundancy/slot-view.js';
import type { LnbUnit } from './lnb-unit.js';

const pointsOf = (name: string) =>
  ({
    currentMa: numberPoint(`Current of ${name}`, 'mA'),
    healthy: flagPoint(`${name.replace(/^the/, 'The')} is healthy`),
  }) as const;

export type LnbPoints = ValuesOf<ReturnType<typeof pointsOf>>;

export interface LnbNames {
  readonly prefix: string;
  readonly alarmId: string;
  readonly antennaId: string;
}

/** The points and the alarm of an LNB that has a meter; returns what brings them up to date. */
export function lnbView(
  unit: LnbUnit,
  cover: Cover | undefined,
  { prefix, alarmId, antennaId }: LnbNames,
  { points, alarms }: Context,
): (() => void)[] {
  const { current } = unit;
  if (current === undefined) return [];
  const shown = points.defineAll(prefix, pointsOf(unit.name));
  const alarm = alarms.define({
    id: alarmId,
    severity: 'major',
    action: `Check the LNB, its cable and its supply. With a standby, then reset ${antennaId}.`,
  });
  const show = (): void => {
    shown.currentMa.set(current.value);
    shown.healthy.set(unit.healthy);
    alarm.set(offLineWords(cover, unit) ?? unit.ailment);
  };
  return [show];
}
