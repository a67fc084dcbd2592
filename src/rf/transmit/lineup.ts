import { type Clock, sleep } from '../../core/clock.js';
import type { DeviceWith } from '../../equipment/device.js';
import { AmplifierUnit } from './amplifier-unit.js';
import { answerMsOf } from './keyer.js';
import type { ChainConfig } from './config.js';
import type { Side } from '../redundancy/changeover-machine.js';

import type { PermitRelay } from './permit.js';
import { otherSide, RedundantPair, type SwitchWiring } from '../redundancy/redundant-pair.js';
import type { TubeGoal } from './tube-machine.js';
import type { Gauge } from '../../station/wiring/signals.js';

/** An amplifier that still reads as on after this long will not mute. */
const MUTE_LIMIT_MS = 2000;
/** With a permit relay to fall back on, there is no reason to wait as long. */
const MUTE_LIMIT_WITH_PERMIT_MS = 1000;
const SLACK_MS = 300;
const COPY_AGAIN_MS = 200;

export interface LineupSetup {
  readonly clock: Clock;
  readonly config: ChainConfig;
  readonly main: DeviceWith<'amplifier'>;
  readonly standby?: DeviceWith<'amplifier'>;
  readonly switchWiring?: SwitchWiring;
  readonly converter?: DeviceWith<'converter'>;
  readonly permit?: PermitRelay;
  readonly reflected?: { readonly gauge: Gauge; readonly maxDbm: number };
  /** An emergency stop or a lock-out in words, or `null`. */
  frozenBy(): string | null;
  readonly report: (event: string, message: string) => void;
}

/** The equipment of one chain, from converter to waveguide switch. */
export class Lineup {
  readonly units: readonly AmplifierUnit[];
  readonly converter: LineupSetup['converter'];
  readonly permit: PermitRelay | undefined;
  readonly reflected: LineupSetup['reflected'];
  readonly pair: RedundantPair | undefined;
  /** An amplifier that would not mute. An open permit relay hides that, so then it is latched. */
  unmutable: AmplifierUnit | null = null;
  /** What the heaters of tubes should do; `null` leaves them as they are. */
  heaters: boolean | null = null;
  /** The longest that a mute can take to be confirmed, by read-back or by the permit running out. */
  readonly muteLimitMs: number;

  constructor(private readonly setup: LineupSetup) {
    const { clock, config, main, standby, switchWiring: wiring } = setup;
    const devices = standby ? [main, standby] : [main];
    // A mute may wait for an unmute and its read-back, and is then sent and read back itself.
    const slowestMs = 5 * Math.max(...devices.map(answerMsOf)) + SLACK_MS;
    const limitMs = Math.max(slowestMs, setup.permit ? MUTE_LIMIT_WITH_PERMIT_MS : MUTE_LIMIT_MS);
    this.units = devices.map(
      (device) => new AmplifierUnit(device, config.maxTemperatureC, limitMs, clock),
    );
    this.converter = setup.converter;
    this.permit = setup.permit;
    this.reflected = setup.reflected;
    this.muteLimitMs = Math.max(slowestMs, MUTE_LIMIT_MS) + 1000 * (config.permit?.holdS ?? 0);
    if (wiring === undefined || config.switch === undefined) return;
    this.pair = new RedundantPair({
      clock,
      wiring,
      report: setup.report,
      automatic: config.switch.automatic,
      muteLimitMs: this.muteLimitMs,
      moveLimitMs: config.switch.timeoutS * 1000,
      healthy: (side) => this.unit(side).healthy,
      describe: (side) => this.unit(side).description,
      cold: () => this.cold,
      obstacle: () => this.obstacle(),
      copySettings: (to) => this.copySettings(to),
    });
  }

  /** The amplifier on line, or being put there; `null` until the switch has been read. */
  get serving(): AmplifierUnit | null {
    const side = this.pair ? this.pair.serving : 'main';
    return side && this.unit(side);
  }

  /** No amplifier can be radiating. The permit relay speaks only for one that is silent. */
  get cold(): boolean {
    return this.units.every((unit) => unit.cold || this.cutOff(unit));
  }

