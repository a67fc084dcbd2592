import type { Device, DeviceWith } from '../../equipment/device.js';
import { type Cover, failoverOf, isChanging } from '../redundancy/slot-view.js';
import { AmplifierShare } from './amplifier/amplifier-share.js';
import type { AmplifierStage } from './amplifier/amplifier-stage.js';
import type { AmplifierUnit } from './amplifier/amplifier-unit.js';
import type { BackOff } from './amplifier/back-off.js';
import type { SourceStage } from '../redundancy/source-stage.js';

export interface LineupSetup {
  readonly amplifier: AmplifierStage;
  readonly converter: SourceStage<DeviceWith<'converter'>> | undefined;
  readonly modem: SourceStage<DeviceWith<'modem'>> | undefined;
  readonly combinerLossDb: number;
  /** Its input, where no modem tells it. */
  readonly driveDbm: number | undefined;
  /** Of every chain that uses this amplifier. This one adds its own. */
  readonly shares: AmplifierShare[];
  readonly backOff: BackOff | undefined;
  /** Of the chains that may use a unit, this one comes first, and so keeps its alarms. */
  readonly isFirstUser: (unitId: string) => boolean;
}

/** The path of one chain through the signal graph, from its modem to its feed. */
export class Lineup {
  readonly amplifier: AmplifierStage;
  readonly sources: readonly SourceStage<Device>[];
  /** Each place on the path that has a spare. */
  readonly covers: readonly Cover[];
  /** Every amplifier, converter and modem that may be on line. */
  readonly units: readonly AmplifierUnit[];
  readonly converters: readonly DeviceWith<'converter'>[];
  readonly modems: readonly DeviceWith<'modem'>[];
  readonly permit: AmplifierStage['permit'];
  readonly reflected: AmplifierStage['reflected'];
  readonly muteLimitMs: number;
  readonly isFirstUser: LineupSetup['isFirstUser'];
  readonly share: AmplifierShare;
  readonly backOff: BackOff | undefined;

  constructor(private readonly setup: LineupSetup) {
    const { amplifier, converter, modem } = setup;
    this.amplifier = amplifier;
    this.sources = [modem ?? [], converter ?? []].flat();
    this.covers = [amplifier, ...this.sources].flatMap(({ cover }) => cover ?? []);
    this.units = amplifier.units;
    this.converters = converter?.units.map(({ device }) => device) ?? [];
    this.modems = modem?.units.map(({ device }) => device) ?? [];
    this.permit = amplifier.permit;
    this.reflected = amplifier.reflected;
    this.muteLimitMs = amplifier.muteLimitMs;
    this.isFirstUser = setup.isFirstUser;
    this.share = new AmplifierShare(amplifier, this.sources, setup.driveDbm ?? 0, setup.shares);
    this.backOff = setup.backOff;
  }

  /** The amplifier on line, or being put there; `null` until the switch has been read. */
  get serving(): AmplifierUnit | null {
    return this.amplifier.serving;
  }

  /** The converter on line. It is another after a changeover. */
  get converter(): DeviceWith<'converter'> | undefined {
    return this.setup.converter?.serving.device;
  }

  get modem(): DeviceWith<'modem'> | undefined {
    return this.setup.modem?.serving.device;
  }

  /** Its amplifier carries other chains too. */
  get shared(): boolean {
    return this.share.shared;
  }

  /** A switch on its path is being moved, or is about to be. */
  get changing(): boolean {
    return this.amplifier.changing || this.changingSource;
  }

  /** The same, for a switch ahead of the amplifier. Modem and converter must be off for that. */
  get changingSource(): boolean {
    return this.sources.some(({ cover }) => isChanging(cover));
  }

  /** From all that the amplifier on line puts out, to this carrier in the feed line. */
  get pathGainDb(): number {
    return this.share.fractionDb + (this.amplifier.pair?.gainDb ?? 0) - this.setup.combinerLossDb;
  }

  /** What has failed and why, and what has taken its place. */
  get failover(): string | null {
    let words = this.amplifier.pair?.failover ?? null;
    for (const cover of this.covers) {
      const failover = failoverOf(cover);
      if (failover !== null) words = words === null ? failover : `${words}. ${failover}`;
    }
    return words;
  }

  /** An amplifier that may be putting out this carrier. */
  get live(): AmplifierUnit | undefined {
    return this.share.dark ? undefined : this.amplifier.live;
  }

  /** Whether this carrier goes to the antenna, by read-back; `null` when that is not known. */
  get transmitting(): boolean | null {
    return this.share.dark ? false : this.amplifier.transmitting;
  }

  get failure(): string | null {
    return this.amplifier.failure;
  }

  get unmutable(): AmplifierUnit | null {
    return this.amplifier.unmutable;
  }

  /** Everything whose readings may change what it must do. */
  get devices(): Device[] {
    const switches = this.covers.flatMap(({ group }) => group.slots.map((slot) => slot.switch));
    const modules = switches.flatMap(({ wiring }) => [...wiring.devices]);
    const amplifiers = this.units.map(({ device }) => device);
    const wired = [this.permit?.relay.device ?? [], this.reflected?.gauge.device ?? []].flat();
    return [...modules, ...wired, ...amplifiers, ...this.converters, ...this.modems];
  }

  /** Something on its path, other than an amplifier, is known to be offline. */
  get blind(): boolean {
    const modules = this.covers.flatMap(({ slot }) => [...slot.switch.wiring.devices]);
    const wired = [this.permit?.relay.device, this.reflected?.gauge.device];
    return [...modules, ...wired, this.converter, this.modem].some(
      (device) => device !== undefined && device.offlineReason !== null,
    );
  }

  awaitsSpare(role: 'converter' | 'modem'): boolean {
    const cover = this.setup[role]?.cover;
    return cover !== undefined && cover.group.awaitsChangeover(cover.slot);
  }

  /** The ids of the units that may be on, and would stay so if the daemon died. */
  unguarded(requested: boolean): string[] {
    if (this.share.dark && !requested) return [];
    const sources = this.shared ? this.sources.map(({ serving }) => serving.id) : [];
    return [...this.amplifier.unguarded(requested), ...sources];
  }

  /** Takes up what `unguarded` gave before a restart. */
  recall(ids: readonly string[]): void {
    for (const { id, keyer } of this.units) if (ids.includes(id)) keyer.assumeOn();
    const sources = [...this.converters, ...this.modems];
    if (!sources.some(({ id }) => ids.includes(id))) this.share.assumeDark();
  }

  /** Takes in the readings, and takes each changeover a step further. */
  update(nowMs: number): void {
    this.amplifier.update(nowMs);
    for (const source of this.sources) source.update(nowMs);
  }

  async reset(): Promise<void> {
    for (const { group, slot } of this.covers) group.reset(slot);
    await this.amplifier.reset();
  }

  close(): void {
    for (const { slot } of this.covers) slot.close();
    for (const unit of this.units) unit.tube?.close();
  }
}
