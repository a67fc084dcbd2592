import type { StationContext, StationPart } from '../types.js';

/** The transmit chains, the LNBs and the safety of the site. */
export function createRf(context: StationContext): StationPart {
  for (const [id, chain] of Object.entries(context.config.chains)) {
    if (chain.permit === undefined) context.warn(`chain ${id} has no transmit-permit relay`);
  }
  return {};
}
