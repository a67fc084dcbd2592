import { choicePoint, type ValuesOf } from '../../core/point-specs.js';
import type { Context } from '../context.js';
import type { DeviceUnit } from './device-unit.js';
import type { RedundancyGroup } from './group.js';
import type { Slot } from './slot.js';
import type { Protected } from './types.js';
import { failureOf, nameOf } from './words.js';

const POINTS = {
  position: choicePoint('Switch position', ['main', 'standby', 'between']),
  step: choicePoint('Changeover', ['idle', 'waiting', 'muting', 'moving', 'copying', 'failed']),
};

export type SwitchPoints = ValuesOf<typeof POINTS>;

/** A slot, and the group whose spare covers it. */
export interface Cover<Unit extends Protected = Protected> {
  readonly group: RedundancyGroup<Unit>;
  readonly slot: Slot<Unit>;
}

/** Its switch is being moved, or is about to be. */
export const isChanging = (cover: Cover | undefined): boolean =>
  cover !== undefined && (cover.slot.busy || cover.group.awaitsChangeover(cover.slot));

function lackOfSpare({ group, slot }: Cover): string | null {
  const { main } = slot.units;
  const { holder } = group;
  if (main.healthy !== false || holder === undefined || holder === slot) return null;
  return `${failureOf(main)}; the spare serves in place of ${nameOf(holder.units.main)}`;
}

/** What failed and why, and what has taken its place; `null` unless a unit is off line for that. */
export function failoverOf({ group, slot }: Cover): string | null {
  const { serving, offLine, position, busy } = slot;
  const mended = serving === 'main' && busy ? group.distrust.of(slot.units.main) : null;
  if (mended !== null) return `${mended}; it is being put back on line`;
  if (serving === 'main' && group.slots.length > 1) return lackOfSpare({ group, slot });
  const failure = offLine && group.distrust.of(offLine);
  if (!serving || !failure) return null;
  const name = nameOf(slot.units[serving]);
  if (position === serving && !busy) return `${failure}; ${name} is on line in its place`;
  return `${failure}; ${name} ${busy ? 'is being put' : 'could not be put'} on line`;
}

/** The words for the alarm of a unit that was taken off line for failing, or `null`. */
export function offLineWords(cover: Cover | undefined, unit: Protected): string | null {
  const failure = cover?.group.distrust.of(unit);
  if (!cover || !failure) return null;
  const told = cover.slot.offLine === unit ? (failoverOf(cover) ?? failure) : failure;
  return `${told}. It is no standby until a reset`;
}

/** What is wrong with a slot's switch, or with the way from the spare to it; else `null`. */
export function switchTrouble({ group, slot }: Cover): string | null {
  if (slot.fault !== null || slot.busy) return slot.fault;
  if (slot.position === 'between') return 'the switch is in neither position';
  const blocker = slot.serving === 'standby' ? group.blockerOf(slot) : undefined;
  if (blocker === undefined) return null;
  return `the spare is led through the switch of ${nameOf(blocker.units.main)}, which is not at main`;
}

/** The points of a switch; returns what brings them up to date. */
export function switchPoints(slot: Slot, prefix: string, { points }: Context): () => void {
  const shown = points.defineAll(`${prefix}.switch`, POINTS);
  return () => {
    shown.position.set(slot.position);
    shown.step.set(slot.step);
  };
}

/** One alarm for all of these switches; returns what brings it up to date. */
export function switchAlarm(covers: readonly Cover[], id: string, { alarms }: Context): () => void {
  const alarm = alarms.define({
    id,
    severity: 'major',
    action: 'Check the switch, its coils and its contacts. Then reset, and send change-over.',
    delayMs: 300,
  });
  return () => {
    let trouble: string | null = null;
    for (const cover of covers) trouble ??= switchTrouble(cover);
    alarm.set(trouble);
  };
}

/** The alarm of a converter or a modem. Silence has its own. */
export function deviceUnitAlarm(
  unit: DeviceUnit,
  cover: Cover | undefined,
  remedy: string,
  { alarms }: Context,
): () => void {
  const { id, device } = unit;
  const alarm = alarms.define({
    id: `${id}.fault`,
    severity: 'major',
    action: `Attend to what the ${device.modem ? 'modem' : 'converter'} reports, then ${remedy}.`,
  });
  return () => alarm.set(device.online ? (offLineWords(cover, unit) ?? unit.ailment) : null);
}
