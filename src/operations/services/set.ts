import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { BoresightError, messageOf } from '../../core/errors.js';
import { InputError, underKey } from '../../core/validate.js';
import type { Json } from '../../core/values.js';
import type { ChainViews } from '../../rf/interface.js';
import { directoryOf } from '../../station/directory.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { Context } from '../context.js';
import type { Job, Service, ServiceGuard } from '../interface.js';
import { LineUp } from '../line-up/line-up.js';
import { presentService } from './capture.js';
import { checkService } from './check.js';
import { MOST_SERVICES, SAVED_SERVICES_KEY, type ServiceConfig, serviceSchema } from './config.js';
import { StationService } from './service.js';

const storedSchema = z.object({ services: z.record(z.string(), z.custom<Json>()) });

export interface ServiceSetSetup {
  readonly context: Context;
  readonly chains: ChainViews;
  guard(): ServiceGuard | undefined;
  readonly changed: (service: Service) => void;
}

/** The station's services: those of the config, and those that commands have saved. */
export class ServiceSet {
  private readonly members = new Map<string, StationService>();
  private readonly lineUps = new Map<string, LineUp>();
  readonly directory = directoryOf('service', this.members);
  private readonly saved: StoredRecord<z.output<typeof storedSchema>>;
  private configured: Readonly<Record<string, ServiceConfig>>;

  constructor(readonly setup: ServiceSetSetup) {
    const { context } = setup;
    this.saved = new StoredRecord(context.store, SAVED_SERVICES_KEY, storedSchema);
    this.configured = context.config.services;
    this.checkConfig(context.config);
    for (const [id, config] of Object.entries(this.configured)) this.define(id, config);
    for (const [id, stored] of Object.entries(this.stored)) this.loadSaved(id, stored);
    if (this.saved.damaged) context.warn('the saved services could not be read');
    context.targets.protect((targetId) => {
      const user = this.directory.all().find((service) => service.targetId === targetId);
      return user ? `the service ${user.id} uses ${targetId}; remove that first` : null;
    });
    for (const antenna of context.antennas.all()) {
      antenna.onOrder((order) => this.on(antenna.id).forEach((each) => each.noteOrder(order)));
      antenna.onReset(() => this.on(antenna.id).forEach((each) => each.reset()));
    }
  }

  isConfigured(id: string): boolean {
    return Object.hasOwn(this.configured, id);
  }

  lineUpOf(id: string): LineUp {
    return this.lineUps.get(this.directory.get(id).id) as LineUp;
  }

  runningOn(antennaId: string): StationService[] {
    return this.on(antennaId).filter(({ job }) => job !== null);
  }

  /** The running services that one on this target cannot run beside. */
  rivalsOf(own: StationService, target: string): StationService[] {
    return this.runningOn(own.config.antenna).filter(
      (other) => other !== own && own.contests(target, other, other.job?.target ?? '') !== null,
    );
  }

  restore(): void {
    for (const service of this.members.values()) service.restore();
  }

  tick(): void {
    const nowMs = this.setup.context.clock.monotonicMs();
    for (const service of this.members.values()) service.tick(nowMs);
    for (const lineUp of this.lineUps.values()) lineUp.tick(nowMs);
  }

  close(): void {
    for (const service of this.members.values()) service.close();
    for (const lineUp of this.lineUps.values()) lineUp.close();
  }

  /** Keeps what an antenna is doing now under a name. */
  save(id: string, antennaId: string, name: string | undefined, replace: boolean): ServiceConfig {
    const { context, chains } = this.setup;
    const before = this.members.get(id)?.config;
    const config = presentService(antennaId, name ?? before?.name, context, chains);
    this.refuseIfConfigured(id);
    if (Object.hasOwn(this.stored, id) && !replace && !isDeepStrictEqual(this.stored[id], config)) {
      const message = `there is already a service ${id}; choose another name, or send "replace"`;
      throw new BoresightError('refused', message);
    }
    if (before === undefined && this.members.size >= MOST_SERVICES) {
      throw new BoresightError('too-large', `there are ${MOST_SERVICES} services; remove one`);
    }
    if (before && !goesSameWay(before, config)) this.refuseIfInUse(id);
    this.saved.save({ services: { ...this.stored, [id]: config } });
    this.define(id, config);
    context.points.announceLayout();
    return config;
  }

