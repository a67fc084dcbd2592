import type { Alarm, Severity } from '../station/types.js';
import type { Context } from './context.js';
import type { StationAntenna } from './antenna.js';

/** A beacon that is there takes a moment to be heard. */
const DOUBT_DELAY_MS = 4000;
const UNHEARD_DELAY_MS = 10_000;
const OFF_TARGET_DELAY_MS = 2000;
/** Long enough for a stop that noise took to be sent again. */
const STOP_DELAY_MS = 2000;

/** Defines an antenna's alarms, and returns the function that brings them up to date. */
export function antennaAlarms(antenna: StationAntenna, { alarms }: Context): () => void {
  const define = (cause: string, severity: Severity, action: string, delayMs = 0): Alarm =>
    alarms.define({ id: `${antenna.id}.${cause}`, severity, action, delayMs });
  const fault = define(
    'fault',
    'critical',
    'Look for ice, an obstruction or a failed drive, then reset the antenna.',
  );
  const feedback = define(
    'feedback',
    'major',
    'Check the position sensors and their wiring. The axes stay stopped until they read true.',
    1000,
  );
  const stopFailed = define(
    'stop-failed',
    'critical',
    'Stop the drives at their own panel or breaker. The stop is sent again until it is taken.',
    STOP_DELAY_MS,
  );
  const limit = define(
    'limit',
    'minor',
    "Choose a target within the travel, or make the config's limits match the controller's.",
  );
  const beaconLost = define(
    'beacon-lost',
    'major',
    'Check the weather, the LNB and the receiver. The antenna coasts and searches by itself.',
  );
  const level = define(
    'level-unusable',
    'major',
    "Check the receiver's tuning and input level. The antenna coasts meanwhile.",
  );
  const fellBack = define(
    'fell-back',
    'major',
    'Find out why the beacon is gone, then send the track order again.',
  );
  const target = define('target-unknown', 'major', 'Supply fresh orbit data for the target.');
  const notResumed = define(
    'not-resumed',
    'major',
    'Remove the cause, and tracking resumes by itself; or send stop to drop the order.',
  );
  const doubted = define(
    'pointing-doubted',
    'major',
    'Let the beacon confirm the pointing in a closed-loop mode; or check it yourself, and vouch for it.',
    DOUBT_DELAY_MS,
  );
  const unheard = define(
    'beacon-unheard',
    'minor',
    'Check the weather, the receiver and the pointing. A carrier that is up stays up.',
    UNHEARD_DELAY_MS,
  );
  const orderLost = define(
    'order-lost',
    'major',
    'Send the order again; or send stop or reset to leave the antenna as it is.',
  );
  const offTarget = antenna.driven
    ? undefined
    : define(
        'off-target',
        'major',
        'Check the controller that steers it, and the orbit data of its target.',
        OFF_TARGET_DELAY_MS,
      );
  const lockOut = define('lock-out', 'warning', 'Lift the lock-out once the work is finished.');
  const { status } = antenna.controller;
  const mount = antenna.mount.status;
  let lastHidden: string | null = null;
  return () => {
    // One cause gives one alarm: an offline device has its own.
    const hears = antenna.receiver?.online === true;
    const sees = antenna.rotator.online;
    fault.set(antenna.fault);
    feedback.set(sees ? mount.feedbackProblem : null);
    const refused = sees ? mount.stopProblem : null;
    stopFailed.set(refused && `The rotator has not taken a stop: ${refused}`);
    limit.set(mount.limit);
    const hidden = antenna.mount.platform?.status.hidden ?? null;
    if (hidden !== null) lastHidden = hidden;
    // Tracking hears a tick later than the mount that the beacon is in sight again.
    const isHidden =
      hidden !== null || (lastHidden !== null && status.levelUnusable === lastHidden);
    level.set(hears && !isHidden ? status.levelUnusable : null);
    beaconLost.set(hears && sees && !status.levelUnusable ? status.beaconLost : null);
    fellBack.set(status.fellBack);
    target.set(status.targetUnknown);
    notResumed.set(antenna.orders.resumption.problem);
    const explained = status.beaconLost ?? status.fellBack ?? status.levelUnusable;
    const hasAttitude = antenna.mount.platform?.deck.problem == null;
    doubted.set(explained === null && hasAttitude ? status.doubt : null);
    const missed = hears && !isHidden && status.doubt === null && antenna.controller.missesBeacon();
    unheard.set(missed ? `The declared beacon of ${status.targetId} is not heard` : null);
    // The alarm of a fault or a hold speaks for the order too, for as long as it stands.
    const spokenFor = antenna.fault !== null || antenna.heldBy !== null;
    orderLost.set(spokenFor ? null : antenna.orders.lost.alarm);
    const stranded = status.state === 'program.slewing' && mount.axes !== null && !mount.moving;
    offTarget?.set(stranded ? `${antenna.id} is at rest, but not on ${status.targetId}` : null);
    lockOut.set(antenna.memory.state.lockOut);
  };
}
