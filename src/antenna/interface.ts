// What other features know of the antennas.
import type { Direction } from '../core/angles.js';
import type { Cancel } from '../core/clock.js';
import type { DeviceWith } from '../equipment/device.js';
import type { Mount } from '../mount/types.js';
import type { Directory, Source, StationContext } from '../station/types.js';
import type { TargetConfig, Targets } from '../targets/interface.js';
import type { Controller, Order } from '../tracking/types.js';
import type { AntennaConfig } from './config.js';

/** In order of rank. The first two stop the axes and drop the order; wind stow drives to stow. */
export type HoldKind = 'emergency-stop' | 'lock-out' | 'wind-stow' | 'procedure';

/** `Keys` are another feature's own keys of an antenna. */
export interface Antenna<Keys = unknown> {
  readonly id: string;
  readonly config: AntennaConfig & Keys;
  readonly beamwidthDeg: number;
  readonly mount: Mount;
  readonly controller: Controller;
  readonly rotator: DeviceWith<'rotator'>;
  readonly receiver: DeviceWith<'receiver'> | undefined;
  /** The order being carried out. */
  readonly order: Order;
  /** Who gave it; `null` when the station itself did. */
  readonly orderSource: Source | null;
  /** Who holds control, by name. */
  readonly holder: string | null;
  /** Latched until `reset`. Unlike the mount's own, it outlives a restart. */
  readonly fault: string | null;
  /** The highest hold in force. It refuses operators' and the schedule's orders, but never a stop. */
  readonly heldBy: HoldKind | null;
  /** Places a hold, or lifts it with `null`. The order from before a wind stow is then resumed. */
  hold(kind: HoldKind, reason: string | null): void;
  /** Keeps the axes still, but keeps a tracking order or a stow for when it is lifted with `null`. */
  pause(reason: string | null): void;
  /**
   * For whoever placed the `procedure` hold: gives an order that passes that hold alone. The
   * `beforeMove` hooks run first, so RF is muted once it resolves. It is not stored.
   */
  drive(order: Order): Promise<void>;
  /**
   * From the measured beam to the best estimate of the target; in manual, to `held`. `null` when
   * either is not known. Current as of the last position reading.
   */
  pointingErrorDeg(held?: Direction | null): number | null;
  /**
   * Runs before a new target, a manual move or a stow; the motion waits for it. A hook that rejects
   * refuses the order. Not run for a stop, a change of mode, or further positions of a stream.
   */
  beforeMove(hook: (order: Order) => Promise<void>): Cancel;
  /** After each new order has taken effect. */
  onOrder(listener: (order: Order) => void): Cancel;
  /** Runs for this antenna's `reset` command. It may throw to refuse. */
  onReset(hook: () => void | Promise<void>): Cancel;
}

/** The kernel with the targets and the antennas, as seen by a feature that has these config keys. */
export interface FeatureContext<
  Keys = unknown,
  AntennaKeys = unknown,
  TargetKeys = unknown,
> extends StationContext<Keys & { targets: Record<string, TargetConfig & TargetKeys> }> {
  readonly targets: Targets<TargetKeys>;
  readonly antennas: Directory<Antenna<AntennaKeys>>;
}
