import { BoresightError } from '../../../core/errors.js';
import { OnDelay } from '../../../core/on-delay.js';
import { toDb } from '../../../link/units.js';
import type { AmplifierRating } from '../../graph/config.js';
import type { AmplifierShare } from './amplifier-share.js';
import type { AmplifierStage } from './amplifier-stage.js';
import type { Attenuator } from '../level/attenuator.js';
import { type Verdict, verdictOf } from '../interlocks/verdict.js';

/** A power meter lags a change of its input by about this. */
const METER_LAG_MS = 300;
/** A meter's last digit may flicker. */
const TOLERANCE_DB = 0.2;
/** Time to turn the carriers down, and to see that they are, with compression hiding some of it. */
const TURN_DOWN_MS = 6000;

/** Holds all the carriers of one amplifier below its rating. Those on the air keep their level. */
export class BackOff {
  private readonly maxDbm: number;
  private readonly overdue = new OnDelay(TURN_DOWN_MS);
  private seenInputDbm: number | null = null;
  private steadySinceMs = 0;

  /** `gainDb` leads from the shares' drive to the main unit's output; the meter corrects it. */
  constructor(
    private readonly id: string,
    private readonly rating: AmplifierRating,
    private readonly amplifier: AmplifierStage,
    private readonly shares: readonly AmplifierShare[],
    private gainDb: number | null,
  ) {
    this.maxDbm = rating.saturatedPowerDbm - rating.minBackOffDb;
    for (const unit of amplifier.units) {
      unit.device.onReading(({ forwardPowerDbm }, atMs) => {
        if (unit !== amplifier.serving) return;
        const inputDbm = unit.keyer.radiating && !unit.outputGone ? this.inputDbm : null;
        if (inputDbm !== this.seenInputDbm) this.steadySinceMs = atMs;
        this.seenInputDbm = inputDbm;
        if (inputDbm === null || forwardPowerDbm == null) return;
        if (atMs - this.steadySinceMs >= METER_LAG_MS) this.gainDb = forwardPowerDbm - inputDbm;
      });
    }
  }

  /** How far below saturation it is; `null` with no output, or while that is not known. */
  get backOffDb(): number | null {
    const { inputDbm, gainDb } = this;
    if (!this.amplifier.transmitting || inputDbm === null || gainDb === null) return null;
    return this.rating.saturatedPowerDbm - inputDbm - gainDb;
  }

  /** The least that this attenuator may have with this carrier on, and the others as they are. */
  floorDb(share: AmplifierShare, attenuator: Attenuator): number {
    const { valueDb, device } = attenuator;
    const { gainDb, settingDb } = this;
    if (valueDb === null || gainDb === null || settingDb === null) return -Infinity;
    const mostMw = 10 ** ((this.maxDbm - gainDb - settingDb) / 10);
    const { driveMw, othersMw } = share;
    const overDb = toDb((driveMw + othersMw) / mostMw);
    // Carriers that together overdrive the amplifier are each turned down by the same amount.
    if (device.amplifier || (overDb > 0 && !share.dark)) return valueDb + overDb;
    return othersMw < mostMw ? valueDb + toDb(driveMw / (mostMw - othersMw)) : Infinity;
  }

  /** Throws if this setting would pass the rating. Less power is never refused. */
  check(share: AmplifierShare, attenuator: Attenuator, valueDb: number): void {
    // A carrier that is off is fitted in when it comes on.
    if (share.dark || valueDb >= (attenuator.valueDb ?? Infinity)) return;
    if (attenuator.settingFor(valueDb) >= this.floorDb(share, attenuator) - 1e-6) return;
    const message = `that would take ${this.id} above ${this.maxDbm} dBm in all (amplifiers.${this.id}.minBackOffDb)`;
    throw new BoresightError('out-of-range', message);
  }

  /** It trips for a carrier that there is no room for, and where turning down has not helped. */
  verdict(share: AmplifierShare, attenuator: Attenuator | undefined, nowMs: number): Verdict {
    const short = (this.backOffDb ?? Infinity) < this.rating.minBackOffDb - TOLERANCE_DB;
    if (this.overdue.holds(short, nowMs)) return 'tripped';
    if (attenuator === undefined || !share.dark) return 'clear';
    return verdictOf(this.floorDb(share, attenuator) > attenuator.maxDb + TOLERANCE_DB);
  }

  /** What the amplifier on line adds by its attenuator, and by being the spare. */
  private get settingDb(): number | null {
    const { serving, cover, changing } = this.amplifier;
    if (serving === null || changing) return null;
    const attenuationDb = serving.device.points.attenuationDb ? serving.lastAttenuationDb : 0;
    const offsetDb = cover?.slot.serving === 'standby' ? cover.slot.config.gainOffsetDb : 0;
    return attenuationDb === null ? null : offsetDb - attenuationDb;
  }

  /** All the drive, with `settingDb`; `null` if there is none. */
  private get inputDbm(): number | null {
    const { settingDb } = this;
    const totalMw = this.shares.reduce((sum, share) => sum + (share.dark ? 0 : share.driveMw), 0);
    return settingDb === null || totalMw === 0 ? null : toDb(totalMw) + settingDb;
  }
}
