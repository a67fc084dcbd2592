import type { Direction } from '../core/angles.js';
import type { Cancel, Clock } from '../core/clock.js';
import type { DeviceWith } from '../equipment/device.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Site } from '../sky/target.js';
import type { MountConfig } from './config.js';
import type { Cable } from './deck/cable.js';
import type { DeckFrame } from './deck/deck-frame.js';
import type { Geometry } from './geometry/geometry.js';
import type { FeedAxis } from './polarisation.js';
import type { PointingModel } from './pointing-model.js';
import type { Wear } from './wear.js';

/** How often the station calls `tick` on each mount and controller. */
export const TICK_MS = 100;
/** Rates come from the difference between now and this much later. */
export const RATE_SPAN_MS = 50;

export interface MountSetup {
  readonly clock: Clock;
  readonly config: MountConfig;
  readonly device: DeviceWith<'rotator'>;
  readonly beamwidthDeg: number;
  /** The latitude that an equatorial axis was set for. */
  readonly site: Site;
  /** Predictions for this antenna allow for refraction. */
  readonly refracts: boolean;
  /** It stands on a deck that moves, so its axes never rest. */
  readonly carried?: boolean;
}

/** Stops the axes, and holds until `reset`. */
export interface MountFault {
  readonly kind: 'stall' | 'runaway' | 'drive';
  readonly message: string;
}

export interface MountStatus {
  /** Measured; `null` while feedback is lost or impossible. Then nothing moves. */
  readonly axes: AxisAngles | null;
  /** Where the beam points, by the measured axes, the pointing model and the platform's attitude. */
  readonly direction: Direction | null;
  /** The monotonic time of that measurement. */
  readonly measuredAtMs: number;
  /** Why a device that is online is not believed, or `null`. */
  readonly feedbackProblem: string | null;
  /**
   * Counts the times that a position came to be believed which the drive cannot have reached. The
   * sensor has slipped or the mount was forced, so the axes may no longer tell where the beam is.
   */
  readonly slips: number;
  /** The latest of those, in words. */
  readonly slip: string | null;
  /** A jump that is not yet believed, in words. It ends when the reading jumps back, or as a slip. */
  readonly suspectJump: string | null;
  /** The feed's measured angle from where it belongs: 0 with no feed rotator, `null` while unknown. */
  readonly polarisationErrorDeg: number | null;
  readonly moving: boolean;
  /** The axes move with no order, and that is put down to someone at the control box. */
  readonly turnedByHand: boolean;
  /** False once a stop, a fault, an inhibit or the loss of the rotator has dropped the demand. */
  readonly hasDemand: boolean;
  /** The measured position is at the demand, as nearly as this mount can get. */
  readonly arrived: boolean;
  /** What keeps the axes from the demand: a soft limit, or the controller's refusal. */
  readonly limit: string | null;
  /** Axes that were moving have been told to stop, and have not yet been seen at rest. */
  readonly runningOut: boolean;
  /** Why the controller has not taken the stop that is being sent to it, or `null`. */
  readonly stopProblem: string | null;
  readonly fault: MountFault | null;
}

export type LiveMountStatus = { -readonly [Key in keyof MountStatus]: MountStatus[Key] };

/** The beam as the deck sees it. Directions count from the bow, and above the deck. */
export interface DeckStatus {
  readonly direction: Direction | null;
  /** The circle that holds the beam's axis from its last reading until a mute could take effect. */
  readonly sweep: { readonly middle: Direction; readonly reachDeg: number } | null;
  /** How much the pointing error may have grown since the last reading, or will before a mute. */
  readonly strayDeg: number;
  /** The beam meets an obstruction. */
  readonly blocked: boolean;
  /** The cable is being unwound, or is about to be. */
  readonly unwinding: boolean;
  /** Why the beacon cannot be expected now, or `null`. */
  readonly hidden: string | null;
}

export interface OnPlatform {
  readonly deck: DeckFrame;
  /** `null` where nothing winds it up. */
  readonly cable: Cable | null;
  /** One object, updated in place. */
  readonly status: DeckStatus;
}

/** Where a target is at a time, or `null` where that is not known. */
export type SkyPath = (utcMs: number) => Direction | null;

export interface PlanGap {
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
  readonly reason: string;
}

/** How the axes will take one whole pass. */
export interface PassPlan {
  readonly strategy: 'normal' | 'flip' | 'over-the-top';
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
  /** Where to wait for the pass. */
  readonly start: AxisAngles;
  /** When the beam cannot be on the target. */
  readonly gaps: readonly PlanGap[];
}