  /** An amplifier that was on, or told to be, and is not known to be off. */
  get live(): AmplifierUnit | undefined {
    return this.units.find((unit) => unit.keyer.live && !this.cutOff(unit));
  }

  /** Whether RF goes to the antenna, by read-back; `null` when that is not known. */
  get transmitting(): boolean | null {
    const position = this.pair ? this.pair.position : 'main';
    if (position === null || position === 'between') return this.cold ? false : null;
    return this.unit(position).keyer.radiating;
  }

  /** Why the amplifier on line is not on though it should be, or `null`. */
  get failure(): string | null {
    const { serving } = this;
    return serving?.tube?.failure ?? serving?.keyer.failure ?? null;
  }

  /** The ids of the amplifiers that may be on, or soon be, and would stay so if the daemon died. */
  unguarded(requested: boolean): string[] {
    return this.units
      .filter((unit) => unit.keyer.live || (requested && unit === this.serving))
      .filter((unit) => !(this.permit && unit.obeysPermit))
      .map(({ id }) => id);
  }

  unit(side: Side): AmplifierUnit {
    return this.units[side === 'main' ? 0 : 1] as AmplifierUnit;
  }

  /** Makes the equipment agree with what is `requested` and `permitted`. Mutes go out first. */
  drive(requested: boolean, permitted: boolean, nowMs: number): void {
    const { serving, permit } = this;
    for (const unit of this.units) {
      const { keyer, tube } = unit;
      if (!requested || unit !== serving) keyer.rearm();
      if (permitted && unit === serving) {
        keyer.keepOn((permit?.closed ?? true) && (tube?.state ?? 'transmit') === 'transmit', nowMs);
      } else keyer.keepMuted(nowMs);
      if (keyer.stuck) this.unmutable = unit;
    }
    if (!permit && this.unmutable?.cold) this.unmutable = null;
    permit?.keep(permitted || (permit.wanted && this.provingMute), nowMs);
    for (const unit of this.units) {
      unit.tube?.aimFor(requested && unit === serving && !this.pair?.busy ? 'transmit' : this.rest);
    }
  }

  async reset(): Promise<void> {
    if (!this.unmutable?.keyer.live) this.unmutable = null;
    this.pair?.reset();
    await Promise.all(this.units.map((unit) => unit.reset()));
  }

  close(): void {
    this.pair?.close();
    for (const unit of this.units) unit.tube?.close();
  }

  /** The relay stays closed until a mute is read back, since with it open any amplifier is off. */
  private get provingMute(): boolean {
    if (this.unmutable !== null || this.setup.frozenBy() !== null) return false;
    const live = this.units.filter(({ keyer }) => keyer.live);
    return live.some(({ device }) => device.online) && this.serving?.device.online === true;
  }

  private get rest(): TubeGoal {
    if (this.heaters === null) return 'no-beam';
    return this.heaters ? 'standby' : 'off';
  }

  private cutOff(unit: AmplifierUnit): boolean {
    return !unit.device.online && unit.obeysPermit && this.permit?.open === true;
  }

  private obstacle(): string | null {
    if (this.unmutable !== null) return `${this.unmutable.id} did not mute`;
    const silent = this.units.find(
      (unit) => !unit.device.online && !unit.cold && !(this.permit && unit.obeysPermit),
    );
    if (silent === undefined) return this.setup.frozenBy();
    return `${silent.id} does not answer, so it may be radiating; switch it off, then send confirm-off`;
  }

  private async copySettings(to: Side): Promise<void> {
    const { device } = this.unit(to);
    const wantedDb = this.unit(otherSide(to)).lastAttenuationDb;
    const spec = device.points.attenuationDb;
    if (wantedDb === null || !spec?.settable) return;
    // A value above its range is refused, not clamped: less attenuation would be more power.
    const copy = (): Promise<void> =>
      device.set('attenuationDb', Math.max(wantedDb, spec.min ?? 0));
    await copy().catch(() => sleep(this.setup.clock, COPY_AGAIN_MS).then(copy));
  }
}
