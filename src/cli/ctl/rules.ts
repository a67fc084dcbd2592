import type { Command } from 'commander';
import type { RuleView } from '../../api/types.js';
import { directoryOf } from '../../station/directory.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';

const VERBS = {
  confirm: 'let a rule that asks send its commands',
  cancel: 'say no to a rule that asks, or end its run',
  disable: 'turn a rule off until it is enabled',
  enable: 'turn on a rule that was disabled, or stopped for looping',
};

const noteOf = ({ reason, failure, description }: RuleView): string =>
  reason ?? (failure && `failed: ${failure}`) ?? description ?? '';

function renderRules(rules: readonly RuleView[]): string {
  if (rules.length === 0) return 'The config has no rules.';
  const rows = rules.map((rule) => [rule.id, rule.state ?? '', rule.lastRun ?? '-', noteOf(rule)]);
  return formatTable([['RULE', 'STATE', 'LAST RUN', ''], ...rows]);
}

function renderRule(rule: RuleView): string {
  const { id, state, conditions, forS, confirm, steps, step } = rule;
  const truthOf = (holds: boolean | null): string =>
    holds === null ? 'unknown' : holds ? 'holds' : 'does not hold';
  return formatTable([
    [id, state ?? '', noteOf(rule)],
    ...conditions.map(({ text, holds }, at) => [at === 0 ? 'when' : 'and', truthOf(holds), text]),
    ['for', '', `${forS} s${confirm ? ', and a person confirms' : ''}`],
    ...steps.map((text, at) => [`step ${at + 1}`, step === at + 1 ? 'now' : '', text]),
  ]);
}

export function addRules(ctl: Command, session: CtlSession): void {
  ctl
    .command('rules [rule]')
    .description('list the rules, or show the conditions and steps of one')
    .action(async (id?: string) => {
      const rules = await (await session.daemon()).get<RuleView[]>('rules');
      if (id === undefined) return session.show(rules, renderRules);
      const byId = directoryOf('rule', new Map(rules.map((rule) => [rule.id, rule])));
      session.show(byId.get(id), renderRule);
    });
  for (const [verb, description] of Object.entries(VERBS)) {
    ctl
      .command(`rule-${verb} <rule>`)
      .description(description)
      .action((rule: string) => session.send({ type: `rule-${verb}`, rule }));
  }
}
