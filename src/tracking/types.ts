import type { Direction, Offset } from '../core/angles.js';
import type { Cancel, Clock } from '../core/clock.js';
import type { Json } from '../core/values.js';
import type { DeviceWith } from '../equipment/device.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Mount, PassPlan } from '../mount/types.js';
import type { Site, Target } from '../sky/target.js';
import type { TrackingConfig } from './config.js';
import type { Findings } from './estimation/estimator.js';

export const TRACKING_MODES = [
  'program',
  'step',
  'conical',
  'lobe-switching',
  'sequential-lobing',
  'monopulse',
  'intelligent',
] as const;

export type TrackingMode = (typeof TRACKING_MODES)[number];
export type Mode = TrackingMode | 'manual' | 'stow';

/** `waiting` is for a target that has not risen; `stowed` is by the measured position. */
export const PHASES = [
  'idle',
  'slewing',
  'waiting',
  'acquiring',
  'tracking',
  'coasting',
  'stowed',
  'fault',
] as const;
export type Phase = (typeof PHASES)[number];

/** The first two levels of the chart's `motion` region. */
export type AntennaState =
  | `manual.${'idle' | 'moving' | 'jogging'}`
  | `stow.${'moving' | 'stowed'}`
  | `program.${'waiting' | 'slewing' | 'following'}`
  | `auto.${'waiting' | 'slewing' | 'acquiring' | 'locked' | 'coasting' | 'fallenBack'}`
  | 'fault';

/** What the pointing rests on. Nothing may radiate on `none` or `doubted`. */
export type Basis = 'none' | 'operator' | 'prediction' | 'beacon' | 'model' | 'doubted';

/** The doubts of an antenna, or an operator's word against them, as they are stored. */
export type Trust = {
  readonly target: 'untested' | 'unheard' | 'doubted' | 'vouched';
  readonly subject: string | null;
  readonly targetDoubt: string | null;
  /** The target has a declared beacon, which has not been listened for yet. */
  readonly declaresBeacon?: true;
  readonly mount: 'trusted' | 'doubted' | 'compensated';
  readonly mountDoubt: string | null;
};

/** Chooses the wrap and the flip for a stream of positions. It may change between two of them. */
export interface StreamGuide {
  /** The satellite that the stream has been recognised as, and the plan for its pass. */
  readonly targetId: string | null;
  readonly plan: PassPlan | null;
  /** The latest position is where the satellite will be, so it is not to be carried further. */
  readonly leads: boolean;
  /** Where the axes belong for the latest position. */
  readonly axes: AxisAngles;
}

export type Order =
  /** With `keepsAim`, a dish that is on its target still belongs there afterwards. */
  | { readonly kind: 'stop'; readonly keepsAim?: boolean }
  | { readonly kind: 'point'; readonly axes: AxisAngles }
  /** Ends by itself unless it is renewed. */
  | {
      readonly kind: 'jog';
      readonly azRateDegS: number;
      readonly elRateDegS: number;
      readonly durationMs: number;
    }
  | { readonly kind: 'stow' }
  /** One of a stream of positions from another program, which together are program tracking. */
  | {
      readonly kind: 'follow';
      readonly axes: AxisAngles;
      readonly guide?: StreamGuide;
      /** On a deck that moves, the axes mean little: this is the direction to hold. */
      readonly sky?: Direction;
      /** It is a `point` at sea, and so continues no stream. */
      readonly alone?: boolean;
    }
  | {
      readonly kind: 'track';
      readonly targetId: string;
      readonly target: Target;
      readonly mode: TrackingMode;
      /** What `learnt()` gave for this target before. Unusable content is ignored. */
      readonly learnt?: Json;
      /** The target's id and definition. Doubt about a target ends with an order for another. */
      readonly subject?: string;
      /** The beacon that the target declares. */
      readonly beacon?: { readonly clearSkyDbm?: number | undefined } | undefined;
      /** The main lobe was held at this level until the order was interrupted. */
      readonly lobeDbm?: number | undefined;
      /** Where its peak was then, from the prediction. */
      readonly lobeAt?: Offset | undefined;
    };

