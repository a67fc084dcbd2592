import { isDeepStrictEqual } from 'node:util';
import type { PointSpec } from '../../core/values.js';
import { directoryOf } from '../../station/directory.js';
import type { Context } from '../context.js';
import type { SpecOf } from './conditions.js';
import { type Plan, planOf } from './plan.js';
import { Rule, type RuleSetup } from './rule.js';
import { RULE_POINTS, RuleStatus } from './status.js';
import { AntennaStops } from './stops.js';
import { type RuleView, viewOf } from './view.js';

/** No dish is on its way back to a stored order, and no lost carrier waits for a person. */
function isSettled({ antennas, alarms }: Context): boolean {
  return (
    !antennas
      .all()
      .some(({ orderSource, aim }) => orderSource === null && aim.target && aim.approach) &&
    !alarms.list().some(({ id, active }) => active && id.endsWith('.carrier-lost'))
  );
}

/** The rules of the config. */
export class RuleSet {
  private readonly rules = new Map<string, Rule>();
  readonly directory = directoryOf('rule', this.rules);
  private readonly setup: RuleSetup;
  private running = false;

  constructor(private readonly context: Context) {
    this.setup = { context, stops: new AntennaStops(context), isSettled: () => isSettled(context) };
    context.alarms.onChange(({ id, active, acknowledged }) => {
      const [rule = '', cause] = id.split('.');
      if (cause === 'rule-failed' && active && acknowledged) this.rules.get(rule)?.forgetFailure();
    });
  }

  /** Throws for a mistake, and changes nothing until the function that it returns is called. */
  prepare(config: Context['config'], specOfOthers: SpecOf): () => void {
    // A rule may name a point of a rule that comes with it.
    const specOf: SpecOf = (name) => {
      const [group, id = '', ...key] = name.split('.');
      if (group !== 'rules') return specOfOthers(name);
      const specs = new Map<string, PointSpec>(Object.entries(RULE_POINTS));
      return Object.hasOwn(config.rules, id) ? specs.get(key.join('.')) : undefined;
    };
    const around = { context: this.context, config, specOf };
    const plans = Object.entries(config.rules).map(
      ([id, rule]) => [id, planOf(id, rule, around)] as const,
    );
    return () => this.use(new Map(plans));
  }

  start(): void {
    this.running = true;
    for (const rule of this.rules.values()) rule.start();
  }

  tick(): void {
    this.setup.stops.tick();
    for (const rule of this.rules.values()) rule.tick();
  }

  views(): RuleView[] {
    return [...this.rules.values()].map((rule) => viewOf(rule, this.context.points));
  }

  close(): void {
    for (const rule of this.rules.values()) rule.close();
  }

  /** A rule that the edit leaves as it was goes on undisturbed. */
  private use(plans: ReadonlyMap<string, Plan>): void {
    const before = new Map(this.rules);
    this.rules.clear();
    for (const [id, plan] of plans) {
      const old = before.get(id);
      const stays = old !== undefined && isDeepStrictEqual(old.plan.config, plan.config);
      this.rules.set(id, stays ? old : this.replace(id, plan, old));
    }
    const gone = [...before.values()].filter(({ id }) => !plans.has(id));
    for (const rule of gone) {
      rule.close();
      rule.status.remove();
    }
    const hasNewLayout = gone.length > 0 || plans.size !== before.size;
    if (this.running && hasNewLayout) this.context.points.announceLayout();
  }

  private replace(id: string, plan: Plan, old: Rule | undefined): Rule {
    old?.close();
    const rule = new Rule(id, plan, old?.status ?? new RuleStatus(id, this.context), this.setup);
    if (this.running) rule.start();
    return rule;
  }
}
