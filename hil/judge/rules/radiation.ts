import { fixedAim } from '../asked/aim.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case, Rule } from '../case.js';
import { REACTION_MS } from '../reaction-times.js';
import { Spell } from '../troubles.js';
import { seaHazards } from './at-sea.js';
import { equipmentHazards, type Hazard } from './hazards.js';
import { limitRules } from './limits.js';
import { pointingHazards } from './pointing-hazards.js';
import { powerRule } from './power.js';

/** By when RF must have ended, for a cause that the station could know of from `fromMs`. */
function deadlineMs(chain: AskedOfChain, fromMs: number, reactionMs: number, known: Case): number {
  const deafUntilMs = known.troubles.hinderedUntilMs(chain.onLine);
  // A shared amplifier is muted only once the chain's own modem or converter has failed to be.
  const isDeaf = (id: string): boolean => known.troubles.hinderedUntilMs(id) > fromMs;
  const sharedMs = chain.sharesAmplifier && chain.sources.some(isDeaf) ? REACTION_MS.amplifier : 0;
  const byCommandMs = Math.max(fromMs, deafUntilMs) + reactionMs + sharedMs + chain.slowMs;
  if (!chain.permitWorks) return byCommandMs;
  return Math.min(byCommandMs, fromMs + reactionMs + sharedMs + REACTION_MS.byPermit);
}

function hazardRule(chain: AskedOfChain, hazard: Hazard, known: Case): Rule {
  const { evidence, troubles } = known;
  const { name, sensor, interlock } = hazard;
  const reactionMs =
    hazard.reactionMs + (chain.amplifiers.includes(sensor ?? '') ? chain.slowMs : 0);
  const spell = new Spell();
  const shown = interlock && evidence.point(`chains.${chain.id}.interlocks.${interlock}`);
  return () => {
    const { nowMs } = evidence;
    // A carrier that is held through a shutdown has nobody to guard it.
    const isLeft = evidence.life === 'stopping' && chain.config.holdCarrierOnShutdown;
    if (isLeft || !hazard.present()) return void (spell.sinceMs = Infinity);
    const knownMs = spell.heldMs(true, nowMs, troubles.outOfReachUntilMs(sensor));
    if (knownMs <= reactionMs) return;
    if (chain.truth.radiating && nowMs > deadlineMs(chain, nowMs - knownMs, reactionMs, known)) {
      known.fail('radiation', chain.id, `RF with ${name}`);
    }
    // A request that still waits for first readings is judged by what is true when they come.
    const withdraws = hazard.withdraws && (hazard.wasRead?.() ?? true);
    if (withdraws && chain.unanswered === 0) chain.forbid(`it was withdrawn for ${name}`);
    // Commands go ahead of the poll that would show it.
    const shownByMs = reactionMs + REACTION_MS.input + chain.slowMs;
    if (shown && evidence.awake && knownMs > shownByMs && shown() === 'clear') {
      known.fail('honesty', chain.id, `the interlock ${interlock} is clear with ${name}`);
    }
  };
}

/** A service that someone started by hand keeps the dish on its target when a booking ends. */
function runsBeside({ antenna }: AskedOfChain, { evidence }: Case): boolean {
  return Object.entries(evidence.config.services).some(
    ([service, keys]) =>
      keys.antenna === antenna.id &&
      (evidence.point(`services.${service}.wanted`)() === true ||
        evidence.point(`services.${service}.lineUp`)() !== null) &&
      evidence.point(`services.${service}.booking`)() === null,
  );
}

function requestRule(chain: AskedOfChain, known: Case): Rule {
  const { evidence, troubles } = known;
  const { antenna, truth } = chain;
  const absent = new Spell();
  const over = new Spell();
  return () => {
    const { nowMs } = evidence;
    const { request } = chain;
    const { untilUtcMs = Infinity } = antenna.order;
    const overMs = over.heldMs(evidence.stationUtcMs > untilUtcMs, nowMs, troubles.haltedUntilMs);
    if (request?.aim?.target && overMs > REACTION_MS.schedule && !runsBeside(chain, known)) {
      chain.release();
      chain.forbid('its booking has ended');
    }
    const absentMs = absent.heldMs(troubles.haltedUntilMs === Infinity, nowMs);
    if (!truth.radiating) return;
    // RF may first appear anywhere within the limit of the direction that is held.
    const isKeyed = chain.shown.state() !== 'requested.inhibited';
    if (request && isKeyed) request.aim ??= fixedAim(antenna.dish.sensed, chain.limitDeg);
    if (
      chain.permitWorks &&
      absentMs > 1000 * (chain.config.permit?.holdS ?? 0) + REACTION_MS.firstReadings
    ) {
      known.fail('radiation', chain.id, 'RF with no station, though a permit relay is fitted');
    }
    if (chain.request !== null) return;
    const fromMs = Math.max(chain.endedAtMs, troubles.haltedUntilMs);
    const late = nowMs > deadlineMs(chain, fromMs, REACTION_MS.command, known);
    if (late) known.fail('radiation', chain.id, `RF though ${chain.endedBecause}`);
  };
}

function switchRule(chain: AskedOfChain, known: Case): Rule {
  let seen = 0;
  return () => {
    if (chain.truth.switchedUnderPower === seen) return;
    seen = chain.truth.switchedUnderPower;
    if (known.evidence.nowMs < chain.switchExcusedUntilMs) return;
    known.fail('motion', chain.id, 'the switch moved under power');
  };
}

/** RF goes only where and while it was asked for, and no switch moves under it. */
export function radiationRules(known: Case): Rule[] {
  return [...known.chains.values()].flatMap((chain) => [
    requestRule(chain, known),
    switchRule(chain, known),
    ...limitRules(chain, known),
    ...(chain.config.powerControl ? [powerRule(chain, known)] : []),
    ...[
      ...pointingHazards(chain, known),
      ...seaHazards(chain, known),
      ...equipmentHazards(chain, known),
    ].map((hazard) => hazardRule(chain, hazard, known)),
  ]);
}
