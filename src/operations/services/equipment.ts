import type { Antenna } from '../../antenna/interface.js';
import type { Json } from '../../core/values.js';
import type { Device } from '../../equipment/device.js';
import type { ChainView, ChainViews } from '../../rf/interface.js';
import type { Context } from '../context.js';
import type { Mutes } from '../interface.js';
import type { ServiceConfig } from './config.js';

/** What the antenna and the chains of one service are doing. */
export class ServiceEquipment {
  readonly antenna: Antenna;
  readonly chains: readonly ChainView[];
  /** Those of the same antenna that it does not use. */
  readonly otherChains: readonly ChainView[];

  constructor(
    config: ServiceConfig,
    chains: ChainViews,
    private readonly context: Context,
  ) {
    this.antenna = context.antennas.get(config.antenna);
    this.chains = Object.keys(config.carriers).map((id) => chains.get(id));
    this.otherChains = chains
      .all()
      .filter((chain) => chain.antenna.id === config.antenna && !this.chains.includes(chain));
  }

  /** The beam has reached its aim, and nothing speaks against that. */
  get settled(): boolean {
    const { aim, basis } = this.antenna;
    return aim.approach === null && basis !== 'none' && basis !== 'doubted';
  }

  /** The first of its chains whose carrier is known not to be asked for. */
  get unasked(): ChainView | undefined {
    return this.chains.find(({ carrier }) => !carrier.requested && !carrier.undecided);
  }

  get tubes(): ChainView[] {
    return this.chains.filter((chain) => this.deviceOf(chain, 'amplifier')?.amplifier?.tube);
  }

  /** The antenna carries traffic that is not this service's. */
  get isShared(): boolean {
    return this.otherChains.some(({ carrier }) => carrier.requested);
  }

  /** The stamp of each person's mute that stands, by chain. */
  get mutes(): Mutes {
    const muted = this.chains.filter(({ carrier }) => carrier.history.mutedBy !== null);
    return Object.fromEntries(muted.map(({ id, carrier }) => [id, carrier.muteStamp]));
  }

  get muted(): ChainView | undefined {
    return this.chains.find(({ carrier }) => carrier.history.mutedBy !== null);
  }

  /** Why a program may not key it, even with a person's word against these mutes; or `null`. */
  hindrance(overruled: Mutes): string | null {
    const { mutes } = this;
    const chain = this.chains.find(({ id }) => id in mutes && mutes[id] !== overruled[id]);
    if (chain === undefined) return null;
    const { id, carrier } = chain;
    return `${carrier.history.mutedBy} has muted ${id}, and no program undoes that; reset the chain to hand it back`;
  }

  /** Lifts those of these mutes that still stand. */
  handBack(overruled: Mutes): void {
    const { mutes } = this;
    for (const { id, carrier } of this.chains)
      if (id in mutes && mutes[id] === overruled[id]) carrier.handBack();
  }

  ofChain({ id }: ChainView, point: string): Json {
    return this.context.points.get(`chains.${id}.${point}`)?.value ?? null;
  }

  ofAntenna(point: string): Json {
    return this.context.points.get(`antennas.${this.antenna.id}.${point}`)?.value ?? null;
  }

  deviceOf(chain: ChainView, role: 'amplifier' | 'modem'): Device | undefined {
    return this.devicesOf(chain).find((device) => device[role]);
  }

  /** The attenuation without any boost for rain. */
  clearSkyDb(chain: ChainView): number | undefined {
    const valueDb =
      this.ofChain(chain, 'powerControl.clearSkyAttenuationDb') ??
      this.ofChain(chain, 'level.attenuationDb');
    return typeof valueDb === 'number' ? valueDb : undefined;
  }

  tracks(target: string): boolean {
    const { order } = this.antenna;
    return order.kind === 'track' && order.targetId === target;
  }

  /** A dish that was stopped on its target keeps that aim, and its carriers. */
  aimsAt(target: string): boolean {
    return this.tracks(target) || this.antenna.aim.record?.target === target;
  }

  /** Why the antenna is not on the target, or `null`. */
  whyOffTarget(target: string): string | null {
    const { id, fault, doubt, aim } = this.antenna;
    const hold = this.ofAntenna('holdReason');
    if (fault !== null) return `${id} has a fault: ${fault}`;
    if (typeof hold === 'string') return `${id} is held: ${hold}`;
    if (!this.aimsAt(target)) return `${id} does not track ${target}`;
    if (this.ofAntenna('azDeg') === null) return `the position of ${id} is not known`;
    if (aim.approach === 'slewing') return `${id} is not yet on ${target}`;
    if (aim.approach !== null) return `${id} is searching for the beacon`;
    return this.settled ? null : `the pointing is in doubt: ${doubt ?? 'it has no basis'}`;
  }

  /** Why a carrier does not radiate, or `null`. A chain's own `reason` is `null` while it does. */
  whySilent(): string | null {
    for (const chain of this.chains) {
      const { requested, history } = chain.carrier;
      if (history.mutedBy !== null) return `${history.mutedBy} has muted ${chain.id}`;
      if (!requested)
        return `${chain.id}: ${history.withdrawnBecause ?? history.lost?.cause ?? 'no carrier is requested'}`;
      const reason = this.ofChain(chain, 'reason');
      if (typeof reason === 'string') return `${chain.id}: ${reason}`;
      if (this.ofChain(chain, 'transmitting') !== true) return `${chain.id} is not transmitting`;
    }
    return null;
  }

  private devicesOf(chain: ChainView): Device[] {
    const { devices } = this.context;
    const units = this.ofChain(chain, 'units') as { role: string; device: string }[];
    const own = units.filter(({ role }) => role !== 'standby').map(({ device }) => device);
    const path = (this.ofChain(chain, 'path') ?? []) as string[];
    return [...new Set([...path, ...own])]
      .filter((id) => devices.has(id))
      .map((id) => devices.get(id))
      .filter(({ amplifier, converter, modem }) => amplifier ?? converter ?? modem);
  }
}
