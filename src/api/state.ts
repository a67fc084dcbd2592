// The types of the state and of the queries' answers. Each comes from the feature that makes it, so
// a client that names a point which does not exist fails to compile.
import type { AxesView } from '../antenna/axes-view.js';
import type { AntennaConfig } from '../antenna/config.js';
import type { OnDeckPoints } from '../antenna/on-deck.js';
import type { AntennaPoints } from '../antenna/telemetry.js';
import type { ExpectedLevelPoints } from '../commissioning/expected-level.js';
import type { ProcedurePoints } from '../commissioning/runs.js';
import type { HookPoints } from '../daemon/hooks/points.js';
import type { ModemReadings } from '../equipment/modem.js';
import type { Polarisation } from '../equipment/polarisation.js';
import type { AmplifierReadings } from '../equipment/rf.js';
import type { StoragePoints } from '../history/points.js';
import type { PlatformPoints } from '../platform/view.js';
import type { FeedPoints } from '../rf/feed/feed-points.js';
import type { GraphPoints, PathPoints } from '../rf/graph/graph-view.js';
import type { LnbPoints } from '../rf/receive/lnb-view.js';
import type { RadioPoints } from '../radio/antenna-radios.js';
import type { LineUpView } from '../operations/line-up/session.js';
import type { ServicePoints } from '../operations/services/status.js';
import type { RulePoints } from '../operations/rules/status.js';
import type { DownlinkPoints } from '../rf/receive/receive-path.js';
import type { Side } from '../rf/redundancy/changeover-machine.js';
import type { GroupPoints } from '../rf/redundancy/group-view.js';
import type { SwitchPoints } from '../rf/redundancy/slot-view.js';
import type { ChainPoints } from '../rf/transmit/chain-points.js';
import type { PowerControlPoints } from '../rf/transmit/level/fade-compensation.js';
import type { UplinkPoints } from '../rf/transmit/uplink-view.js';
import type { DeIcingPoints } from '../safety/de-icing.js';
import type { SchedulePoints } from '../schedule/runner.js';
import type { DeviceStatusPoints } from '../station/devices.js';
import type { AlarmView } from '../station/types.js';

export type { Figure, Plot, Report } from '../commissioning/procedures/report.js';
export type { CommissioningView } from '../commissioning/view.js';
export type { TransponderView } from '../radio/index.js';
export type { BookablePass, ScheduledPass, ScheduleView, SpanView } from '../schedule/query.js';
export type { ServiceView } from '../operations/services/queries.js';
export type { BookingView } from '../schedule/bookings-query.js';
export type { LineUpView };
export type { RuleView } from '../operations/rules/view.js';
export type { CatalogueSource } from '../targets/catalogue/index.js';
export type { FoundTarget, TargetPass, TargetView } from '../targets/queries.js';
export type { SectorView } from '../rf/sectors-query.js';
export type { UnitState } from '../rf/graph/graph-view.js';
export type { GraphEdge, GraphNode } from '../rf/graph/types.js';
export type { GroupPoints, HookPoints, Side, SwitchPoints };

/** `antennas.<id>`. The optional parts are there only if the antenna has such equipment. */
export type AntennaState = AntennaPoints &
  Partial<SchedulePoints & ProcedurePoints & ExpectedLevelPoints & OnDeckPoints> & {
    readonly radio?: RadioPoints;
    readonly deIcing?: DeIcingPoints;
    readonly feed?: FeedPoints;
    readonly downlink?: DownlinkPoints;
    readonly lnb?: Partial<Record<Side, LnbPoints>> & { readonly switch?: SwitchPoints };
  };

export type ChainUnit = NonNullable<ChainPoints['units']>[number] & {
  readonly role: Side | 'converter' | 'modem';
};

/** `chains.<id>` */
export type ChainState = Omit<ChainPoints, 'antenna' | 'units'> &
  UplinkPoints &
  PathPoints & {
    /** These two come from the config, so they are never `null`. */
    readonly antenna: string;
    readonly units: readonly ChainUnit[];
    readonly interlocks: Readonly<Record<string, string | null>>;
    readonly polarisation: Polarisation | null;
    readonly permit?: boolean | null;
    readonly switch?: SwitchPoints;
    readonly powerControl?: PowerControlPoints;
  };

/** `devices.<id>`. Only the common readings of RF units are named here; each driver has its own. */
export type DeviceState = DeviceStatusPoints &
  Partial<
    Readonly<AmplifierReadings & ModemReadings & { muted: boolean | null; levelDbm: number | null }>
  >;

/** `services.<id>` */
export type ServiceState = ServicePoints & { readonly lineUp: LineUpView | null };

/** `GET /api/v1/state`, with each point's type. */
export interface StationState {
  readonly station: {
    readonly id: string;
    readonly time: string | null;
    readonly hooks?: Readonly<Record<string, HookPoints>>;
  } & Partial<StoragePoints>;
  readonly antennas: Readonly<Record<string, AntennaState>>;
  readonly devices: Readonly<Record<string, DeviceState>>;
  readonly chains: Readonly<Record<string, ChainState>>;
  /** These are there only if the station has such equipment. */
  readonly platform?: PlatformPoints;
  readonly graph?: GraphPoints;
  readonly redundancy?: Readonly<Record<string, GroupPoints>>;
  readonly downlinks?: Readonly<Record<string, DownlinkPoints & PathPoints>>;
  readonly lnbs?: Readonly<Record<string, LnbPoints>>;
  readonly services?: Readonly<Record<string, ServiceState>>;
  readonly rules?: Readonly<Record<string, RulePoints>>;
  readonly alarms: readonly AlarmView[];
}

/** An entry in the answer to the `antennas` query. */
export type AntennaSetup = Omit<AntennaConfig, 'beamwidthDeg'> &
  AxesView & {
    readonly id: string;
    readonly beamwidthDeg: number;
    readonly modes: readonly string[];
  };

export type Basis = NonNullable<AntennaState['basis']>;
export type LostOrder = NonNullable<AntennaState['lostOrder']>;
export type Travel = AntennaSetup['axes'][number];

export interface Direction {
  readonly azDeg: number;
  readonly elDeg: number;
}

/** An entry in the answers to `target-path` and `learnt-path`. */
export interface TimedDirection extends Direction {
  readonly time: string;
}
