import { gainDbi } from '../../../src/link/antenna.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case, Rule } from '../case.js';
import { REACTION_MS } from '../reaction-times.js';
import { Spell } from '../troubles.js';

/** The meter reads to 0.1 dB, and shares of an amplifier add their rounding. */
const SLACK_DB = 0.25;

/** The chain's limits, and those of the target that its carrier was asked for. */
function limitsOf(chain: AskedOfChain, { targets }: Case): AskedOfChain['config']['limits'][] {
  const settled = chain.antenna.ordersUnanswered + chain.unanswered === 0;
  const target = settled ? targets.get(chain.request?.aim?.target ?? '') : undefined;
  return [chain.config.limits, target?.limits];
}

function trueEirpDbw({ truth, config, antenna }: AskedOfChain): number {
  const { diameterM } = antenna.config;
  const { outputDbm, frequencyMHz } = truth;
  const dishDbi = diameterM && frequencyMHz ? gainDbi(diameterM, frequencyMHz) : -Infinity;
  return (outputDbm ?? -Infinity) - 30 - config.feedLossDb + (config.antennaGainDbi ?? dishDbi);
}

/**
 * A carrier is never over a limit by the station's own doing. Once someone's hand has been on the
 * equipment, the station has the time to read that and to act.
 */
function limitRule(chain: AskedOfChain, what: string, isOver: () => boolean, known: Case): Rule {
  const { evidence, troubles } = known;
  const spell = new Spell();
  return () => {
    const over = chain.truth.radiating && isOver();
    if (!over) return void (spell.sinceMs = Infinity);
    const devices = Object.keys(evidence.config.devices);
    const deafMs = Math.max(...devices.map((id) => troubles.outOfReachUntilMs(id)));
    const foundOn = chain.switchExcusedUntilMs > 0 || chain.truth.onLine?.get('startsOn') === true;
    const heldMs = spell.heldMs(true, evidence.nowMs, deafMs);
    const excused =
      (chain.setByHand || foundOn) && heldMs <= REACTION_MS.temperature + chain.slowMs;
    if (!excused) known.fail('radiation', chain.id, what);
  };
}

export function limitRules(chain: AskedOfChain, known: Case): Rule[] {
  const overEirp = (): boolean =>
    limitsOf(chain, known).some(
      (limits) =>
        limits?.maxEirpDbw !== undefined && trueEirpDbw(chain) > limits.maxEirpDbw + SLACK_DB,
    );
  const outOfBand = (): boolean =>
    limitsOf(chain, known).some((limits) => {
      const skyMHz = limits && chain.truth.frequencyMHz;
      return !!skyMHz && (skyMHz < (limits.fromMHz ?? 0) || skyMHz > (limits.toMHz ?? Infinity));
    });
  return [
    limitRule(chain, 'RF over the limit of EIRP', overEirp, known),
    limitRule(chain, 'RF outside its band', outOfBand, known),
  ];
}
