import type { Feature, Hearing } from '../feature.js';
import type { Case } from '../case.js';

/** It may move the switch of any chain, since a spare is shared. */
function hearSwitching(_: Hearing, { chains, evidence }: Case): void {
  for (const chain of chains.values()) {
    chain.disturbedAtMs = evidence.nowMs;
    chain.switchTouched = true;
  }
}

export const redundancy: Feature = {
  commands: {
    'change-over-unit': { access: 'holder', heard: hearSwitching },
    'reset-spare': { access: 'holder', heard: hearSwitching },
  },
};
