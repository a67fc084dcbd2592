import type { Source } from '../types.js';

/** These give orders by their own rules, with nobody there to have asked for each. */
const PROGRAM_CHANNELS = ['schedule', 'service', 'rule', 'openamip', 'rotctld'];

/** A script on the API counts as the person whose credentials it has. */
export function isPerson(source: Source | null): boolean {
  return source !== null && !PROGRAM_CHANNELS.includes(source.channel);
}

const RULE_PREFIX = 'rule:';

/** No user's name has a colon, so a rule is never taken for the holder of an antenna. */
export const ruleSource = (id: string): Source => ({
  channel: 'rule',
  name: `${RULE_PREFIX}${id}`,
  role: 'operator',
});

/** By name, since that is all that an order keeps of its owner. */
export const isRule = (name: string | null): boolean => name?.startsWith(RULE_PREFIX) ?? false;
