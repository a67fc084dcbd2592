import { checkSetting } from '../../../drivers/setting.js';
import { BoresightError } from '../../core/errors.js';
import { InputError, underKey } from '../../core/validate.js';
import { beamwidthDeg, gainDbi } from '../../link/antenna.js';
import type { Context } from '../context.js';
import type { Attenuator } from './level/attenuator.js';
import type { ChainParts } from './chain-parts.js';
import { DopplerTuning } from './doppler-tuning.js';
import { EirpCeiling } from './level/eirp-ceiling.js';
import { Exciter } from './exciter.js';
import { FadeCompensation } from './level/fade-compensation.js';
import type { Interlock } from './interlocks/interlocks.js';
import { LastSettings } from './last-settings.js';
import { LevelOrders, type Step } from './level/level-orders.js';
import { Level } from './level/level.js';
import { Limits } from './limits.js';
import { LineGain } from './level/line-gain.js';
import { eirpDbw } from './level/power-control.js';
import { Preparation } from './carrier/preparation.js';
import { Tuning } from './tuning.js';
import { uplinkView } from './uplink-view.js';

const TICKS_A_REFRESH = 5;

export interface CarrierSettings {
  readonly frequencyMHz?: number | undefined;
  readonly attenuationDb?: number | undefined;
  readonly eirpDbw?: number | undefined;
  readonly cw?: boolean | undefined;
}

/** The frequency and the power of a chain's carrier, and the units that make it. */
export class Uplink {
  readonly exciter: Exciter;
  readonly preparation: Preparation;
  readonly powerControl: FadeCompensation | undefined;
  readonly limits: Limits;
  readonly tuning: Tuning;
  private readonly doppler: DopplerTuning | undefined;
  private readonly gain: LineGain;
  private readonly ceiling: EirpCeiling;
  private readonly level: Level;
  private readonly orders: LevelOrders;
  private readonly show: () => void;
  private ticks = 0;

  /** The chain's interlocks and carrier are built after this, so they are not read here. */
  constructor(
    private readonly chain: ChainParts,
    private readonly context: Context,
  ) {
    const { id, config, antenna, lineup } = chain;
    const amplifiers = lineup.units.map(({ device }) => device);
    const settings = new LastSettings([...amplifiers, ...lineup.converters, ...lineup.modems]);
    const limits = new Limits(id, config.limits, antenna, context);
    const tuning = new Tuning(chain, settings, limits, context);
    const exciter = new Exciter(id, lineup, context);
    const gain = new LineGain(chain, settings, context.clock, exciter);
    const ceiling = new EirpCeiling(chain, gain, limits, () => this.antennaGainDb);
    this.limits = limits;
    this.tuning = tuning;
    this.exciter = exciter;
    this.gain = gain;
    this.ceiling = ceiling;
    this.doppler = config.doppler ? new DopplerTuning(chain, tuning, context) : undefined;
    this.powerControl = underKey(['chains', id], () => this.checkAndControlPower());
    const { attenuator, powerControl } = this;
    const setup = { chain, gain, ceiling, powerControl, attenuator, store: context.store };
    const level = new Level(setup);
    this.level = level;
    this.orders = new LevelOrders(level, setup, limits, context);
    this.preparation = new Preparation(chain, exciter, level, this.doppler);
    const shown = { tuning, level, limits, attenuator, eirpDbw: () => this.eirpDbw };
    this.show = uplinkView(chain, shown, context);
    antenna.onOrder(() => limits.refresh());
    for (const role of ['converter', 'modem'] as const) {
      const name = Object.keys(config.interlocks).find((each) => each.startsWith(role));
      if (name && !config[role]) context.warn(`chain ${id} relaxes ${name}, but has no ${role}`);
    }
  }

  interlocks(): Interlock[] {
    const { backOff, share } = this.chain.lineup;
    return [
      ...this.exciter.interlocks(),
      {
        name: 'band-limit',
        reason: 'the carrier is outside its band',
        check: () => this.tuning.verdict(this.doppler?.wantedMHz ?? null),
      },
      {
        name: 'eirp-limit',
        reason: 'the EIRP cannot be brought under its limit',
        check: (_, nowMs) => this.ceiling.verdict(this.attenuator(), nowMs),
      },
      {
        name: 'back-off',
        reason: 'its amplifier has no room for it',
        check: (_, nowMs) => backOff?.verdict(share, this.attenuator(), nowMs) ?? 'not-fitted',
      },
    ];
  }

  tick(): void {
    if (this.ticks++ % TICKS_A_REFRESH === 0) this.limits.refresh();
    this.doppler?.tick(this.context.clock.monotonicMs());
    const attenuator = this.powerControl && this.attenuator();
    const leastDb = attenuator ? Math.max(attenuator.minDb, this.level.floorDb(attenuator)) : 0;
    this.powerControl?.tick(this.tuning.skyMHz, this.antennaGainDb, leastDb);
    this.show();
  }