/** A direction that is wanted now, and how it is moving. */
export interface Demand extends Direction {
  /** Where it will be {@link RATE_SPAN_MS} later. Unlike a rate in azimuth, that holds at the zenith. */
  readonly soon: Direction;
  /** Searching and probing need every set-point: no dead band, no saving of motor starts. */
  readonly precise: boolean;
}

/** How one axis answers fine demands, as angles of that axis. */
export interface Gearing {
  /** The smallest move that it can make from rest. */
  readonly leastMoveDeg: number;
  /** Its latest set-point has had all the effect that it will have. */
  readonly isSettled: boolean;
  /** It overshoots, and swings back. */
  readonly rings: boolean;
  /** How far its sensor is taken to be ahead of the beam. */
  readonly slackDeg: number;
  /** Its sensor's motion so far, without the noise. */
  readonly travelDeg: number;
  /** The target's steady motion. */
  readonly trendDegS: number;
}

/** Sky directions to axis angles, with the limits and watchdogs that no mode can pass. */
export interface Mount {
  /** Its `azimuth` and `elevation` are the first and the second axis, whatever the geometry. */
  readonly config: MountConfig;
  /** Its directions count from what the mount is bolted to. */
  readonly geometry: Geometry;
  /** One object, updated in place. */
  readonly status: MountStatus;
  /** Only on a ship or a vehicle. */
  readonly platform?: OnPlatform;
  readonly resolutionDeg: number;
  readonly takesRate: boolean;
  /** Without it the position is only reckoned, and nothing can be learnt of the axes. */
  readonly hasFeedback: boolean;
  /** What has been learnt of this antenna in service. */
  readonly wear: Wear;
  readonly gearing: { readonly az: Gearing; readonly el: Gearing };
  /** The configured stow. It is a mechanical position, so no pointing model moves it. */
  readonly stowAxes: AxisAngles | null;
  /** Applies from the next reading and the next demand. */
  pointingModel: PointingModel;
  /** After each position reading, good or not. */
  onReading(listener: () => void): Cancel;
  /** The measured beam direction at a monotonic time in the last seconds, interpolated. */
  directionAt(atMs: number): Direction | null;
  /** The reachable axis angles for a direction that are nearest to the present ones. */
  axesFor(direction: Direction): AxisAngles | null;
  /** The axis angles for what an operator typed, which may name a wrap. Throws `out-of-range`. */
  axesForPoint(typed: AxisAngles): AxisAngles;
  directionOf(axes: AxisAngles): Direction;
  /** How far the dish is rolled about its beam there, clockwise from behind. A feed turns with it. */
  rollDegAt(direction: Direction): number;
  /** Chooses wrap and flip for a pass. Changes nothing. */
  plan(path: SkyPath, fromUtcMs: number, toUtcMs: number): PassPlan;
  /** The axis angles for a direction, on the wrap and the side of the zenith that a plan has now. */
  axesAlong(direction: Direction, plan: PassPlan): AxisAngles;
  /** While `allowed`, axes at rest that begin to move inside the limits are no runaway. */
  allowHandTurning(allowed: () => boolean): void;
  /** Goes to fixed axis angles, and stays. Forgotten if the rotator goes offline; free to repeat. */
  goTo(axes: AxisAngles): void;
  /** Called each tick. The mount leads its own lag, and keeps to the plan's wrap and flip. */
  follow(demand: Demand, plan: PassPlan | null): void;
  /** Runs until another call, slowing for the limits. */
  jog(azRateDegS: number, elRateDegS: number): void;
  /**
   * Forgets the demand and sends a stop, and again until the readings show rest. Resolves once the
   * first has left, and never rejects.
   */
  stop(): Promise<void>;
  /** Stops for good. Axes that were moving are given 1.5 s to be seen at rest; it needs no ticks. */
  shutDown(): Promise<void>;
  /** While there is a reason the axes are stopped, and no call moves them. */
  inhibit(reason: string | null): void;
  /** The feed rotator, if there is one. */
  readonly feed: FeedAxis | undefined;
  setPolarisation(skewDeg: number): void;
  /** The feed's demand goes out with a set-point, so axes that have none are held where they are. */
  turnFeed(): void;
  reset(): Promise<void>;
  /** Called after the controller's tick: sends set-points and runs the watchdogs. */
  tick(): void;
}
