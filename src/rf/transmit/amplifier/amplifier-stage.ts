import type { Gauge } from '../../../station/wiring/signals.js';
import { type Cover, isChanging } from '../../redundancy/slot-view.js';
import type { AmplifierUnit } from './amplifier-unit.js';
import { keepIdleSpare, restFor } from './idle-spare.js';
import type { PermitRelay } from './permit.js';
import * as pairs from './phase-pair.js'; // deferred
import type { PhasePair } from './phase-pair.js';
import type { TubeGoal } from './tube-machine.js';

export interface StageSetup {
  readonly main: AmplifierUnit;
  /** The other half of a phase-combined pair. */
  readonly partner: AmplifierUnit | undefined;
  readonly cover: Cover<AmplifierUnit> | undefined;
  readonly permit: PermitRelay | undefined;
  readonly reflected: { readonly gauge: Gauge; readonly maxDbm: number } | undefined;
  /** The longest that a mute can take to be confirmed, by read-back or by the permit running out. */
  readonly muteLimitMs: number;
  /** An emergency stop or a lock-out in words, or `null`. */
  readonly frozenBy: () => string | null;
  /** The `heaters` of every stage that its spare covers. */
  readonly groupHeaters: () => readonly (boolean | null)[];
  readonly report: (event: string, message: string) => void;
}

/** The place of one amplifier in the signal path, with its spare or partner and its permit relay. */
export class AmplifierStage {
  /** Every amplifier that may be in this place. */
  readonly units: readonly AmplifierUnit[];
  readonly cover: StageSetup['cover'];
  readonly pair: PhasePair | undefined;
  readonly permit: StageSetup['permit'];
  readonly reflected: StageSetup['reflected'];
  readonly muteLimitMs: number;
  /** An amplifier that would not mute. An open permit relay hides that, so then it is latched. */
  unmutable: AmplifierUnit | null = null;
  /** What the heaters of tubes should do; `null` leaves them as they are. */
  heaters: boolean | null = null;
  /** It was last told to be on. */
  keyed = false;
  private requested = false;
  private permitWasClosed = false;
  private readonly mainAlone: readonly AmplifierUnit[];

  constructor(private readonly setup: StageSetup) {
    const { main, partner, cover } = setup;
    const second = partner ?? cover?.group.spare;
    this.mainAlone = [main];
    this.units = second ? [main, second] : [main];
    this.cover = cover;
    this.permit = setup.permit;
    this.reflected = setup.reflected;
    this.muteLimitMs = setup.muteLimitMs;
    this.pair =
      partner &&
      new pairs.PhasePair([main, partner], (unit) => !this.isBeyondReach(unit), setup.report);
  }

  /** The amplifier on line, or being put there; `null` until the switch has been read. */
  get serving(): AmplifierUnit | null {
    const slot = this.cover?.slot;
    if (slot) return slot.serving && slot.units[slot.serving];
    return this.pair?.serving ?? this.setup.main;
  }

  /** The amplifier on line has failed, but a changeover is to come. */
  get awaitsChangeover(): boolean {
    return this.cover?.group.awaitsChangeover(this.cover.slot) ?? false;
  }

  get changing(): boolean {
    return isChanging(this.cover);
  }

  /** No amplifier can be radiating. The permit relay speaks only for one that is silent. */
  get cold(): boolean {
    return this.own.every((unit) => unit.cold || this.cutOff(unit));
  }

  /** An amplifier that was on, or told to be, and is not known to be off. */
  get live(): AmplifierUnit | undefined {
    return this.own.find((unit) => unit.keyer.live && !this.cutOff(unit));
  }

  /** Whether RF goes to the antenna, by read-back; `null` when that is not known. */
  get transmitting(): boolean | null {
    const slot = this.cover?.slot;
    if (slot === undefined) {
      return (
        this.pair?.units.some(({ keyer }) => keyer.radiating) ||
        (this.serving?.keyer.radiating ?? null)
      );
    }
    const { position } = slot;
    if (position === null || position === 'between') return this.cold ? false : null;
    return slot.units[position].keyer.radiating;
  }

  /** Why an amplifier on line is not on though it should be, or `null`. */
  get failure(): string | null {
    if (this.awaitsChangeover) return null;
    const unit = this.own.find(
      (each) => this.isOnLine(each) && (each.tube?.failure ?? each.keyer.failure),
    );
    return unit?.tube?.failure ?? unit?.keyer.failure ?? null;
  }

