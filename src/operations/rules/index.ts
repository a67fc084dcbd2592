import type { StationPart } from '../../station/types.js';
import type { Context } from '../context.js';
import { registerRuleCommands } from './commands.js';
import * as sets from './set.js'; // deferred
import type { RuleSet } from './set.js';

const hasRules = ({ rules }: Context['config']): boolean => Object.keys(rules).length > 0;

/** Build it after every part whose points or commands a rule may name. */
export function createRules(context: Context): StationPart<Context['config']> {
  let built: RuleSet | undefined;
  let running = false;
  const set = (): RuleSet => {
    if (built) return built;
    built = new sets.RuleSet(context);
    if (running) built.start();
    return built;
  };
  registerRuleCommands(context.gate, (id) => set().directory.get(id));
  context.addQuery({
    name: 'rules',
    summary: 'Every rule, with its state, its conditions and its steps',
    fields: {},
    run: () => built?.views() ?? [],
  });
  if (hasRules(context.config)) {
    set().prepare(context.config, (name) => context.points.get(name)?.spec)();
  }
  return {
    start() {
      running = true;
      built?.start();
    },
    tick: () => built?.tick(),
    reconfigure: (next, specOf) =>
      built || hasRules(next) ? set().prepare(next, specOf) : () => undefined,
    stop: () => built?.close(),
  };
}
