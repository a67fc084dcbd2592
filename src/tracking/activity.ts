import { separationDeg, type Direction } from '../core/angles.js';
import type { WideBeam } from './acquisition/hand-over.js';
import type { AntennaEvent, AntennaTag } from './chart/setup.js';
import type { LevelMonitor } from './sensing/level-monitor.js';
import type { ControllerSetup, ControllerStatus } from './types.js';

/** An antenna that is only watched counts as back on its target this far inside the limit. */
const RETURN_SHARE = 0.9;

export type LiveStatus = { -readonly [Key in keyof ControllerStatus]: ControllerStatus[Key] };

/** What the activities of one antenna share. */
export interface TrackingContext extends ControllerSetup {
  readonly status: LiveStatus;
  /** `null` without a receiver or a lock threshold. */
  readonly levels: LevelMonitor | null;
  readonly wide: WideBeam | null;
  /** Whether the chart's present state has this tag. */
  readonly is: (tag: AntennaTag) => boolean;
  readonly send: (event: AntennaEvent) => void;
}

/** Carries out one order: it steers each tick, and tells the machine what has come about. */
export interface Activity {
  tick(): void;
}

/** Whether the beam is on a moving demand. Once it is `following`, it may stray twice as far. */
export function isOnDemand(context: TrackingContext, demand: Direction): boolean {
  const { mount, is, beamwidthDeg, watchOnly, pointingLimitDeg } = context;
  const { direction, limit, arrived, hasDemand } = mount.status;
  if (direction === null) return false;
  if (watchOnly) {
    const limitDeg = Math.max(pointingLimitDeg ?? 0, beamwidthDeg / 2);
    return separationDeg(direction, demand) <= limitDeg * (is('onDemand') ? 1 : RETURN_SHARE);
  }
  if (limit !== null || !hasDemand) return false;
  const { azimuth, elevation } = mount.config;
  const offDeg = mount.geometry.missDeg(direction, demand);
  const nearDeg = Math.max(0.25 * beamwidthDeg, 2 * mount.resolutionDeg);
  if (offDeg < (is('onDemand') ? 2 : 1) * nearDeg) return true;
  // A wide dead band lets it come no nearer. `arrived` alone would also be true while unwinding.
  return arrived && offDeg < nearDeg + (azimuth.deadBandDeg ?? 0) + (elevation.deadBandDeg ?? 0);
}

/** Shows the demand that the mount was just given, and tells `slewing` from `following`. */
export function noteDemand(context: TrackingContext, demand: Direction): void {
  // On an order's first tick, the mount's status still describes the previous order.
  const there = context.status.demand !== null && isOnDemand(context, demand);
  context.status.demand = demand;
  noteArrival(context, there);
}

export function noteArrival({ is, send }: TrackingContext, there: boolean): void {
  if (there !== is('onDemand')) send({ type: there ? 'ARRIVED' : 'DISPLACED' });
}
