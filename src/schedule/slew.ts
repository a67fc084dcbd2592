// How long a mount needs to get from one target to another.
import { separationDeg } from '../core/angles.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Target } from '../sky/target.js';
import type { TrackingMode } from '../tracking/types.js';
import type { Antenna } from './context.js';

/** A mount that leaves a rest is there on time at two thirds of its speed, with this to spare. */
const SPARE_MS = 20_000;
/** One that cuts traffic short is given less: for speeding up, slowing down and settling. */
const SETTLING_MS = 5000;
/** For a closed loop to find its beacon and prove the lobe, before a service can be on the air. */
const ACQUISITION_MS = 120_000;
/** For a feed to turn to the other polarisation. Its speed is not configured. */
const FEED_TURN_MS = 60_000;
export const LONGEST_READYING_MS = SETTLING_MS + ACQUISITION_MS + FEED_TURN_MS;
const STEADY_FOR_MS = 300_000;
const STEADY_WITHIN_DEG = 0.6;

interface Readying {
  readonly service: string | null;
  readonly mode: TrackingMode;
}

/** A target at the time when the dish meets it or leaves it. */
export interface Meeting {
  readonly target: Target;
  readonly utcMs: number;
}

export function longestSlewMs({ mount }: Antenna): number {
  const { azimuth, elevation } = mount.config;
  const slewsS = [azimuth, elevation].map((axis) => (axis.maxDeg - axis.minDeg) / axis.speedDegS);
  return 1000 * Math.max(...slewsS);
}

/** It stays where it is, as far as a slew is concerned. */
function isSteady({ target, utcMs }: Meeting): boolean {
  const [now, later] = [target.lookAt(utcMs), target.lookAt(utcMs + STEADY_FOR_MS)];
  return now !== null && later !== null && separationDeg(now, later) < STEADY_WITHIN_DEG;
}

/** `null` for a pass that the mount may take on either wrap, or flipped. */
export function axesAt(antenna: Antenna, meeting: Meeting): AxisAngles | null {
  const { az, canFlip, horizonDeg } = antenna.mount.geometry;
  const hasChoice = az.maxDeg - az.minDeg > 360 || canFlip;
  const look = hasChoice && !isSteady(meeting) ? null : meeting.target.lookAt(meeting.utcMs);
  if (look === null) return null;
  const elDeg = Math.max(look.elDeg, horizonDeg);
  return antenna.mount.axesFor({ azDeg: look.azDeg, elDeg });
}

/** At the configured speeds. With an end that is not known, it is the longest. */
export function slewMs(antenna: Antenna, from: AxisAngles | null, to: AxisAngles | null): number {
  if (antenna.config.fixedOn !== undefined) return 0;
  if (from === null || to === null) return longestSlewMs(antenna);
  return 1000 * antenna.mount.geometry.slewS(from, to);
}

export function slewBetweenMs(antenna: Antenna, from: Meeting, to: Meeting): number {
  if (from.target === to.target && isSteady(to)) return 0;
  return slewMs(antenna, axesAt(antenna, from), axesAt(antenna, to));
}

/** What a booking needs on its target before its start, beside the slew. */
export function readyingMs({ mount }: Antenna, { service, mode }: Readying): number {
  if (service === null) return 0;
  return SETTLING_MS + (mode === 'program' ? 0 : ACQUISITION_MS) + (mount.feed ? FEED_TURN_MS : 0);
}

/** How long before its time a dish with nothing else to do leaves for a slew. */
export const leadMs = (forSlewMs: number): number => 1.5 * forSlewMs + SPARE_MS;

/** How long before the next one's time the dish leaves a target that is still wanted. */
export const changeoverMs = (antenna: Antenna, forSlewMs: number): number =>
  Math.min(1.25 * forSlewMs + SETTLING_MS, longestSlewMs(antenna));