  remove(id: string): void {
    this.refuseIfConfigured(id);
    if (!Object.hasOwn(this.stored, id)) this.directory.get(id);
    this.refuseIfInUse(id);
    const others = Object.entries(this.stored).filter(([other]) => other !== id);
    this.saved.save({ services: Object.fromEntries(others) });
    this.lineUps.get(id)?.forget();
    this.drop(id);
    this.setup.context.points.announceLayout();
  }

  /** Throws to refuse an edit of the config, and gives the function that takes it on. */
  reconfigure(next: Context['config']): () => void {
    const { context } = this.setup;
    this.checkConfig(next);
    for (const { id, config } of this.members.values()) {
      const edited = next.services[id] ?? (this.isConfigured(id) ? undefined : config);
      if (edited === undefined || !goesSameWay(config, edited)) {
        underKey(['services', id], () => this.refuseIfInUse(id));
      } else if (edited.target in context.config.targets && !(edited.target in next.targets)) {
        throw InputError.at(
          ['targets'],
          `the service ${id} uses ${edited.target}; remove that first`,
        );
      }
    }
    return () => {
      if (isDeepStrictEqual(this.configured, next.services)) return;
      const gone = Object.keys(this.configured).filter((id) => !Object.hasOwn(next.services, id));
      this.configured = next.services;
      for (const id of gone) this.drop(id);
      for (const [id, config] of Object.entries(next.services)) this.define(id, config);
      for (const id of gone) if (id in this.stored) this.loadSaved(id, this.stored[id]);
      context.points.announceLayout();
    };
  }

  private get stored(): Readonly<Record<string, Json>> {
    return this.saved.value?.services ?? {};
  }

  private on(antennaId: string): StationService[] {
    return this.directory.all().filter(({ config }) => config.antenna === antennaId);
  }

  private checkConfig({ services, targets }: Context['config']): void {
    const { context, chains } = this.setup;
    for (const [id, config] of Object.entries(services)) {
      underKey(['services', id], () => checkService(config, context, chains, targets));
    }
  }

  /** One that no longer fits must not keep the station from starting. It stays stored. */
  private loadSaved(id: string, stored: Json | undefined): void {
    const { context, chains } = this.setup;
    try {
      if (this.isConfigured(id)) throw new Error('the config has one of that name');
      const config = serviceSchema.parse(stored);
      checkService(config, context, chains, context.config.targets);
      this.define(id, config);
    } catch (error) {
      context.warn(`the saved service ${id} is left out: ${messageOf(error)}`);
    }
  }

  private define(id: string, config: ServiceConfig): void {
    const { context, chains, changed } = this.setup;
    const known = this.lineUps.get(id);
    if (known) return known.redefine(config);
    const makeRoom = (own: StationService): boolean => {
      const others = this.rivalsOf(own, own.job?.target ?? own.targetId);
      for (const other of others) other.end((own.job as Job).source);
      return others.length > 0;
    };
    const service = new StationService(id, config, { context, chains, makeRoom, changed });
    this.members.set(id, service);
    this.lineUps.set(id, new LineUp(service, config, context));
  }

  private drop(id: string): void {
    this.members.get(id)?.remove();
    this.members.delete(id);
    this.lineUps.delete(id);
  }

  private refuseIfConfigured(id: string): void {
    if (!this.isConfigured(id)) return;
    throw new BoresightError('refused', `${id} is in the config; change it there`);
  }

  private refuseIfInUse(id: string): void {
    const running = this.members.get(id)?.job ? `${id} is running; stop it first` : null;
    const reason = running ?? this.setup.guard()?.keeps(id) ?? null;
    if (reason !== null) throw new BoresightError('refused', reason);
  }
}

/** Settings may change under a run or a booking, for its next start. What it occupies may not. */
function goesSameWay(a: ServiceConfig, b: ServiceConfig): boolean {
  const wayOf = ({ antenna, target, mode, carriers }: ServiceConfig): string =>
    [antenna, target, mode, ...Object.keys(carriers).sort()].join(' ');
  return wayOf(a) === wayOf(b);
}
