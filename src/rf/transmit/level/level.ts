import { clamp } from '../../../core/angles.js';
import type { StoredRecord } from '../../../station/stored-record.js';
import type { Store } from '../../../station/store.js';
import { type Attenuator, ROUNDING_DB } from './attenuator.js';
import type { ChainParts } from '../chain-parts.js';
import type { EirpCeiling } from './eirp-ceiling.js';
import type { FadeCompensation } from './fade-compensation.js';
import { type LevelGoal, levelGoal } from './level-goal.js';
import type { LineGain } from './line-gain.js';

export const LEVEL_STATES = ['idle', 'learning', 'ramping', 'settled', 'limited'] as const;

/** A pause of the daemon must not become one large step of the ramp. */
const LONGEST_STEP_MS = 200;
/** A carrier this near the EIRP that was asked for is at its level. */
const AT_LEVEL_DB = 1;

export interface LevelSetup {
  readonly chain: ChainParts;
  readonly gain: LineGain;
  readonly ceiling: EirpCeiling;
  readonly powerControl: FadeCompensation | undefined;
  readonly store: Store;
  /** The one that sets the level, if the path has any that can be set. */
  readonly attenuator: () => Attenuator | undefined;
}

/**
 * Turns a chain's attenuator toward the level that was asked for, and never past the limit. Once
 * there it leaves it alone: to chase a drive that has dipped would overshoot when that returns.
 */
export class Level {
  /** When the carrier was last let on the air. */
  permittedAtMs = 0;
  private readonly memory: StoredRecord<LevelGoal>;
  /** The clear-sky attenuation that it is on its way to, or `null`. */
  private wantedDb: number | null;
  /** `wantedDb` is a ramp toward the EIRP that was asked for. */
  private ramping = false;
  /** It came to rest short of what was asked for. */
  private limited = false;
  /** Where the last ramp to the EIRP ended. */
  private restDb: number | null = null;
  /** Where it goes back to after a limit has turned it down. Any further would chase a dip. */
  private returnDb: number | null = null;
  /** This station turned the carrier on, so it may choose where that starts. */
  private startedHere = false;
  private updatedAtMs = 0;

  constructor(private readonly setup: LevelSetup) {
    this.memory = levelGoal(setup.store, setup.chain.id);
    this.wantedDb = this.memory.value?.attenuationDb ?? null;
  }

  get wantedEirpDbw(): number | null {
    return this.memory.value?.eirpDbw ?? null;
  }

  get state(): (typeof LEVEL_STATES)[number] {
    const { chain, gain, ceiling } = this.setup;
    if (!chain.carrier.permitted) return 'idle';
    if ((this.ramping || ceiling.applies) && gain.safeDb === null) return 'learning';
    if (this.wantedDb !== null) return 'ramping';
    return this.limited || this.offLevel ? 'limited' : 'settled';
  }

  /** The attenuator is where a carrier may start. */
  get ready(): boolean {
    const attenuator = this.setup.attenuator();
    if (attenuator === undefined) return true;
    const rampDb = this.ramping ? attenuator.settingFor(this.demandDb ?? -Infinity) : -Infinity;
    const leastDb = Math.max(rampDb, this.limitFloorDb(attenuator));
    if (leastDb === -Infinity) return true;
    const { valueDb, maxDb, writing } = attenuator;
    return !writing && valueDb !== null && valueDb >= Math.min(leastDb, maxDb) - ROUNDING_DB;
  }

  /** A carrier has been asked for, or has been found on the air and kept. */
  begin(startedHere: boolean): void {
    const attenuator = this.setup.attenuator();
    this.startedHere = startedHere;
    this.limited = false;
    this.restDb = this.returnDb = null;
    if (startedHere) this.setup.gain.doubt();
    if (attenuator === undefined || this.wantedEirpDbw === null) return;
    this.ramping = true;
    this.wantedDb = startedHere ? this.startDb(attenuator) : null;
  }

  end(): void {
    this.setup.gain.doubt();
    if (this.ramping) this.wantedDb = null;
    this.ramping = false;
    this.restDb = this.returnDb = null;
  }

