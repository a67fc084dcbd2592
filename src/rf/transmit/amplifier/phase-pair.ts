import { failureOf } from '../../redundancy/words.js';
import type { AmplifierUnit } from './amplifier-unit.js';

const HALF_DB = 10 * Math.log10(2);
const WRITE_AGAIN_MS = 500;
/** Closer than this, two attenuators are as equal as their steps allow. */
const MATCHED_DB = 0.13;

/** Two amplifiers whose outputs add in phase. Either carries the traffic alone, 6 dB down. */
export class PhasePair {
  /** The unit that was taken out for failing, and how it failed. */
  out: { readonly unit: AmplifierUnit; readonly failure: string } | null = null;
  /** Those that are keyed. The first leads, and the other's attenuator follows it. */
  working: readonly AmplifierUnit[];
  private forgiven = false;
  private writeAtMs = 0;

  constructor(
    readonly units: readonly [AmplifierUnit, AmplifierUnit],
    /** It can be left out: it answers, is known to be off, or a permit relay can end its RF. */
    private readonly isSafeOut: (unit: AmplifierUnit) => boolean,
    private readonly report: (event: string, message: string) => void,
  ) {
    this.working = units;
  }

  /** The one that the interlocks judge: a failure that cannot be ridden out must show. */
  get serving(): AmplifierUnit {
    const { working } = this;
    const worst =
      working.find(({ healthy }) => healthy === false) ??
      working.find(({ healthy }) => healthy === null);
    return worst ?? (working[0] as AmplifierUnit);
  }

  /** From one amplifier's output to the combiner's. Alone, half of its power goes to the load. */
  get gainDb(): number {
    return this.out ? -HALF_DB : HALF_DB;
  }

  get failover(): string | null {
    return this.out && `${this.out.failure}; ${this.serving.id} goes on alone, 6 dB down`;
  }

  /** A unit joins again only while no carrier is asked for, since the power then rises by 6 dB. */
  update(unused: boolean, nowMs: number): void {
    const [leader] = this.working as [AmplifierUnit];
    const follower = this.otherThan(leader);
    const matched = this.follow(leader, follower, nowMs);
    if (this.out === null) return this.dropFailed();
    if (!this.forgiven || !unused || !matched || !follower.healthy) return;
    this.out = null;
    this.working = this.units;
    this.report('changed-over', `${follower.id} is combined with ${leader.id} again`);
  }

  reset(): void {
    this.forgiven = this.out?.unit.healthy === true;
  }

  private dropFailed(): void {
    const unit = this.units.find(({ healthy }) => healthy === false);
    if (!unit || !this.otherThan(unit).healthy || !this.isSafeOut(unit)) return;
    this.out = { unit, failure: failureOf(unit) };
    this.forgiven = false;
    this.working = [this.otherThan(unit)];
    this.report('unit-failed', this.failover ?? '');
  }

  private follow(leader: AmplifierUnit, { device }: AmplifierUnit, nowMs: number): boolean {
    const wantedDb = leader.lastAttenuationDb;
    const { attenuationDb } = device.values;
    if (wantedDb === null || attenuationDb == null) return !device.points.attenuationDb;
    if (Math.abs(attenuationDb - wantedDb) < MATCHED_DB) {
      this.writeAtMs = 0;
      return true;
    }
    if (nowMs < this.writeAtMs) return false;
    this.writeAtMs = nowMs + WRITE_AGAIN_MS;
    // A setting that is lost is sent again, since the read-back still differs.
    device.set('attenuationDb', wantedDb).catch(() => undefined);
    return false;
  }

  private otherThan(unit: AmplifierUnit): AmplifierUnit {
    return this.units[unit === this.units[0] ? 1 : 0];
  }
}
