import { sleep } from '../../../core/clock.js';
import { BoresightError } from '../../../core/errors.js';
import type { Context } from '../../context.js';
import { type Attenuator, ROUNDING_DB } from './attenuator.js';
import type { Level, LevelSetup } from './level.js';
import type { Limits } from '../limits.js';

/** A carrier that has just started has had its first reading of the meter by then. */
const LEARNING_MS = 4000;
const LOOK_AGAIN_MS = 50;

export type Step = () => Promise<void> | void;

/** Every way in which a command changes a chain's level, each held against the limit first. */
export class LevelOrders {
  constructor(
    private readonly level: Level,
    private readonly setup: LevelSetup,
    private readonly limits: Limits,
    private readonly context: Context,
  ) {
    for (const attenuator of setup.gain.attenuators.values()) {
      context.guardSetting(attenuator.device.id, attenuator.point, (value) =>
        this.guard(attenuator, attenuator.convert(Number(value))),
      );
    }
  }

  /** Lets a command be judged by the gain that is about to be known. */
  async awaitGain(): Promise<void> {
    const { clock } = this.context;
    const endMs = this.level.permittedAtMs + LEARNING_MS;
    while (this.level.state === 'learning' && clock.monotonicMs() < endMs) {
      await sleep(clock, LOOK_AGAIN_MS);
    }
  }

  /** These two throw unless it may be done, and give the way to do it. */
  planAttenuation(valueDb: number): Step {
    const { level } = this;
    const { powerControl } = this.setup;
    const attenuator = this.attenuator();
    attenuator.check(valueDb);
    this.checkLimits(attenuator, valueDb);
    return () => {
      const deferred = !powerControl && this.isUnproven(attenuator, valueDb);
      level.aimForAttenuation(valueDb, deferred);
      if (powerControl) return powerControl.set(undefined, valueDb);
      if (deferred) return;
      attenuator.expect(valueDb, this.context.clock.monotonicMs());
      return attenuator.set(valueDb);
    };
  }

  planEirp(eirpDbw: number): Step {
    const { chain, ceiling, gain } = this.setup;
    const objection = this.limits.againstEirp(eirpDbw);
    if (objection !== null) throw new BoresightError('out-of-range', objection);
    const attenuator = this.attenuator();
    if (!gain.knowable || !ceiling.knowsAntenna) {
      const lack = gain.knowable ? 'antennaGainDbi' : 'gainDb, since its amplifier has no meter';
      throw new BoresightError('unsupported', `to be set by EIRP, ${chain.id} needs ${lack}`);
    }
    const fullDbw = ceiling.eirpDbw(gain.safeDb, attenuator, 0);
    const { minDb, maxDb, stepDb } = attenuator;
    if (
      fullDbw !== null &&
      (fullDbw - eirpDbw < minDb - stepDb || fullDbw - eirpDbw > maxDb + stepDb)
    ) {
      const range = `${(fullDbw - maxDb).toFixed(1)} to ${(fullDbw - minDb).toFixed(1)} dBW`;
      throw new BoresightError('out-of-range', `${chain.id} can send ${range}, not ${eirpDbw}`);
    }
    return () => this.level.aimForEirp(eirpDbw);
  }

  private checkLimits(attenuator: Attenuator, valueDb: number): void {
    const { ceiling, chain } = this.setup;
    ceiling.check(attenuator, valueDb);
    chain.lineup.backOff?.check(chain.lineup.share, attenuator, valueDb);
  }

  private attenuator(): Attenuator {
    const attenuator = this.setup.attenuator();
    if (attenuator) return attenuator;
    throw new BoresightError('unsupported', `${this.setup.chain.id} has no attenuator in its path`);
  }

  /** It would add power to a carrier whose gain is not known well enough for that. */
  private isUnproven(attenuator: Attenuator, valueDb: number): boolean {
    const { chain, ceiling, gain } = this.setup;
    if (!chain.carrier.requested && !chain.lineup.live) return false;
    if (valueDb >= (attenuator.valueDb ?? Infinity)) return false;
    return valueDb < (ceiling.floorDb(gain.safeDb, attenuator) ?? Infinity) - ROUNDING_DB;
  }

  /** A unit that is off line is held to the limit when it comes on line. */
  private async guard(attenuator: Attenuator, valueDb: number): Promise<void> {
    const { chain, gain } = this.setup;
    if (valueDb < (attenuator.valueDb ?? Infinity)) await this.awaitGain();
    if (!gain.inPath.includes(attenuator)) return;
    this.limits.refresh();
    this.checkLimits(attenuator, valueDb);
    if (this.isUnproven(attenuator, valueDb)) {
      const message = `the gain of ${chain.id} is not known yet; set-carrier waits for it`;
      throw new BoresightError('refused', message);
    }
    attenuator.expect(valueDb, this.context.clock.monotonicMs());
    if (attenuator === this.setup.attenuator()) this.level.aimForAttenuation(valueDb, false);
  }
}