  aimForEirp(eirpDbw: number): void {
    const { carrier } = this.setup.chain;
    const attenuator = this.setup.attenuator();
    this.memory.save({ eirpDbw, attenuationDb: null });
    this.limited = false;
    this.restDb = this.returnDb = null;
    if (this.ramping) return;
    this.ramping = carrier.requested;
    this.wantedDb =
      carrier.requested && attenuator && !carrier.permitted ? this.startDb(attenuator) : null;
  }

  /** Whoever asks sends the setting itself, unless `deferred`. */
  aimForAttenuation(valueDb: number, deferred: boolean): void {
    this.ramping = this.limited = false;
    this.restDb = this.returnDb = null;
    this.wantedDb = deferred ? valueDb : null;
    if (deferred || this.memory.value)
      this.memory.save({ eirpDbw: null, attenuationDb: this.wantedDb });
  }

  /** The least attenuation that may be set now. */
  floorDb(attenuator: Attenuator): number {
    const ownDb = this.setup.powerControl?.floorDb(attenuator) ?? -Infinity;
    return Math.max(this.limitFloorDb(attenuator), ownDb);
  }

  update(nowMs: number): void {
    const { chain, ceiling, powerControl } = this.setup;
    const elapsedMs = Math.min(nowMs - this.updatedAtMs, LONGEST_STEP_MS);
    this.updatedAtMs = nowMs;
    if (!chain.carrier.permitted) this.permittedAtMs = nowMs;
    // A carrier that was kept may come back from an inhibit through a spare with more gain.
    if (chain.carrier.state === 'requested.inhibited') this.startedHere = true;
    const limited = ceiling.applies || chain.lineup.backOff !== undefined;
    if (this.wantedDb === null && !this.ramping && !limited && !powerControl) return;
    const attenuator = this.setup.attenuator();
    const presentDb = attenuator?.valueDb ?? null;
    if (!attenuator || presentDb === null || chain.lineup.changing) return;
    if (!chain.carrier.requested && chain.lineup.live) return;

    const floorDb = this.floorDb(attenuator);
    if (this.wantedDb === null) this.rampBack(attenuator, presentDb, floorDb);
    const goalDb = this.ramping ? this.ramp(attenuator, presentDb, elapsedMs) : this.wantedDb;
    const tooLow = presentDb < Math.min(floorDb, attenuator.maxDb) - ROUNDING_DB;
    if (tooLow && this.wantedDb === null && !powerControl && !attenuator.writing)
      this.holdBack(presentDb);
    const { demandDb } = this;
    if (demandDb === null) return;
    const there = attenuator.approach(demandDb, floorDb, nowMs);
    if (there && goalDb !== null && goalDb === this.wantedDb)
      this.settle(attenuator, goalDb, floorDb);
  }

  /** The meter shows another EIRP than was asked for, apart from any boost in a fade. */
  private get offLevel(): boolean {
    const { gain, ceiling, powerControl } = this.setup;
    const { wantedEirpDbw } = this;
    const attenuator = wantedEirpDbw === null ? undefined : this.setup.attenuator();
    if (wantedEirpDbw === null || attenuator === undefined) return false;
    const eirpDbw = ceiling.eirpDbw(gain.measuredDb, attenuator, powerControl?.clearSkyDb);
    const toleranceDb = Math.max(AT_LEVEL_DB, attenuator.stepDb);
    return eirpDbw !== null && Math.abs(eirpDbw - wantedEirpDbw) > toleranceDb;
  }

  private get demandDb(): number | null {
    const { powerControl } = this.setup;
    if (powerControl === undefined) return this.wantedDb;
    return (this.wantedDb ?? powerControl.clearSkyDb) - powerControl.boostDb;
  }

  private limitFloorDb(attenuator: Attenuator): number {
    const { carrier, lineup } = this.setup.chain;
    const backOff = carrier.requested ? lineup.backOff : undefined;
    const roomDb = backOff?.floorDb(lineup.share, attenuator) ?? -Infinity;
    return Math.max(this.eirpFloorDb(attenuator), Math.min(roomDb, attenuator.maxDb));
  }

