import type { Assignment } from './chart/setup.js';
import type { LevelMonitor } from './sensing/level-monitor.js';
import type { ControllerSetup, TrackOrder } from './types.js';

/** A first sidelobe is 17 dB down, and may well be over the lock threshold. */
const HEARD_WITHIN_DB = 10;

/** The least level that counts as hearing a declared beacon, or `null` if nothing tells. */
function leastBeaconDbm(
  { beacon, target }: TrackOrder,
  { config }: ControllerSetup,
): number | null {
  // The level of a satellite that passes over changes with its range.
  const clearSkyDbm = target.motion === 'orbit' ? undefined : beacon?.clearSkyDbm;
  const leastDbm = Math.max(
    config.lockThresholdDbm ?? -Infinity,
    (clearSkyDbm ?? -Infinity) - HEARD_WITHIN_DB,
  );
  return leastDbm === -Infinity ? null : leastDbm;
}

export function hearsBeaconOf(
  order: TrackOrder,
  setup: ControllerSetup,
  levels: LevelMonitor | null,
): boolean {
  const usable = levels?.hearsBeacon(setup.clock.monotonicMs()) ?? levels === null;
  const levelDbm = levels?.recentDbm ?? setup.receiver?.values.levelDbm ?? -Infinity;
  return usable && levelDbm >= (leastBeaconDbm(order, setup) ?? Infinity);
}

export function assignmentOf(order: TrackOrder, setup: ControllerSetup): Assignment {
  const { targetId, target, mode, beacon } = order;
  const { coastS, fallBackS } = setup.config.tracking;
  const canHear = setup.receiver !== undefined && leastBeaconDbm(order, setup) !== null;
  return {
    targetId,
    subject: order.subject ?? targetId,
    mode,
    listens: beacon !== undefined && canHear,
    predicts: target.motion !== 'fixed',
    resumes: order.lobeDbm !== undefined,
    coastMs: 1000 * (coastS ?? (target.motion === 'orbit' ? 10 : 60)),
    fallBackMs: 1000 * fallBackS,
  };
}
