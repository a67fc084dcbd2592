import { z } from 'zod';
import type { Gate } from '../../station/types.js';
import type { Rule } from './rule.js';

const fields = { rule: z.string().max(64) };

export function registerRuleCommands(gate: Gate, ruleOf: (id: string) => Rule): void {
  gate.register({
    type: 'rule-confirm',
    summary: 'Let a rule that asks send its commands',
    says: ({ rule }) => `confirmed the rule ${rule}`,
    fields,
    run: ({ rule }) => ruleOf(rule).confirm(),
  });
  gate.register({
    type: 'rule-cancel',
    summary: 'Say no to a rule that asks, or end its run',
    says: ({ rule }) => `cancelled the rule ${rule}`,
    fields,
    makesSafe: () => true,
    run: ({ rule }) => ruleOf(rule).cancel(),
  });
  gate.register({
    type: 'rule-disable',
    summary: 'Turn a rule off until it is enabled, and end its run',
    says: ({ rule }) => `disabled the rule ${rule}`,
    fields,
    lasting: true,
    makesSafe: () => true,
    run: ({ rule }, { name }) => ruleOf(rule).disable(name),
  });
  gate.register({
    type: 'rule-enable',
    summary: 'Turn on a rule that was disabled, or stopped for looping',
    says: ({ rule }) => `enabled the rule ${rule}`,
    fields,
    lasting: true,
    run: ({ rule }) => ruleOf(rule).enable(),
  });
}