  private eirpFloorDb(attenuator: Attenuator): number {
    const { chain, gain, ceiling } = this.setup;
    if (!chain.carrier.requested) return ceiling.floorDb(gain.likelyDb, attenuator) ?? -Infinity;
    const floorDb = ceiling.floorDb(gain.safeDb, attenuator);
    if (floorDb !== null) return floorDb;
    return this.startedHere ? this.startDb(attenuator) : (attenuator.valueDb ?? attenuator.maxDb);
  }

  private startDb(attenuator: Attenuator): number {
    return attenuator.settingFor(this.setup.chain.config.startAttenuationDb);
  }

  private holdBack(presentDb: number): void {
    this.wantedDb = presentDb;
    this.returnDb = this.restDb;
    this.memory.save({ eirpDbw: this.wantedEirpDbw, attenuationDb: presentDb });
  }

  /** Starts a ramp for a carrier that was turned down, once the meter shows room. */
  private rampBack(attenuator: Attenuator, presentDb: number, floorDb: number): void {
    if (this.returnDb === null || this.ramping) return;
    if (presentDb <= this.returnDb + ROUNDING_DB) {
      this.returnDb = null;
      return;
    }
    const goalDb = this.goalDb(attenuator, this.setup.gain.measuredDb);
    if (goalDb === null) return;
    this.ramping = presentDb - Math.max(goalDb, floorDb) > 1.5 * attenuator.stepDb;
  }

  private goalDb(attenuator: Attenuator, gainDb: number | null): number | null {
    const { ceiling } = this.setup;
    const exactDb = ceiling.attenuationFor(this.wantedEirpDbw ?? -Infinity, gainDb, attenuator);
    return exactDb === null ? null : Math.max(exactDb, this.returnDb ?? -Infinity);
  }

  /** Moves `wantedDb` on by one step. Gives where it is bound, or `null` if that is not known. */
  private ramp(attenuator: Attenuator, presentDb: number, elapsedMs: number): number | null {
    const { chain, gain, powerControl } = this.setup;
    const fromDb = this.wantedDb ?? powerControl?.clearSkyDb ?? presentDb;
    this.wantedDb = fromDb;
    const goalDb = this.goalDb(attenuator, gain.safeDb);
    if (goalDb === null || chain.carrier.state !== 'requested.radiating') return null;
    const stepDb = (chain.config.rampDbS * elapsedMs) / 1000;
    this.wantedDb = clamp(goalDb, fromDb - stepDb, fromDb + stepDb);
    const { minDb, maxDb } = attenuator;
    const outOfReach =
      this.wantedDb < minDb ? goalDb < minDb : this.wantedDb > maxDb && goalDb > maxDb;
    if (outOfReach) this.wantedDb = goalDb;
    return goalDb;
  }

  /** What was asked for is let go only once the meter has confirmed where the level is. */
  private settle(attenuator: Attenuator, goalDb: number, floorDb: number): void {
    const { chain, gain, powerControl } = this.setup;
    const { minDb, maxDb, stepDb } = attenuator;
    const short = goalDb < Math.max(floorDb, minDb) - stepDb || goalDb > maxDb + stepDb;
    const changing = powerControl
      ? gain.inPath.filter((other) => other !== attenuator)
      : gain.inPath;
    const confirmed = !gain.hasMeter || !chain.carrier.requested || gain.isMeasuredSince(changing);
    const mustBeSure = this.ramping || goalDb < floorDb;
    if (mustBeSure && !confirmed) return;
    if (this.ramping) void powerControl?.set(undefined, attenuator.settingFor(goalDb));
    if (this.ramping) this.restDb ??= attenuator.settingFor(goalDb);
    this.limited = short;
    this.ramping = false;
    this.wantedDb = null;
    if (this.memory.value) this.memory.save({ eirpDbw: this.wantedEirpDbw, attenuationDb: null });
  }
}
