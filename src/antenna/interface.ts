// What other features know of the antennas.
import type { Direction } from '../core/angles.js';
import type { Cancel } from '../core/clock.js';
import type { DeviceWith } from '../equipment/device.js';
import type { Mount } from '../mount/types.js';
import type { Target } from '../sky/target.js';
import type { Directory, Source, StationContext } from '../station/types.js';
import type { TargetConfig, Targets } from '../targets/interface.js';
import type { Basis, Controller, Order, TrackingMode } from '../tracking/types.js';
import type { AntennaConfig } from './config.js';

export type { Basis };

/** In order of rank. The first two stop the axes and drop the order; wind stow drives to stow. */
export type HoldKind = 'emergency-stop' | 'lock-out' | 'wind-stow' | 'procedure';

export interface Hold {
  readonly reason: string;
  /** The person whose command placed it. */
  readonly by?: string | undefined;
  /** It only interrupts a tracking order, which resumes once it is lifted. A wind stow always does. */
  readonly passing?: boolean;
}

export interface AimChange {
  /** How far the aim has jumped; `Infinity` when it is another one, or there is none. */
  readonly byDeg: number;
  readonly cause: string;
  /** Whose order did it; `null` when nobody asked for that. */
  readonly source: Source | null;
}

/** An aim as it is stored with a carrier: a target that is tracked, or where the dish rests. */
export type AimRecord = {
  readonly target?: string | undefined;
  readonly rest?: { readonly azDeg: number; readonly elDeg: number } | undefined;
  /** When the dish came to rest, if it did so on a target. */
  readonly utcMs?: number | undefined;
  /** A stream of positions took it there, and may go on from there after a restart. */
  readonly streamed?: boolean | undefined;
};

/** Prepares a move. A listener given to `onRefusal` is told why, if the move is then refused. */
export type MoveHook = (
  order: Order,
  change: AimChange,
  onRefusal: (listener: (reason: string) => void) => void,
) => Promise<void>;

/** Where the beam belongs. A carrier is asked for one aim, and does not outlive it. */
export interface Aim {
  /** By the best estimate, now; `null` when that is not known or there is no aim. */
  readonly direction: Direction | null;
  /** The target that moves it. */
  readonly target: Target | null;
  /** Why the beam is not known to be there yet, or `null`. `confirming` keeps the dish still. */
  readonly approach: 'slewing' | 'confirming' | 'acquiring' | null;
  readonly record: AimRecord | null;
  /** Not called for a jump in closed loop, where only the beacon lets a carrier go on. */
  onChange(listener: (change: AimChange) => void): Cancel;
  /** Where a dish with no order stands, unless it is still coming to rest. */
  readonly standing: Direction | null;
  /**
   * For the first carrier that is asked for: an idle dish makes its direction the operator's. That
   * is where it stood when they asked, which may be a while before the carrier is granted. One
   * that was asked for on a target stays for that, though the dish has been stopped meanwhile.
   */
  adopt(stoodAt: Direction | null, isForTarget?: boolean): void;
  /** For a carrier that start-up finds on the air. False if the antenna has another aim now. */
  restore(record: AimRecord): boolean;
}

/** `Keys` are another feature's own keys of an antenna. */
export interface Antenna<Keys = unknown> {
  readonly id: string;
  readonly config: AntennaConfig & Keys;
  readonly beamwidthDeg: number;
  readonly mount: Mount;
  readonly controller: Controller;
  /** False for a fixed antenna, and for one that another controller steers. */
  readonly driven: boolean;
  /** A fixed antenna has a stand-in that gives its direction. */
  readonly rotator: DeviceWith<'rotator'>;
  readonly receiver: DeviceWith<'receiver'> | undefined;
  /** What the pointing rests on. Whatever may key a transmitter reads this, and no mode or phase. */
  readonly basis: Basis;
  /** What speaks against the pointing, while the basis is `doubted`. */
  readonly doubt: string | null;
  readonly aim: Aim;
  /** An order waits for a mute. */
  readonly aboutToMove: boolean;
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
  /** Whether there are only holds after which a tracking order resumes. */
  readonly holdPasses: boolean;
  /**
   * Before the start: gives it a booking's order to resume in place of a stored one, so that a
   * carrier that is found on the air can stay. It is tried once.
   */
  resumeAtStart(target: string, mode: TrackingMode, source: Source): void;
  /** Places a hold, or lifts it with `null`. */
  hold(kind: HoldKind, reason: string | null, details?: Omit<Hold, 'reason'>): void;
  /** A person states that the pointing is right, whatever speaks against it. It is logged. */
  vouch(source: Source): void;
  /** Keeps the axes still, but keeps a tracking order or a stow for when each `owner` has lifted it. */
  pause(reason: string | null, owner?: string): void;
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
  beforeMove(hook: MoveHook): Cancel;
  /** After each new order has taken effect. */
  onOrder(listener: (order: Order) => void): Cancel;
  /** While `stands` says so, the antenna is not left to a hand, nor swung round for a plan. */
  carries(stands: () => boolean): void;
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
