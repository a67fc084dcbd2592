// A rule's config, checked against the station and made ready to run.
import { z } from 'zod';
import { checkSetting } from '../../../drivers/setting.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { InputError, underKey, validate } from '../../core/validate.js';
import type { Value } from '../../core/values.js';
import type { Context } from '../context.js';
import { checkCondition, describeCondition, listOf, type SpecOf, underEach } from './conditions.js';
import type { Condition, RuleConfig, StepConfig } from './config.js';
import { checkRights, keysCarrier, type RuleCommand } from './rights.js';

const DEFAULT_TIMEOUT_S = 60;
/** Rules that undo each other go round no faster than their holding times let them. */
const LOOP_WINDOW = { leastS: 600, holds: 20 };

export type Step =
  | { readonly kind: 'send'; readonly command: RuleCommand }
  | { readonly kind: 'pause'; readonly ms: number }
  | { readonly kind: 'await'; readonly ms: number; readonly conditions: readonly Condition[] };

export interface Plan {
  readonly config: RuleConfig;
  readonly conditions: readonly Condition[];
  readonly steps: readonly Step[];
  /** One of its commands asks for a carrier. */
  readonly keys: boolean;
  readonly loopWindowMs: number;
}

/** The station as it will be once `config` is in force. */
export interface Surroundings {
  readonly context: Context;
  readonly config: Context['config'];
  readonly specOf: SpecOf;
}

export function describeStep(step: Step): string {
  if (step.kind === 'pause') return `wait ${step.ms / 1000} s`;
  if (step.kind === 'await') {
    const conditions = step.conditions.map(describeCondition).join(' and ');
    return `wait up to ${step.ms / 1000} s until ${conditions}`;
  }
  const { type, ...keys } = step.command;
  const words = Object.entries(keys).map(([key, value]) => `${key} ${String(value)}`);
  return words.length === 0 ? type : `${type} (${words.join(', ')})`;
}

/** The ids that each key of a command may name. */
function knownIds({ context, config }: Surroundings): Record<string, () => string[]> {
  const shown = (group: string): string[] => Object.keys(context.points.tree([group])[group] ?? {});
  /** Commands have added these, so an edit of the config leaves them. */
  const added = (ids: string[], configured: object): string[] =>
    ids.filter((id) => !Object.hasOwn(configured, id));
  const targets = (): string[] => context.targets.all().map(({ id }) => id);
  return {
    antenna: () => shown('antennas'),
    chain: () => shown('chains'),
    device: () => Object.keys(config.devices),
    target: () => [...Object.keys(config.targets), ...added(targets(), context.config.targets)],
    service: () => [
      ...Object.keys(config.services),
      ...added(shown('services'), context.config.services),
    ],
  };
}

function checkCommand(command: RuleCommand, around: Surroundings): void {
  const specs = around.context.gate.specs();
  checkRights(
    command,
    specs.map(({ type }) => type),
  );
  const fields = specs.find(({ type }) => type === command.type)?.fields;
  validate(z.strictObject({ ...fields, type: z.string() }), command);
  for (const [key, idsOf] of Object.entries(knownIds(around))) {
    const id = command[key];
    if (typeof id !== 'string' || idsOf().includes(id)) continue;
    throw InputError.at([key], `there is no ${key} ${quote(id)}; ${suggest(id, idsOf())}`);
  }
  if (command.type !== 'set') return;
  const { device, point, value } = command as RuleCommand & {
    device: string;
    point: string;
    value: Value;
  };
  const spec = around.specOf(`devices.${device}.${point}`);
  const present = around.context.devices.all().find(({ id }) => id === device)?.points ?? {};
  const others = Object.fromEntries(Object.entries(present).filter(([name]) => name !== point));
  checkSetting(device, spec ? { [point]: spec } : others, point, value);
}

function stepOf(given: StepConfig, around: Surroundings): Step {
  const { type, waitS, until, timeoutS = DEFAULT_TIMEOUT_S } = given;
  if (type !== undefined) {
    const command = { ...given, type };
    checkCommand(command, around);
    return { kind: 'send', command };
  }
  const own = until === undefined ? ['waitS'] : ['until', 'timeoutS'];
  const stray = Object.keys(given).find((key) => !own.includes(key));
  if (stray === undefined && waitS !== undefined) return { kind: 'pause', ms: 1000 * waitS };
  if (stray !== undefined || until === undefined) {
    const forms = 'a command with its "type", or "waitS", or "until" with "timeoutS"';
    throw InputError.at(stray === undefined ? [] : [stray], `a step is one of: ${forms}`);
  }
  underEach('until', until, (each) => checkCondition(each, around.specOf, around.context.points));
  return { kind: 'await', ms: 1000 * timeoutS, conditions: listOf(until) };
}

/** Throws an `InputError` for a mistake in the rule. */
export function planOf(id: string, config: RuleConfig, around: Surroundings): Plan {
  return underKey(['rules', id], () => {
    const { when, forS, withinS = LOOP_WINDOW.leastS + LOOP_WINDOW.holds * forS } = config;
    underEach('when', when, (each) => checkCondition(each, around.specOf, around.context.points));
    const steps = underEach('do', config.do, (step) => stepOf(step, around));
    const keys = steps.some((step) => step.kind === 'send' && keysCarrier(step.command));
    return { config, conditions: listOf(when), steps, keys, loopWindowMs: 1000 * withinS };
  });
}