export interface ControllerSetup {
  readonly clock: Clock;
  readonly site: Site;
  readonly config: TrackingConfig;
  readonly beamwidthDeg: number;
  readonly mount: Mount;
  readonly receiver?: DeviceWith<'receiver'>;
  /** That of the config's `wideBeam`. */
  readonly wideReceiver?: DeviceWith<'receiver'>;
  /** The pointing error at which a carrier on this antenna is muted. Probing stays inside it. */
  readonly pointingLimitDeg?: number | undefined;
  /** Someone else moves the antenna, or nobody does. Orders then only say where it ought to be. */
  readonly watchOnly?: boolean;
  /** From before a restart. */
  readonly trust?: Trust | null;
  /** Something worth a line in the event log: locked, left a sidelobe, noticed a manoeuvre. */
  readonly report: (event: string, message: string) => void;
}

/** The part of the status that is derived from the statechart. */
export interface ChartView {
  readonly state: AntennaState;
  readonly mode: Mode;
  readonly phase: Phase;
  readonly basis: Basis;
  /** It is idle, on a direction that someone gave. */
  readonly aimed: boolean;
  /** What speaks against the pointing, while the basis is `doubted`. */
  readonly doubt: string | null;
  readonly targetId: string | null;
  /** Latched until `reset`. */
  readonly fault: string | null;
  readonly beaconLost: string | null;
}

export interface ControllerStatus extends ChartView {
  readonly demand: Direction | null;
  /** The open-loop prediction, refracted; `estimate` adds what was learnt, but no probing. */
  readonly prediction: Direction | null;
  readonly estimate: Direction | null;
  /** One standard deviation of the estimate; `null` in open loop. */
  readonly uncertaintyDeg: number | null;
  readonly levelDbm: number | null;
  /** In closed loop, on the proven main lobe; otherwise above the threshold, or `null` if unknown. */
  readonly locked: boolean | null;
  /** The beam is moved off the estimate on purpose, so the level says little about fading. */
  readonly probing: boolean;
  readonly plan: PassPlan | null;
  /** Each is the cause in words while it lasts, else `null`. The station makes alarms of them. */
  readonly levelUnusable: string | null;
  readonly fellBack: string | null;
  readonly targetUnknown: string | null;
}

export interface TargetFindings extends Findings {
  readonly targetId: string;
}

export interface PathPoint extends Direction {
  readonly utcMs: number;
  /** One standard deviation of the orbit model at that time. */
  readonly uncertaintyDeg: number;
}

/** Runs the statechart of one antenna, and does the work of its states. */
export interface Controller {
  /** One object, updated in place by `order` and `tick`. */
  readonly status: ControllerStatus;
  /** The modes that this antenna's equipment and config allow. */
  readonly modes: readonly TrackingMode[];
  /** Throws, with the reason, if this antenna cannot carry the order out. Changes nothing. */
  check(order: Order): void;
  order(order: Order): void;
  tick(): void;
  /** After each change of the chart's state. */
  onChange(listener: () => void): Cancel;
  /** Latches a fault from before a restart. */
  fail(reason: string): void;
  reset(): void;
  /** An operator states that the pointing is right, whatever speaks against it. */
  vouch(): void;
  /** A carrier is asked for: an idle dish takes its direction as the operator's. */
  adopt(): void;
  /** The prediction has jumped out of the beam, so what was heard before proves nothing. */
  predictionJumped(): void;
  /** Program track is on a target whose declared beacon is not heard at this moment. */
  missesBeacon(): boolean;
  trust(): Trust | null;
  /** The level of the main lobe while it is held, else `null`. */
  lobeDbm(): number | null;
  /** The model of the present target, worth keeping across a restart, or `null`. */
  learnt(): Json;
  /** The learnt orbit over one sidereal day from now; empty while there is no orbit model. */
  learntPath(): PathPoint[];
  /** Of the last target that was tracked in closed loop, or `null`. */
  findings(): TargetFindings | null;
  /** UTC has jumped: learnt data must not span the step, and passes are planned again. */
  clockStepped(): void;
  /** While there is a reason, such as a Sun outage, levels are ignored and tracking coasts. */
  distrustLevel(reason: string | null): void;
  close(): void;
}

export const directionOfStream = (
  order: Extract<Order, { kind: 'follow' }>,
  mount: Mount,
): Direction => order.sky ?? mount.directionOf(order.axes);

export type TrackOrder = Extract<Order, { kind: 'track' }>;
