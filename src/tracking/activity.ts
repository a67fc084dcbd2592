import { separationDeg, type Direction } from '../core/angles.js';
import type { ModeEvent, ModeState } from './machine.js';
import type { LevelMonitor } from './sensing/level-monitor.js';
import type { ControllerSetup, ControllerStatus } from './types.js';

export type LiveStatus = { -readonly [Key in keyof ControllerStatus]: ControllerStatus[Key] };

/** What the activities of one antenna share. */
export interface TrackingContext extends ControllerSetup {
  readonly status: LiveStatus;
  /** The mode machine's present state. */
  readonly state: ModeState;
  /** `null` without a receiver or a lock threshold. */
  readonly levels: LevelMonitor | null;
  send(event: ModeEvent): void;
  /** Stops, and leaves the antenna in manual. */
  abandonOrder(): void;
}

/** Carries out one order: it steers each tick, and tells the machine what has come about. */
export interface Activity {
  tick(): void;
}

/** Whether the beam is on a moving demand. Once it is `following`, it may stray twice as far. */
export function isOnDemand(
  { mount, state, beamwidthDeg }: TrackingContext,
  demand: Direction,
): boolean {
  const { direction, limit, arrived, hasDemand } = mount.status;
  if (direction === null || limit !== null || !hasDemand) return false;
  const { azimuth, elevation } = mount.config;
  const beam =
    elevation.minDeg < elevation.maxDeg ? direction : { ...direction, elDeg: demand.elDeg };
  const offDeg = separationDeg(beam, demand);
  const nearDeg = Math.max(0.25 * beamwidthDeg, 2 * mount.resolutionDeg);
  if (offDeg < (state === 'following' ? 2 : 1) * nearDeg) return true;
  // A wide dead band lets it come no nearer. But in an unwinding, too, it is where it means to be.
  return arrived && offDeg < nearDeg + (azimuth.deadBandDeg ?? 0) + (elevation.deadBandDeg ?? 0);
}

/** Shows the demand that the mount was just given, and tells `slewing` from `following`. */
export function noteDemand(context: TrackingContext, demand: Direction): void {
  // On an order's first tick the mount's status still speaks of the order before.
  const there = context.status.demand !== null && isOnDemand(context, demand);
  context.status.demand = demand;
  if (there && context.state === 'slewing') context.send({ type: 'ARRIVED' });
  if (!there && context.state === 'following') context.send({ type: 'DISPLACED' });
}
