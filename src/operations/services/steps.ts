import { BoresightError } from '../../core/errors.js';
import type { ChainView } from '../../rf/interface.js';
import type { Gate, Source } from '../../station/types.js';
import type { Job } from '../interface.js';
import type { CarrierSettings, ServiceConfig } from './config.js';
import type { ServiceEquipment } from './equipment.js';

export type Command = { readonly type: string } & Record<string, unknown>;

/** Sends a command through the gate, and throws its refusal. */
export async function send(gate: Gate, command: Command, source: Source): Promise<void> {
  const result = await gate.submit(command, source);
  if (!result.ok) throw new BoresightError(result.error.code, result.error.message);
}

/** The commands that each step of one run sends. A step that is `aborted` sends no more. */
export class Steps {
  constructor(
    private readonly config: ServiceConfig,
    private readonly job: Job,
    private readonly equipment: ServiceEquipment,
    private readonly gate: Gate,
  ) {}

  /** `keeps` spares an operator's carrier that is already what the service wants. */
  async clear(keeps: boolean): Promise<void> {
    const { equipment, job } = this;
    const stays = equipment.tracks(job.target);
    const own = equipment.chains.filter((chain) => !(keeps && stays && this.isAsWanted(chain)));
    // Whoever starts a service by hand means to take the antenna from what it carried.
    const moves = job.booking === null && !stays;
    const others = equipment.otherChains.filter(({ carrier }) => moves && carrier.requested);
    await this.transmit([...own, ...others], false);
  }

  async order(): Promise<void> {
    const { antenna } = this.equipment;
    const { order, orderSource, controller } = antenna;
    const { booking, target, source } = this.job;
    const { mode } = this.config;
    // An order that is given again would break a carrier, and send a closed loop searching.
    const stands = order.kind === 'track' && order.targetId === target && order.mode === mode;
    const lasts = booking === null ? orderSource?.channel !== 'schedule' : orderSource === source;
    const isOurs =
      (lasts || this.equipment.isShared) && controller.status.state !== 'auto.fallenBack';
    if (antenna.config.fixedOn !== undefined || (stands && isOurs)) return;
    await this.send({ type: 'track', antenna: antenna.id, target, mode });
  }

  /** After the order, since the target's limits apply and its beacon has been tuned to. */
  async tune(aborted: () => boolean): Promise<void> {
    const carriers = this.equipment.chains.flatMap((chain) => {
      const settings = this.settingsOf(chain);
      const isSet = Object.values(settings).some((value) => value !== undefined);
      return isSet ? [{ type: 'set-carrier', chain: chain.id, ...settings }] : [];
    });
    for (const command of [...carriers, ...this.feedAndReceiver()]) {
      if (!aborted()) await this.send(command);
    }
  }

  /** A new order has tuned the receiver to the beacon. */
  async retune(): Promise<void> {
    for (const command of this.feedAndReceiver()) await this.send(command);
  }

  key(): Promise<void> {
    return this.transmit(this.equipment.chains, true);
  }

  /** Once the antenna has another aim, a carrier that is asked for is someone else's. */
  async mute(by = this.job.source): Promise<void> {
    const { equipment, job } = this;
    const isOurs = equipment.aimsAt(job.target);
    const chains = equipment.chains.filter(({ carrier }) => isOurs || !carrier.requested);
    await Promise.all(
      chains.map(({ id }) => send(this.gate, { type: 'transmit', chain: id, on: false }, by)),
    );
  }

  private feedAndReceiver(): Command[] {
    const { antenna, receive, feedTrimDeg: trimDeg } = this.config;
    const polarisation = this.equipment.chains.length === 0 ? this.config.polarisation : undefined;
    const hasFeed = this.equipment.antenna.mount.feed !== undefined;
    const turns = hasFeed && (polarisation !== undefined || trimDeg !== undefined);
    return [
      ...(turns ? [{ type: 'follow-skew', antenna, polarisation, trimDeg }] : []),
      ...(receive ? [{ type: 'tune-downlink', antenna, polarisation, ...receive }] : []),
    ];
  }

  private settingsOf(chain: ChainView): CarrierSettings & { cw?: boolean } {
    const { polarisation, carriers } = this.config;
    // A modem that was left on CW would send no traffic.
    const cw = this.equipment.deviceOf(chain, 'modem')?.values.cw === true ? false : undefined;
    const own: CarrierSettings & { cw?: boolean } = carriers[chain.id] ?? {};
    return { ...own, polarisation: own.polarisation ?? polarisation, cw: own.cw ?? cw };
  }

  private isAsWanted(chain: ChainView): boolean {
    const settings = this.settingsOf(chain);
    return (
      chain.carrier.requested &&
      (['frequencyMHz', 'polarisation'] as const).every(
        (key) =>
          settings[key] === undefined || settings[key] === this.equipment.ofChain(chain, key),
      )
    );
  }

  private async transmit(chains: readonly ChainView[], on: boolean): Promise<void> {
    await Promise.all(chains.map(({ id }) => this.send({ type: 'transmit', chain: id, on })));
  }

  private send(command: Command): Promise<void> {
    return send(this.gate, command, this.job.source);
  }
}
