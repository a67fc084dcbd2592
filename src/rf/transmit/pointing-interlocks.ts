import { type Direction, wrap360 } from '../../core/angles.js';
import type { ChainConfig, Sector } from './config.js';
import type { Interlock } from './interlocks.js';
import { OnDelay } from '../../core/on-delay.js';
import { type Verdict, verdictOf } from './verdict.js';

/** A pointing inhibit clears only this far inside its limit. */
const RETURN_FRACTION = 0.8;

/** What the interlocks need to know of the antenna. */
export interface Pointing {
  readonly heldBy: string | null;
  readonly stowing: boolean;
  /** The measured beam, and the monotonic time of that measurement. */
  readonly direction: Direction | null;
  readonly measuredAtMs: number;
  /** From the beam to what the carrier was asked for. */
  readonly errorDeg: number | null;
  /** `null` for these two while a resumed order has not settled, just after start-up. */
  readonly slewing: boolean | null;
  readonly acquiring: boolean | null;
  /** `undefined` for an antenna with no receiver. */
  readonly beaconLost: boolean | undefined;
  /** These two are true only while nothing else points the dish. */
  readonly clockDoubted: boolean;
  readonly elementsStale: boolean;
}

/** Past the zenith, the beam is on the far side. */
export function upright({ azDeg, elDeg }: Direction): Direction {
  return elDeg > 90 ? { azDeg: azDeg + 180, elDeg: 180 - elDeg } : { azDeg, elDeg };
}

export function inSector(beam: Direction, { fromAzDeg, toAzDeg, belowElDeg }: Sector): boolean {
  const widthDeg = toAzDeg - fromAzDeg === 360 ? 360 : wrap360(toAzDeg - fromAzDeg);
  return beam.elDeg <= belowElDeg && wrap360(beam.azDeg - fromAzDeg) <= widthDeg;
}

export function holdInterlocks(pointing: Pointing): Interlock[] {
  const hold = (name: string, reason: string): Interlock => ({
    name,
    reason,
    check: () => verdictOf(pointing.heldBy === name),
  });
  return [
    hold('lock-out', 'the antenna is locked out for maintenance'),
    hold('wind-stow', 'the antenna is stowed for wind'),
    hold('procedure', 'a procedure is moving the antenna'),
    { name: 'stowed', reason: 'the antenna is stowed', check: () => verdictOf(pointing.stowing) },
  ];
}

export function pointingInterlocks(
  pointing: Pointing,
  config: ChainConfig,
  antenna: { readonly beamwidthDeg: number; readonly pollMs: number },
): Interlock[] {
  const { minElevationDeg, forbiddenSectors } = config;
  const maxErrorDeg = config.maxPointingErrorDeg ?? antenna.beamwidthDeg / 2;
  // One lost reply must not cost the carrier.
  const maxFeedbackAgeS = config.maxFeedbackAgeS ?? Math.max(1, (3 * antenna.pollMs) / 1000);
  const withoutBeacon = new OnDelay(config.beaconGraceS * 1000);
  const byBeam =
    (unsafe: (beam: Direction, active: boolean) => boolean | null) =>
    (active: boolean): Verdict =>
      pointing.direction === null
        ? 'masked'
        : verdictOf(unsafe(upright(pointing.direction), active));
  const interlocks: Interlock[] = [
    {
      name: 'feedback-lost',
      reason: `the position of the antenna is older than ${maxFeedbackAgeS} s`,
      check: (_, nowMs) =>
        verdictOf(pointing.direction && nowMs - pointing.measuredAtMs > maxFeedbackAgeS * 1000),
    },
    {
      name: 'min-elevation',
      reason: `the beam is below ${minElevationDeg}°`,
      check: byBeam((beam) => beam.elDeg < minElevationDeg),
    },
    {
      name: 'forbidden-sector',
      reason: 'the beam is in a forbidden sector',
      check:
        forbiddenSectors.length === 0
          ? () => 'not-fitted'
          : byBeam((beam) => forbiddenSectors.some((sector) => inSector(beam, sector))),
    },
    {
      name: 'pointing-error',
      reason: `the beam is more than ${Number(maxErrorDeg.toPrecision(3))}° off its target`,
      check: byBeam((_, active) => {
        const { errorDeg } = pointing;
        return errorDeg === null ? null : errorDeg > maxErrorDeg * (active ? RETURN_FRACTION : 1);
      }),
    },
    { name: 'slewing', reason: 'the antenna is slewing', check: byBeam(() => pointing.slewing) },
    {
      name: 'acquiring',
      reason: 'the antenna is searching for the beacon',
      check: () => verdictOf(pointing.acquiring),
    },
    {
      name: 'beacon-lost',
      reason: 'the beacon does not confirm the pointing',
      check: (_, nowMs) => {
        const { beaconLost } = pointing;
        if (beaconLost === undefined) return 'not-fitted';
        return verdictOf(withoutBeacon.holds(beaconLost, nowMs));
      },
    },
    {
      name: 'clock-untrusted',
      reason: 'the antenna is pointed by a clock that is in doubt',
      check: () => verdictOf(pointing.clockDoubted),
    },
    {
      name: 'elements-stale',
      reason: 'the antenna is pointed by elements that are too old',
      check: () => verdictOf(pointing.elementsStale),
    },
  ];
  return interlocks.map((interlock) => ({ ...interlock, passing: true }));
}
