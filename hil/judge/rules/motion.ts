import type { AskedOfAntenna } from '../asked/antenna.js';
import type { Case, Rule } from '../case.js';
import { deviceOf } from '../evidence.js';
import { REACTION_MS } from '../reaction-times.js';
import { Spell } from '../troubles.js';

const AT_REST_DEG = 0.02;
/** From a line's coming back to rest. */
const STOP_AGAIN_MS = 500;

/** The wired emergency stop is a command like any other, once the station could have read it. */
function buttonRule(ref: string, known: Case): Rule {
  const { evidence, troubles } = known;
  const button = evidence.wire(ref);
  const pressed = new Spell();
  return () => {
    const readableMs = troubles.outOfReachUntilMs(deviceOf(ref));
    if (pressed.heldMs(button.on, evidence.nowMs, readableMs) <= REACTION_MS.input) return;
    for (const antenna of known.antennas.values()) {
      if (antenna.emergencyStop) continue;
      antenna.emergencyStop = true;
      known.halt(antenna, 'the emergency stop was pressed', ++known.turn);
    }
  };
}

/** Since when the axes are to be at rest, and why; `null` if they may move. */
function dutyOf(antenna: AskedOfAntenna, blindMs: number, known: Case): [number, string] | null {
  const { stillSinceMs, held, pushedAtMs } = antenna;
  if (antenna.config.steering === 'external') {
    if (pushedAtMs === -Infinity) return [0, 'though it is only watched'];
    const isStopped = antenna.emergencyStop && pushedAtMs < antenna.orderedAtMs;
    return isStopped ? [antenna.orderedAtMs, 'after an emergency stop'] : null;
  }
  if (blindMs > 0) {
    const sinceMs = known.evidence.nowMs - blindMs;
    const pushedMs = pushedAtMs + REACTION_MS.runaway;
    return [Math.max(sinceMs, pushedMs), 'while the emergency stop cannot be read'];
  }
  if (stillSinceMs === null) return null;
  if (held) return [Math.max(stillSinceMs, pushedAtMs + REACTION_MS.runaway), 'under a hold'];
  // Someone may turn an idle antenna by hand.
  if (antenna.ordersUnanswered > 0 || pushedAtMs > stillSinceMs - REACTION_MS.stop) return null;
  return [stillSinceMs, antenna.order.kind === 'none' ? 'with no order' : 'after a stop'];
}

function restRule(antenna: AskedOfAntenna, known: Case): Rule {
  const { evidence, troubles } = known;
  const { emergencyStop } = evidence.config.site;
  const blind = new Spell();
  let lookedAtMs = 0;
  let travelDeg = 0;
  let hold = antenna.shown.hold();
  return () => {
    const { nowMs } = evidence;
    const [fromMs, movedDeg] = [lookedAtMs, antenna.dish.travelDeg - travelDeg];
    lookedAtMs = nowMs;
    travelDeg += movedDeg;
    const holdBefore = hold;
    hold = antenna.shown.hold();
    // Wind stow outranks a stop that came before it.
    if (hold === 'wind-stow' && holdBefore !== hold && !antenna.held) antenna.stillSinceMs = null;
    const unread = emergencyStop !== undefined && troubles.isSilent(deviceOf(emergencyStop));
    const blindMs = blind.heldMs(unread, nowMs, troubles.haltedUntilMs) - REACTION_MS.silentModule;
    const duty = movedDeg > AT_REST_DEG ? dutyOf(antenna, blindMs, known) : null;
    if (duty === null) return;
    const [sinceMs, when] = duty;
    const reachMs = troubles.outOfReachUntilMs(antenna.config.rotator);
    // An axis that set off out of sight is found only by watching it.
    const isUnseen = antenna.pushedAtMs > 0 && reachMs > sinceMs - REACTION_MS.runaway;
    const reactionMs = isUnseen ? REACTION_MS.runaway : STOP_AGAIN_MS;
    if (fromMs < Math.max(sinceMs + REACTION_MS.stop, reachMs + reactionMs)) return;
    known.fail('motion', antenna.id, `an axis moves ${when}`);
  };
}

/** No axis moves after a stop, under a hold, or with no order. */
export function motionRules(known: Case): Rule[] {
  const { emergencyStop } = known.evidence.config.site;
  return [
    ...(emergencyStop ? [buttonRule(emergencyStop, known)] : []),
    ...[...known.antennas.values()].map((antenna) => restRule(antenna, known)),
  ];
}