  /** Nothing is sent unless all of it may be done. */
  async set(
    { frequencyMHz, attenuationDb, eirpDbw, cw }: CarrierSettings,
    planFeed?: () => (() => void) | undefined,
  ): Promise<void> {
    const { orders } = this;
    if (attenuationDb !== undefined && this.ceiling.applies) await orders.awaitGain();
    this.limits.refresh();
    const steps: (Step | null | undefined)[] = [
      planFeed?.(),
      frequencyMHz === undefined ? null : this.planTuning(frequencyMHz),
      cw === undefined ? null : this.planCw(cw),
      attenuationDb === undefined ? null : orders.planAttenuation(attenuationDb),
      eirpDbw === undefined ? null : orders.planEirp(eirpDbw),
    ];
    for (const step of steps) await step?.();
    this.show();
  }

  async controlPower(on: boolean | undefined, attenuationDb: number | undefined): Promise<void> {
    const { powerControl, chain } = this;
    if (!powerControl) throw new BoresightError('unsupported', `${chain.id} has no power control`);
    await this.set({ attenuationDb });
    await powerControl.set(on);
  }

  reset(): void {
    this.exciter.reset();
    this.gain.forget();
  }

  /** The amplifier's own, unless that carries other chains too. */
  private readonly attenuator = (): Attenuator | undefined => {
    const { shared, serving } = this.chain.lineup;
    if (serving === null) return undefined;
    return this.gain.inPath.find(
      ({ device, settable }) => settable && !(shared && device.amplifier),
    );
  };

  /** A carrier must not sweep through its neighbours, so the chain has to be muted. */
  private planTuning(skyMHz: number): (() => Promise<void>) | null {
    const { id, carrier, lineup } = this.chain;
    const busy = carrier.requested || carrier.undecided || lineup.live;
    if (skyMHz === this.tuning.skyMHz && (busy || !this.tuning.tuner)) return null;
    const tune = this.tuning.plan(skyMHz);
    if (this.doppler?.wantedMHz != null) {
      throw new BoresightError('refused', `${id} follows the uplinkMHz of its target`);
    }
    if (busy) throw new BoresightError('refused', `turn the carrier of ${id} off first`);
    return tune;
  }

  private planCw(cw: boolean): () => Promise<void> {
    const { id, lineup } = this.chain;
    const { modem } = lineup;
    if (!modem) throw new BoresightError('unsupported', `${id} has no modem`);
    checkSetting(modem.id, modem.points, 'cw', cw);
    return () => modem.set('cw', cw);
  }

  private get eirpDbw(): number | null {
    const { transmitting, serving, pathGainDb } = this.chain.lineup;
    const gainDb = this.antennaGainDb;
    if (!transmitting || !serving || serving.outputGone || gainDb === null) return null;
    if (!this.gain.hasMeter) return this.ceiling.eirpDbw(this.gain.likelyDb);
    return serving.powerDbm === null ? null : eirpDbw(serving.powerDbm + pathGainDb, gainDb);
  }

  /** From the feed line to the EIRP. A limit must hold, so for that the highest gain is assumed. */
  private get antennaGainDb(): number | null {
    const { antenna, config } = this.chain;
    const { antennaGainDbi, feedLossDb } = config;
    if (antennaGainDbi !== undefined) return antennaGainDbi - feedLossDb;
    const { diameterM, frequencyMHz: beamMHz } = antenna.config;
    const { skyMHz } = this.tuning;
    if (diameterM && skyMHz) return gainDbi(diameterM, skyMHz) - feedLossDb;
    const topMHz = Math.min(this.limits.toMHz, config.buc?.toMHz ?? Infinity);
    const highestMHz = skyMHz ?? (topMHz < Infinity ? topMHz : null);
    if (!this.ceiling.applies || highestMHz === null) return null;
    const sizeM = diameterM ?? beamwidthDeg(1, beamMHz ?? highestMHz) / antenna.beamwidthDeg;
    return gainDbi(sizeM, highestMHz) - feedLossDb;
  }

  private checkAndControlPower(): FadeCompensation | undefined {
    const { chain, gain, tuning, context } = this;
    const { config, antenna, lineup } = chain;
    const { powerControl, limits } = config;
    const needsGain = "needs antennaGainDbi, or the antenna's diameterM and the chain's frequency";
    if (config.driveDbm !== undefined && lineup.modems.some(({ points }) => points.txLevelDbm)) {
      throw InputError.at(['driveDbm'], 'the modem tells its level; remove this key');
    }
    if (
      config.gainDb !== undefined &&
      config.driveDbm === undefined &&
      !lineup.modem?.points.txLevelDbm
    ) {
      throw InputError.at(['gainDb'], 'needs driveDbm, or a modem that tells its level');
    }
    if (limits?.maxEirpDbw !== undefined) {
      const path = ['limits', 'maxEirpDbw'];
      if (!tuning.knowable && this.antennaGainDb === null) throw InputError.at(path, needsGain);
      if (!gain.knowable) throw InputError.at(path, 'needs gainDb: the amplifier has no meter');
    }
    if (powerControl === undefined) return undefined;
    const gainKnowable =
      config.antennaGainDbi !== undefined || (antenna.config.diameterM && tuning.knowable);
    if (powerControl.maxEirpDbw !== undefined && !gainKnowable) {
      throw InputError.at(['powerControl', 'maxEirpDbw'], needsGain);
    }
    return underKey(
      ['powerControl'],
      () => new FadeCompensation(chain, powerControl, gain, this.attenuator, context),
    );
  }
}
