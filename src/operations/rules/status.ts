import { isoTime } from '../../core/clock.js';
import {
  choicePoint,
  flagPoint,
  numberPoint,
  textPoint,
  type ValuesOf,
} from '../../core/point-specs.js';
import type { WritablePoint } from '../../station/points.js';
import type { Alarm } from '../../station/types.js';
import type { Context } from '../context.js';
import { RULE_STATES, type RuleSnapshot, stateOf } from './machine.js';
import type { Remembered } from './memory.js';

export const RULE_POINTS = {
  state: choicePoint('State', RULE_STATES),
  holds: flagPoint('Its conditions hold'),
  step: numberPoint('Step of the run'),
  reason: textPoint('Why it asks or is off'),
  failure: textPoint('Why its last run failed'),
  lastRun: textPoint('Last run'),
};

export type RulePoints = ValuesOf<typeof RULE_POINTS>;

function whyAsking(snapshot: RuleSnapshot): string {
  if (snapshot.context.confirm) return 'its conditions hold, and it waits to be confirmed';
  return snapshot.matches({ trust: 'unsure' })
    ? 'the disk was failing at the start, so it may have been disabled; it waits to be confirmed'
    : 'it would key a carrier, perhaps only because of a start or an edit; it waits to be confirmed';
}

/** The points and alarms of one rule. */
export class RuleStatus {
  readonly points: Record<keyof RulePoints, WritablePoint>;
  private readonly alarms: Record<'asking' | 'failed' | 'stopped', Alarm>;

  constructor(
    private readonly id: string,
    private readonly context: Context,
  ) {
    const { points, alarms } = context;
    const alarm = (cause: string, action: string): Alarm =>
      alarms.define({ id: `${id}.rule-${cause}`, severity: 'major', action });
    this.points = points.defineAll(`rules.${id}`, RULE_POINTS);
    this.alarms = {
      asking: alarm('asking', 'Look at what it will do, then confirm or cancel it.'),
      failed: alarm('failed', 'Do by hand what the rule left undone, then acknowledge.'),
      stopped: alarm('stopped', 'Find the cause, then enable the rule, or disable it.'),
    };
  }

  show(snapshot: RuleSnapshot, { disabledBy, failure, lastRunUtcMs }: Remembered): void {
    const { id, points, alarms } = this;
    const state = stateOf(snapshot);
    const asking = state === 'asking' ? whyAsking(snapshot) : null;
    const disabled = state === 'disabled' && disabledBy ? `${disabledBy} has disabled it` : null;
    let stopped: string | null = null;
    if (state === 'looping') stopped = 'it has run too often, and may be in a loop';
    else if (state === 'disabled' && !disabled)
      stopped = 'its file is damaged, and may have said that it was disabled';
    points.state.set(state);
    points.holds.set(snapshot.context.truth);
    points.step.set(state === 'running' ? snapshot.context.step + 1 : null, 'good');
    points.reason.set(asking ?? disabled ?? stopped, 'good');
    points.failure.set(failure, 'good');
    points.lastRun.set(lastRunUtcMs === null ? null : isoTime(lastRunUtcMs), 'good');
    alarms.asking.set(asking && `The rule ${id} asks: ${asking}`);
    alarms.failed.set(failure && `The rule ${id} failed: ${failure}`);
    alarms.stopped.set(stopped && `The rule ${id} is stopped: ${stopped}`);
  }

  remove(): void {
    this.context.points.remove(`rules.${this.id}`);
    for (const alarm of Object.values(this.alarms)) alarm.remove();
  }
}
