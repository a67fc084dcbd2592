// What other features know of the services.
import type { Cancel } from '../core/clock.js';
import type { Directory, Source } from '../station/types.js';
import type { ServiceConfig } from './services/config.js';
import type { ServiceState } from './services/machine.js';

export type { ServiceConfig, ServiceState };

/** Mutes by people, each as its stamp, by chain. */
export type Mutes = Readonly<Record<string, number>>;

/** One run of a service. */
export interface Job {
  /** `null` when it is started by hand. */
  readonly booking: string | null;
  /** A booking may bring its own. */
  readonly target: string;
  /** Who its commands come from. */
  readonly source: Source;
  /** For a line-up: what it runs with in place of its own settings. */
  readonly trial?: ServiceConfig;
}

export interface Service {
  readonly id: string;
  readonly config: ServiceConfig;
  /** The id of its target, which the config may give by a name or a number. */
  readonly targetId: string;
  readonly state: ServiceState;
  /** `null` while it is off. */
  readonly job: Job | null;
  /** Why it is not on the air though it has been started, or `null`. */
  readonly reason: string | null;
  /** It has been on the air, and nothing but a passing inhibit has taken it off. */
  readonly intact: boolean;
  /** The person whose mute or order keeps it off the air, or `null`. */
  readonly interruptedBy: string | null;
  /** One of its chains has a carrier that is no service's. */
  readonly hasOthersCarrier: boolean;
  /** Before the start: a carrier of its chains was on a tracked target when the daemon stopped. */
  readonly wasOnTarget: boolean;
  /** Those that stand on its chains. */
  readonly mutes: Mutes;
  /** What would keep a program from keying it, given a person's later word than these mutes. */
  hindrance(overruled: Mutes): string | null;
  /** What it and another service, each on a target, cannot both have; `null` if they can run side by side. */
  contests(target: string, other: Service, otherTarget: string): string | null;
  /** Starts the warm-up of its tubes, if it has any. */
  warm(source: Source): void;
  /** Takes every step up to `ready`. */
  prepare(job: Job): void;
  /** Puts a service that is `ready` on the air. */
  key(overruled: Mutes): void;
  /** Makes what is on the air this job's, and keys nothing. */
  adopt(job: Job): void;
  /** Raises `carrier-lost` for each of its carriers that start-up finds off. */
  miss(cause: string): void;
  /** Mutes its carriers, and leaves the antenna as it is. */
  end(by: Source): void;
  /** From that time on this booking, or none, wants it on the air. */
  want(booking: string | null, atUtcMs: number): void;
}

/** What the bookings have to say about a service. Each gives `null` if that is nothing. */
export interface ServiceGuard {
  /** Why it may not be removed, or given another antenna or target. */
  keeps(serviceId: string): string | null;
  /** Why it may not be started by hand now. */
  bars(service: Service): string | null;
  /** The target of its booking that is under way. */
  targetOf(service: Service): string | null;
  /** What a start by hand will stand in the way of. */
  warns(service: Service): string | null;
  /** A stop has muted its chains, which must not cost the bookings that were free to start `before`. */
  spare(service: Service, before: Mutes): void;
  /** Someone stops the service that a booking runs. */
  stopped(booking: string, by: Source): void;
}

export interface Services extends Directory<Service> {
  guard(guard: ServiceGuard): void;
  /** After a service has changed its state. */
  onChange(listener: (service: Service) => void): Cancel;
}
