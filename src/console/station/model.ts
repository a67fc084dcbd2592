/** The parts of the state and of the queries' answers that the console knows by name. */
import type { AlarmView, Json, PointView, Role } from '../../api/types.js';

export interface Direction {
  readonly azDeg: number;
  readonly elDeg: number;
}

export interface TimedDirection extends Direction {
  readonly time: string;
}

export interface Span {
  readonly from: string;
  readonly to: string;
}

export interface Gap extends Span {
  readonly reason: string;
}

/** Any reading may be unknown, and all are while the connection is down. */
type Readings<T> = { readonly [Key in keyof T]: T[Key] | null };

export type Side = 'main' | 'standby';
export type SwitchState = Readings<{ position: Side | 'between'; step: string }>;

export type AntennaState = Readings<{
  mode: string;
  phase: string;
  target: string;
  azDeg: number;
  elDeg: number;
  axisAzDeg: number;
  axisElDeg: number;
  demandAzDeg: number;
  demandElDeg: number;
  predictedAzDeg: number;
  predictedElDeg: number;
  estimateAzDeg: number;
  estimateElDeg: number;
  errorDeg: number;
  uncertaintyDeg: number;
  levelDbm: number;
  locked: boolean;
  probing: boolean;
  moving: boolean;
  fault: string;
  hold: string;
  holdReason: string;
  holder: string;
  plan: Readings<Span & { strategy: string; gaps: readonly Gap[] }>;
  scheduleState: string;
  nextTarget: string;
  nextAos: string;
  expectedLevelDbm: number;
  procedure: string;
  procedureState: string;
  procedureProgressPct: number;
  procedureStep: string;
}> & {
  readonly deIcing?: Readings<{ mode: string; heating: boolean }>;
  readonly downlink?: Readings<{ frequencyMHz: number; polarisation: string; ifMHz: number }>;
  readonly lnb?: Partial<Record<Side, Readings<{ currentMa: number; healthy: boolean }>>> & {
    readonly switch?: SwitchState;
  };
};

export interface ChainUnit {
  readonly role: Side | 'converter';
  readonly device: string;
}

export type ChainState = Readings<{
  requested: boolean;
  transmitting: boolean;
  inhibits: readonly string[];
  reason: string;
  amplifier: string;
  pointingErrorDeg: number;
  frequencyMHz: number;
  ifMHz: number;
  eirpDbw: number;
}> & {
  readonly antenna: string;
  readonly units: readonly ChainUnit[];
  readonly interlocks: Readonly<Record<string, string | null>>;
  readonly permit?: boolean | null;
  readonly switch?: SwitchState;
  readonly powerControl?: Readings<{
    state: string;
    fadeDb: number;
    boostDb: number;
    clearSkyAttenuationDb: number;
  }>;
};

export type DeviceState = Readings<{ online: boolean; driver: string; problem: string }> &
  Partial<
    Readings<{
      rfOn: boolean;
      fault: Json;
      forwardPowerDbm: number;
      temperatureC: number;
      attenuationDb: number;
      tubeState: string;
      warmUpLeftS: number;
    }>
  >;

export interface StationState {
  readonly station: { readonly id: string; readonly time: string | null };
  readonly antennas: Readonly<Record<string, AntennaState>>;
  readonly devices: Readonly<Record<string, DeviceState>>;
  readonly chains: Readonly<Record<string, ChainState>>;
  readonly alarms: readonly AlarmView[];
}

export interface Travel {
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly offsetDeg: number;
  readonly speedDegS: number;
}

export interface AntennaSetup {
  readonly id: string;
  readonly beamwidthDeg: number;
  readonly rotator: string;
  readonly receiver?: string;
  readonly diameterM?: number;
  readonly lockThresholdDbm?: number;
  readonly azimuth: Travel;
  readonly elevation: Travel;
  readonly stow?: Direction;
  readonly horizon: readonly Direction[];
  readonly modes: readonly string[];
}

/** What stays the same for as long as a connection lasts. */
export interface Catalogue {
  readonly version: string;
  readonly queries: ReadonlySet<string>;
  /** The role that each command needs. */
  readonly commands: ReadonlyMap<string, Role>;
  readonly antennas: readonly AntennaSetup[];
  readonly points: readonly PointView[];
}

export interface TargetView {
  readonly id: string;
  readonly added: boolean;
  readonly motion: string;
  readonly name: string | null;
  readonly look: Direction | null;
  readonly problem: string | null;
  readonly elementsAgeDays: number | null;
  readonly elementsHealth: string | null;
}

export interface ScheduledPass {
  readonly antenna: string;
  readonly target: string;
  readonly aos: string;
  readonly los: string;
  readonly maxElDeg: number;
  readonly mode: string;
  readonly status: 'scheduled' | 'shortened' | 'dropped' | 'removed';
  readonly conflictsWith: readonly string[];
  readonly tracked: readonly Span[];
  readonly strategy: string | null;
  readonly gaps: readonly Gap[];
}

export interface Schedule extends Span {
  readonly antennas: readonly { id: string; paused: boolean; yielding: string | null }[];
  readonly passes: readonly ScheduledPass[];
}
