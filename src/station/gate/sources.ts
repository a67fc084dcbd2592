import type { Source } from '../types.js';

/** These give orders by their own rules, with nobody there to have asked for each. */
const PROGRAM_CHANNELS = ['schedule', 'service', 'openamip', 'rotctld'];

/** A script on the API counts as the person whose credentials it has. */
export function isPerson(source: Source | null): boolean {
  return source !== null && !PROGRAM_CHANNELS.includes(source.channel);
}
