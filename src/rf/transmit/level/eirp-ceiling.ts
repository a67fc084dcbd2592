import { BoresightError } from '../../../core/errors.js';
import { OnDelay } from '../../../core/on-delay.js';
import { type Attenuator, ROUNDING_DB } from './attenuator.js';
import type { ChainParts } from '../chain-parts.js';
import type { Limits } from '../limits.js';
import type { LineGain } from './line-gain.js';
import { eirpDbw } from './power-control.js';
import type { Verdict } from '../interlocks/verdict.js';

/** A meter's last digit may flicker. */
const TOLERANCE_DB = 0.2;
/** Time to turn a carrier down, and to see that it is. */
const TURN_DOWN_MS = 2000;

/** Holds a chain's settings against its limit of EIRP. */
export class EirpCeiling {
  private readonly overdue = new OnDelay(TURN_DOWN_MS);

  constructor(
    private readonly chain: ChainParts,
    private readonly gain: LineGain,
    private readonly limits: Limits,
    /** From the feed line to the EIRP; `null` if that is not known. */
    private readonly antennaGainDb: () => number | null,
  ) {}

  get applies(): boolean {
    return this.limits.maxEirpDbw < Infinity;
  }

  get knowsAntenna(): boolean {
    return this.antennaGainDb() !== null;
  }

  /** The EIRP at a gain of the line, with one setting changed; `null` if that is not known. */
  eirpDbw(gainDb: number | null, changed?: Attenuator, toDb?: number): number | null {
    const outputDbm = this.gain.outputDbm(gainDb, changed, toDb);
    const antennaGainDb = this.antennaGainDb();
    return outputDbm === null || antennaGainDb === null ? null : eirpDbw(outputDbm, antennaGainDb);
  }

  /** The attenuation that gives this EIRP; `null` if that is not known. */
  attenuationFor(wantedDbw: number, gainDb: number | null, attenuator: Attenuator): number | null {
    const fullDbw = this.eirpDbw(gainDb, attenuator, 0);
    return fullDbw === null ? null : fullDbw - wantedDbw;
  }

  /** The least attenuation within the limit; `null` if that is not known. */
  floorDb(gainDb: number | null, attenuator: Attenuator): number | null {
    return this.applies
      ? this.attenuationFor(this.limits.maxEirpDbw, gainDb, attenuator)
      : -Infinity;
  }

  /** Throws if this setting is known to pass the limit. Less power is never refused. */
  check(attenuator: Attenuator, valueDb: number): void {
    if (valueDb > (attenuator.valueDb ?? Infinity)) return;
    const resultDbw = this.eirpDbw(this.gain.likelyDb, attenuator, attenuator.settingFor(valueDb));
    const objection = resultDbw === null ? null : this.limits.againstEirp(resultDbw);
    if (objection !== null) throw new BoresightError('out-of-range', objection);
  }

  /** It trips only where turning `attenuator` up has not helped, or cannot. */
  verdict(attenuator: Attenuator | undefined, nowMs: number): Verdict {
    if (!this.applies) return 'not-fitted';
    if (!this.gain.knowable || !this.knowsAntenna) return 'unknown';
    const { lineup } = this.chain;
    const { likelyDb } = this.gain;
    const isOver = (dbw: number | null): boolean =>
      !lineup.changing && dbw !== null && dbw > this.limits.maxEirpDbw + TOLERANCE_DB;
    const onAir = lineup.transmitting === true;
    if (this.overdue.holds(onAir && isOver(this.eirpDbw(likelyDb)), nowMs)) return 'tripped';
    if (onAir && attenuator && (attenuator.valueDb ?? 0) < attenuator.maxDb - ROUNDING_DB)
      return 'clear';
    return isOver(this.eirpDbw(likelyDb, attenuator, attenuator?.maxDb)) ? 'tripped' : 'clear';
  }
}