  /** Why the switch must stay where it is, or `null`. */
  get obstacle(): string | null {
    const stuck = this.unmutable ?? this.units.find(({ keyer }) => keyer.stuck);
    if (stuck) return `${stuck.id} did not mute`;
    const silent = this.units.find((unit) => this.isBeyondReach(unit));
    if (silent === undefined) return this.setup.frozenBy();
    return `${silent.id} does not answer, so it may be radiating; switch it off, then send confirm-off`;
  }

  /** The ids of the amplifiers that may be on, or soon be, and would stay so if the daemon died. */
  unguarded(requested: boolean): string[] {
    return this.own
      .filter((unit) => unit.keyer.live || (requested && this.isOnLine(unit)))
      .filter((unit) => !(this.permit && unit.obeysPermit))
      .map(({ id }) => id);
  }

  update(nowMs: number): void {
    this.watchPermit();
    this.pair?.update(!this.requested && this.cold, nowMs);
    if (this.cover === undefined) return;
    this.cover.group.update(nowMs);
    keepIdleSpare(this.cover.group, this.setup.groupHeaters, nowMs);
  }

  /** Makes the equipment agree with what is `requested` and `allowed`. Mutes go out first. */
  drive(requested: boolean, allowed: boolean, nowMs: number): void {
    const { own, permit, awaitsChangeover } = this;
    // Another chain may have allowed it before the changeover began.
    const permitted = allowed && !this.changing;
    this.keyed = permitted;
    this.requested = requested;
    for (const unit of own) {
      const { keyer, tube } = unit;
      const onLine = this.isOnLine(unit) && !awaitsChangeover;
      if (!requested || !onLine) keyer.rearm();
      if (permitted && onLine) {
        keyer.keepOn((permit?.closed ?? true) && (tube?.state ?? 'transmit') === 'transmit', nowMs);
      } else keyer.keepMuted(nowMs);
      if (keyer.stuck) this.unmutable = unit;
    }
    if (!permit && this.unmutable?.cold) this.unmutable = null;
    permit?.keep(permitted || (permit.wanted && this.provingMute), nowMs);
    const beam = requested && !this.cover?.slot.busy;
    for (const unit of own)
      unit.tube?.aimFor(beam && this.isOnLine(unit) ? 'transmit' : this.restOf(unit));
  }

  async reset(): Promise<void> {
    if (!this.unmutable?.keyer.live) this.unmutable = null;
    this.pair?.reset();
    await Promise.all(this.units.map((unit) => unit.reset()));
  }

  /** A spare that others share is this place's to key only while it may be switched to it. */
  private get own(): readonly AmplifierUnit[] {
    if (this.cover === undefined || this.cover.group.slots.length === 1) return this.units;
    const { group, slot } = this.cover;
    const { holder } = group;
    return holder === slot || (!holder && slot.position !== 'main') ? this.units : this.mainAlone;
  }

  /** The relay stays closed until a mute is read back, since with it open any amplifier is off. */
  private get provingMute(): boolean {
    if (this.unmutable !== null || this.setup.frozenBy() !== null) return false;
    const live = this.own.filter(({ keyer }) => keyer.live);
    return live.some(({ device }) => device.online) && this.serving?.device.online === true;
  }

  /** Some amplifiers come on as their permit relay closes, though they are off line. */
  private watchPermit(): void {
    const closed = this.permit?.closed === true;
    const hasClosed = closed && !this.permitWasClosed && this.permit?.wanted === true;
    this.permitWasClosed = closed;
    for (const unit of hasClosed ? this.own : []) {
      const hasPinSetting = unit.device.points.permitObeyed !== undefined;
      const exposed = unit.device.online && unit.obeysPermit && hasPinSetting;
      if (exposed && !this.isOnLine(unit)) unit.keyer.suspectOn();
    }
  }

  private isOnLine(unit: AmplifierUnit): boolean {
    return this.pair ? this.pair.working.includes(unit) : unit === this.serving;
  }

  private restOf(unit: AmplifierUnit): TubeGoal {
    const group = this.cover?.group;
    const isColdSpare = group?.config.standby === 'cold' && unit === group.spare;
    return isColdSpare && !this.isOnLine(unit) ? 'off' : restFor([this.heaters]);
  }

  private cutOff(unit: AmplifierUnit): boolean {
    return !unit.device.online && unit.obeysPermit && this.permit?.open === true;
  }

  /** It may be radiating, and nothing here can end that. */
  private isBeyondReach(unit: AmplifierUnit): boolean {
    return !unit.device.online && !unit.cold && !(this.permit && unit.obeysPermit);
  }
}
