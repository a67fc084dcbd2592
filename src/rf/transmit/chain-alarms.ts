import { NO_OUTPUT } from './amplifier/amplifier-unit.js';
import type { Interlocks } from './interlocks/interlocks.js';
import type { Antenna, Context } from '../context.js';
import type { ChainParts } from './chain-parts.js';
import { switchAlarm } from '../redundancy/slot-view.js';
import { unitAlarms } from './amplifier/unit-alarms.js';

/** Inhibits whose cause has no alarm of its own. */
const UNANNOUNCED = [
  'pointing-error',
  'min-elevation',
  'forbidden-sector',
  'feedback-lost',
  // Its own alarm waits for the sensors to start.
  'platform-unknown',
  'horizon-mask',
  'polarisation',
  'shared-amplifier',
  'converter-muted',
  'modem-muted',
];

/** The antenna raises `beacon-lost` once it coasts, but not for a lock that is merely weak. */
const UNANNOUNCED_IN_LOCK = [...UNANNOUNCED, 'beacon-lost'];

/** A target's old data has its alarm only while it is tracked, and not once the dish is stopped on it. */
const UNANNOUNCED_AT_REST = [...UNANNOUNCED, 'elements-stale'];

function unannouncedInhibit({ all }: Interlocks, { order, controller }: Antenna): string | null {
  const tracked = controller.status.state === 'auto.locked' ? UNANNOUNCED_IN_LOCK : UNANNOUNCED;
  const names = order.kind === 'track' ? tracked : UNANNOUNCED_AT_REST;
  const found = all.find(
    ({ interlock, state, heldBackAtMs }) =>
      heldBackAtMs > -Infinity && state === 'tripped' && names.includes(interlock.name),
  );
  return found?.interlock.reason ?? null;
}

function waivedInWords({ all }: Interlocks): string | null {
  const names = all
    .filter(({ state }) => state === 'waived')
    .map(({ interlock }) => interlock.name);
  return names.length === 0 ? null : `The carrier is kept on in spite of ${names.join(' and ')}`;
}

/** Defines a chain's alarms, and returns the function that brings them up to date. */
export function chainAlarms(chain: ChainParts, context: Context): () => void {
  const { id, antenna, carrier, interlocks, lineup } = chain;
  const { alarms } = context;
  const muteFailed = alarms.define({
    id: `${id}.mute-failed`,
    severity: 'critical',
    action:
      'Switch the amplifier off at its front panel or breaker now. ' +
      'Then reset the chain, or send confirm-off if the amplifier no longer answers.',
    delayMs: 300,
  });
  const inhibited = alarms.define({
    id: `${id}.inhibited`,
    severity: 'major',
    action: "Check the antenna's pointing. The carrier returns by itself once the cause has gone.",
    delayMs: 1000,
    clearDelayMs: 2000,
  });
  const carrierLost = alarms.define({
    id: `${id}.carrier-lost`,
    severity: 'major',
    action: 'Find the cause. Then ask for the carrier again, or reset the chain to leave it off.',
  });
  const noOutput = alarms.define({
    id: `${id}.no-output`,
    severity: 'major',
    action: "Check the modem, the cables and the amplifier's mute input. RF returns with them.",
    delayMs: 2000,
  });
  const waived = alarms.define({
    id: `${id}.interlock-waived`,
    severity: 'major',
    action: "Attend to the cause. The chain's interlocks key keeps the carrier on meanwhile.",
  });
  const views = unitAlarms(id, lineup, context);
  if (lineup.covers.length > 0)
    views.push(switchAlarm(lineup.covers, `${id}.switch-fault`, context));

  const muteProblem = (): string | null => {
    const { unmutable, serving } = lineup;
    if (unmutable) return `${unmutable.id} did not mute when told to`;
    const silent = serving?.offline === 'tripped' && lineup.live === serving && !carrier.permitted;
    return silent ? `${serving.id} was transmitting, and cannot be reached to mute it` : null;
  };
  return () => {
    const { lost } = carrier.history;
    const { status } = antenna.controller;
    const deck = antenna.mount.platform?.status;
    // A pointing error is expected in these cases, or has an alarm of its own.
    const explained =
      status.phase === 'fault' ||
      status.phase === 'waiting' ||
      status.phase === 'slewing' ||
      status.phase === 'acquiring' ||
      (status.estimate !== null && (deck?.blocked === true || deck?.unwinding === true)) ||
      antenna.mount.status.limit !== null;
    muteFailed.set(muteProblem());
    inhibited.set(carrier.requested && !explained ? unannouncedInhibit(interlocks, antenna) : null);
    carrierLost.set(
      carrier.isLost && lost ? `The carrier to ${lost.aim} is lost: ${lost.cause}` : null,
    );
    const { serving } = lineup;
    noOutput.set(carrier.permitted && serving?.outputGone ? `${serving.id} ${NO_OUTPUT}` : null);
    waived.set(carrier.requested ? waivedInWords(interlocks) : null);
    for (const view of views) view();
  };
}
