import type { Value } from '../../../src/core/values.js';
import type { EmulatorContext } from '../emulator.js';
import { type PointFacts, type RoleData, RoleWiring, type Writes } from './role-wiring.js';
import { ROLE_JOINS } from './roles.js';

export interface PointsProfile {
  readonly points: Readonly<Record<string, PointFacts>>;
  readonly roles?: Readonly<Record<string, RoleData | null>>;
}

/** What stands behind the points of an emulated profile, whatever its protocol. */
export interface EmulatedPoints {
  read(point: string): Value;
  /** Takes the values of one request. `false` is a refusal. */
  write(values: Writes): boolean;
  /** True while it has no power, and so answers nothing. */
  silent(): boolean;
  stop(): void;
}

/**
 * A point that a role names is joined to the plant, and any other is the signal of its name. Call
 * this before declaring those signals, so that the plant's own get their first values.
 */
export function emulatePoints(
  context: EmulatorContext,
  { points, roles = {} }: PointsProfile,
): EmulatedPoints {
  const { signals } = context;
  const wiring = new RoleWiring(points, signals);
  const stops = Object.entries(roles).map(([role, keys]) =>
    ROLE_JOINS[role]?.(context, wiring, keys ?? {}),
  );
  const canLosePower = ['amplifier', 'converter', 'modem'].some((role) => role in roles);
  return {
    read: (point) => wiring.read(point),
    write(values) {
      for (const [point, value] of Object.entries(values)) {
        wiring.written.set(point, value);
        if (!wiring.isWired(point)) signals.set(point, value);
      }
      return !wiring.onWrite.map((take) => take(values)).includes(false);
    },
    silent: () => canLosePower && signals.get('powered') === false,
    stop: () => stops.forEach((stop) => stop?.()),
  };
}
