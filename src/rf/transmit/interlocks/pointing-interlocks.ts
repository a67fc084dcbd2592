import { type Direction, upright } from '../../../core/angles.js';
import type { Basis } from '../../../antenna/interface.js';
import { PauseWatch } from '../../../core/pause-watch.js';
import type { MountConfig } from '../../../mount/config.js';
import { maskTest } from '../../../mount/horizon.js';
import type { DeckStatus } from '../../../mount/types.js';
import type { ChainConfig } from '../config.js';
import type { Interlock } from './interlocks.js';
import { OnDelay } from '../../../core/on-delay.js';
import { inSector } from './keep-out.js';
import { type Verdict, verdictOf } from './verdict.js';

/** A pointing inhibit clears only this far inside its limit. */
const RETURN_FRACTION = 0.8;

/** What the interlocks need to know of the antenna. */
export interface Pointing {
  readonly heldBy: string | null;
  readonly stowing: boolean;
  /** `null` while a resumed order may only have had no time to hear its beacon. */
  readonly basis: Basis | null;
  /** A carrier is asked for or found, and nothing gives the antenna a target. */
  readonly aimless: boolean;
  /** The measured beam, and the monotonic time of that measurement. */
  readonly direction: Direction | null;
  readonly measuredAtMs: number;
  /** On a platform, whose deck the sectors and the skyline belong to. */
  readonly deck?: Pick<DeckStatus, 'direction' | 'sweep' | 'unwinding'> | undefined;
  /** From the beam to what the carrier was asked for. */
  readonly errorDeg: number | null;
  /** `null` for these two while a resumed order has not settled, just after start-up. */
  readonly slewing: boolean | null;
  readonly acquiring: boolean | null;
  readonly polarisationErrorDeg: number | null;
  /** These two are true only while nothing else points the dish. */
  readonly clockDoubted: boolean;
  readonly elementsStale: boolean;
}

/** What does not change about the antenna. */
export interface AntennaFacts {
  readonly beamwidthDeg: number;
  readonly pollMs: number;
  readonly horizon: MountConfig['horizon'];
  readonly hasReceiver: boolean;
  readonly hasFeedRotator: boolean;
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
    {
      name: 'no-aim',
      reason: 'the antenna has no target',
      check: () => verdictOf(pointing.aimless),
    },
  ];
}

export const maxErrorOf = (config: ChainConfig, beamwidthDeg: number): number =>
  config.maxPointingErrorDeg ?? beamwidthDeg / 2;

export function pointingInterlocks(
  pointing: Pointing,
  config: ChainConfig,
  antenna: AntennaFacts,
): Interlock[] {
  const { minElevationDeg, forbiddenSectors } = config;
  const maxErrorDeg = maxErrorOf(config, antenna.beamwidthDeg);
  const radiusDeg = antenna.beamwidthDeg / 2;
  const underMask = maskTest(antenna.horizon);
  const pauses = new PauseWatch();
  // One lost reply must not cost the carrier.
  const maxFeedbackAgeS = config.maxFeedbackAgeS ?? Math.max(1, (3 * antenna.pollMs) / 1000);
  const withoutBeacon = new OnDelay(config.beaconGraceS * 1000);
  const byBeam =
    (unsafe: (beam: Direction, active: boolean) => boolean | null) =>
    (active: boolean): Verdict =>
      pointing.direction === null
        ? 'masked'
        : verdictOf(unsafe(upright(pointing.direction), active));
  const keptOut = (meets: (beam: Direction, radiusDeg: number) => boolean): Interlock['check'] =>
    byBeam((beam) => {
      const { deck } = pointing;
      if (deck === undefined) return meets(beam, radiusDeg);
      return deck.sweep && meets(deck.sweep.middle, radiusDeg + deck.sweep.reachDeg);
    });
  const interlocks: Interlock[] = [
    {
      name: 'feedback-lost',
      reason: `the position of the antenna is older than ${maxFeedbackAgeS} s`,
      check: (_, nowMs) => {
        const ageMs = pauses.listenedMs(pointing.measuredAtMs, nowMs);
        const beam = pointing.deck?.direction ?? pointing.direction;
        return verdictOf(beam && ageMs > maxFeedbackAgeS * 1000);
      },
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
          : keptOut((beam, withinDeg) =>
              forbiddenSectors.some((sector) => inSector(beam, withinDeg, sector)),
            ),
    },
    {
      name: 'horizon-mask',
      reason: 'the beam meets an obstruction',
      check: antenna.horizon.length === 0 ? () => 'not-fitted' : keptOut(underMask),
    },
    {
      name: 'polarisation',
      reason: `the feed is more than ${config.maxPolarisationErrorDeg}° from its angle`,
      check: antenna.hasFeedRotator
        ? byBeam((_, active) => {
            const errorDeg = pointing.polarisationErrorDeg;
            const limitDeg = config.maxPolarisationErrorDeg * (active ? RETURN_FRACTION : 1);
            return errorDeg === null ? null : Math.abs(errorDeg) > limitDeg;
          })
        : () => 'not-fitted',
    },
    {
      name: 'pointing-doubted',
      reason: 'something speaks against the pointing',
      check: () => verdictOf(pointing.basis && pointing.basis === 'doubted'),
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
      check: (_, nowMs) =>
        antenna.hasReceiver
          ? verdictOf(withoutBeacon.holds(pointing.basis === 'model', nowMs))
          : 'not-fitted',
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
  if (pointing.deck !== undefined) {
    interlocks.push(
      {
        name: 'platform-unknown',
        reason: 'the attitude or the position of the platform is not believed',
        check: () => (pointing.deck?.direction ? verdictOf(pointing.direction === null) : 'masked'),
      },
      {
        name: 'unwinding',
        reason: 'the antenna is unwinding its cable',
        check: () => verdictOf(pointing.deck?.unwinding ?? false),
      },
    );
  }
  return interlocks.map((interlock) => ({ ...interlock, passing: true }));
}
