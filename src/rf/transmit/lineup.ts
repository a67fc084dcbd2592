import { OnDelay } from '../../core/on-delay.js';
import type { Device, DeviceWith } from '../../equipment/device.js';
import type { SettingVet } from '../redundancy/device-settings.js';
import { type Cover, failoverOf } from '../redundancy/slot-view.js';
import type { AmplifierStage } from './amplifier-stage.js';
import type { AmplifierUnit } from './amplifier-unit.js';
import type { SourceStage } from '../redundancy/source-stage.js';

/** A modem or converter that is not off by then is silenced with the amplifier that it shares. */
const EXCITER_LIMIT_MS = 1000;

export interface LineupSetup {
  readonly amplifier: AmplifierStage;
  readonly converter: SourceStage<DeviceWith<'converter'>> | undefined;
  readonly modem: SourceStage<DeviceWith<'modem'>> | undefined;
  readonly combinerLossDb: number;
  /** Its input, where no modem tells it. */
  readonly driveDbm: number | undefined;
  /** The line-ups that use this amplifier. This one adds itself. */
  readonly sharers: Lineup[];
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
  /** Has its say on each setting that a changeover is about to copy. */
  vetSetting: SettingVet | undefined;
  /** Tells whether the modem or the converter is proven off. */
  exciter: { readonly off: boolean } | undefined;
  /** Its own carrier cannot reach a shared amplifier. */
  dark = false;
  /** What its chain last asked for; `null` while start-up has not decided. */
  private demand: 'off' | 'inhibited' | 'permitted' | null = null;
  private leaks = false;
  private readonly leaking = new OnDelay(EXCITER_LIMIT_MS);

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
    setup.sharers.push(this);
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
    return this.setup.sharers.length > 1;
  }

  get sharers(): readonly Lineup[] {
    return this.setup.sharers;
  }

  /** A switch on its path is being moved, or is about to be. */
  get changing(): boolean {
    return this.covers.some(isChanging);
  }

  /** The same, for a switch ahead of the amplifier. Modem and converter must be off for that. */
  get changingSource(): boolean {
    return this.sources.some(({ cover }) => cover && isChanging(cover));
  }

  /** From all that the amplifier on line puts out, to this carrier in the feed line. */
  get pathGainDb(): number {
    return this.shareDb + (this.amplifier.pair?.gainDb ?? 0) - this.setup.combinerLossDb;
  }

  /** Its level at the amplifier, by the settings, less a gain that all who share it have alike. */
  get driveMw(): number {
    const { modem, converter, driveDbm = 0 } = this.setup;
    const levelDbm = Number(modem?.serving.settings.values.get('txLevelDbm') ?? driveDbm);
    const lossDb = Number(converter?.serving.settings.values.get('attenuationDb') ?? 0);
    const offsetDb = this.sources.reduce((sum, source) => sum + source.gainOffsetDb, 0);
    return 10 ** ((levelDbm - lossDb + offsetDb) / 10);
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
    return this.dark ? undefined : this.amplifier.live;
  }

  /** Whether this carrier goes to the antenna, by read-back; `null` when that is not known. */
  get transmitting(): boolean | null {
    return this.dark ? false : this.amplifier.transmitting;
  }

  /** Another chain's carrier cannot be turned off, so the amplifier that they share is muted. */
  get blockedByNeighbour(): boolean {
    return this.setup.sharers.some((other) => other !== this && other.leaks);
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

  unguarded(requested: boolean): string[] {
    return this.dark && !requested ? [] : this.amplifier.unguarded(requested);
  }

  /** Takes in the readings, and takes each changeover a step further. */
  update(nowMs: number): void {
    this.amplifier.update(nowMs);
    for (const source of this.sources) source.update(nowMs);
    if (!this.shared) return;
    // One that was off and has fallen silent since is taken to be as it was.
    const silent = this.converter?.online === false || this.modem?.online === false;
    this.dark = this.exciter?.off === true || (this.dark && silent && this.demand !== 'permitted');
  }

  /** Makes the amplifier agree with what is `requested` and `permitted`, of all its chains. */
  drive(requested: boolean, permitted: boolean, nowMs: number): void {
    const { sharers } = this.setup;
    if (!this.shared) return this.amplifier.drive(requested, permitted, nowMs);
    this.demand = permitted ? 'permitted' : requested ? 'inhibited' : 'off';
    const stray = !permitted && !this.dark;
    this.leaks = this.leaking.holds(stray, nowMs) || (stray && !this.amplifier.live);
    const leaks = sharers.some((other) => other.leaks);
    const wanted = sharers.some(({ demand }) => demand === 'permitted');
    const undecided = sharers.filter(({ demand }) => demand === null);
    // A carrier that start-up has found is left alone, and none is let out before its turn.
    if (undecided.length > 0 && !leaks && (!wanted || undecided.some(({ dark }) => !dark))) return;
    const asked = sharers.some(({ demand }) => demand === 'inhibited');
    this.amplifier.drive(wanted || asked, wanted && !leaks, nowMs);
  }

  async reset(): Promise<void> {
    for (const { group, slot } of this.covers) group.reset(slot);
    await this.amplifier.reset();
  }

  close(): void {
    for (const { slot } of this.covers) slot.close();
    for (const unit of this.units) unit.tube?.close();
  }

  private get shareDb(): number {
    if (!this.shared) return 0;
    const onAir = this.setup.sharers.filter((other) => other === this || !other.dark);
    return 10 * Math.log10(this.driveMw / onAir.reduce((sum, { driveMw }) => sum + driveMw, 0));
  }
}

const isChanging = ({ group, slot }: Cover): boolean => slot.busy || group.awaitsChangeover(slot);
