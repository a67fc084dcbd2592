import { flagPoint, numberPoint, textPoint, type ValuesOf } from '../../core/point-specs.js';
import type { Context } from '../context.js';
import type { RedundancyGroup } from './group.js';
import { failoverOf, switchPoints, type SwitchPoints } from './slot-view.js';

const POINTS = {
  spare: textPoint('Spare'),
  serves: textPoint('Unit whose place the spare has taken'),
  available: flagPoint('The spare is free and healthy'),
};

const UNIT_POINTS = {
  priority: numberPoint('Priority'),
  failover: textPoint('How it failed'),
};

export type GroupPoints = ValuesOf<typeof POINTS> & {
  readonly units: Readonly<
    Record<string, ValuesOf<typeof UNIT_POINTS> & { readonly switch: SwitchPoints }>
  >;
};

/** The points and the alarm of a group under `redundancy`; returns what brings them up to date. */
export function groupView(id: string, group: RedundancyGroup, context: Context): () => void {
  const { spare } = group;
  const shown = context.points.defineAll(`redundancy.${id}`, POINTS);
  const alarm = context.alarms.define({
    id: `${id}.no-spare`,
    severity: 'minor',
    action: 'Mend what has failed, and put each unit back on line with change-over-unit.',
    delayMs: 5000,
  });
  const views = group.slots.map((slot) => {
    const prefix = `redundancy.${id}.units.${slot.units.main.id}`;
    const { priority, failover } = context.points.defineAll(prefix, UNIT_POINTS);
    const showSwitch = switchPoints(slot, prefix, context);
    priority.set(slot.config.priority);
    return () => {
      failover.set(failoverOf({ group, slot }), 'good');
      showSwitch();
    };
  });
  shown.spare.set(spare.id);
  return () => {
    const served = group.holder?.units.main.id;
    const lack = served ? `${spare.id} serves in place of ${served}` : group.spareUnfit;
    shown.serves.set(served, 'good');
    shown.available.set(lack === null);
    alarm.set(lack && `${id} has no spare left: ${lack}`);
    for (const view of views) view();
  };
}
