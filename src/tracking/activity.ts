import { separationDeg, type Direction } from '../core/angles.js';
import type { ModeEvent, ModeState } from './machine.js';
import type { ControllerSetup, ControllerStatus } from './types.js';

export type LiveStatus = { -readonly [Key in keyof ControllerStatus]: ControllerStatus[Key] };

/** What the activities of one antenna share. */
export interface Cockpit extends ControllerSetup {
  readonly status: LiveStatus;
  /** The mode machine's present state. */
  readonly state: ModeState;
  send(event: ModeEvent): void;
}

/** Carries out one order: it steers each tick, and tells the machine what has come about. */
export interface Activity {
  tick(): void;
  clockStepped?(): void;
}

/** Moves the machine between `slewing` and `following`, with hysteresis. */
export function judgeArrival(cockpit: Cockpit, demand: Direction): void {
  const { mount, state, beamwidthDeg } = cockpit;
  const { direction, limit, arrived } = mount.status;
  const nearDeg = Math.max(0.25 * beamwidthDeg, 2 * mount.resolutionDeg);
  const offDeg = direction === null || limit !== null ? Infinity : separationDeg(direction, demand);
  // `arrived` covers a dead band that is wider than the beam, and a mount with one axis.
  const there = arrived && offDeg < Infinity;
  if (state === 'slewing' && (there || offDeg < nearDeg)) cockpit.send({ type: 'ARRIVED' });
  if (state === 'following' && !there && offDeg > 2 * nearDeg) cockpit.send({ type: 'DISPLACED' });
}
