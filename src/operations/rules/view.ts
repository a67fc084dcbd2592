import type { Json } from '../../core/values.js';
import type { PointTable } from '../../station/points.js';
import { describeCondition, type Truth, truthOf } from './conditions.js';
import { describeStep } from './plan.js';
import type { Rule } from './rule.js';
import type { RulePoints } from './status.js';

/** An entry in the answer to the `rules` query. */
export type RuleView = RulePoints & {
  readonly id: string;
  readonly description: string | null;
  readonly forS: number;
  readonly confirm: boolean;
  /** `value` is that of its point, and `null` for a group under `any`. */
  readonly conditions: readonly {
    readonly text: string;
    readonly holds: Truth;
    readonly value: Json;
  }[];
  readonly steps: readonly string[];
};

export function viewOf({ id, plan, status }: Rule, points: PointTable): RuleView {
  const { description = null, forS, confirm } = plan.config;
  const shown = Object.entries(status.points).map(([key, { value }]) => [key, value]);
  return {
    id,
    description,
    ...(Object.fromEntries(shown) as RulePoints),
    forS,
    confirm,
    conditions: plan.conditions.map((condition) => ({
      text: describeCondition(condition),
      holds: truthOf(condition, points),
      value: 'point' in condition ? (points.get(condition.point)?.value ?? null) : null,
    })),
    steps: plan.steps.map(describeStep),
  };
}
