import { checkSetting } from '../../../drivers/setting.js';
import { BoresightError } from '../../core/errors.js';
import { InputError, underKey } from '../../core/validate.js';
import type { Device } from '../../equipment/device.js';
import type { Context } from '../context.js';
import { convert, skyFrequencyMHz, toHertz } from '../frequency-plan.js';
import type { ChainParts } from './chain-parts.js';
import type { LastSettings } from './last-settings.js';
import type { Limits } from './limits.js';
import { type Verdict, verdictOf } from './interlocks/verdict.js';

/** The width of a modulated carrier over its symbol rate, at a roll-off of 0.2. */
const WIDTH_PER_SYMBOL = 1.2;
/** No uplink is this low, but every band is in GHz. */
const LOWEST_LIKELY_MHZ = 100;
const RATES = ['dataRateKbps', 'symbolRateKsps'] as const;

const withFrequency = (device: Device | undefined): Device | undefined =>
  device?.points.frequencyMHz && device;

/** Where a chain's carrier is in the band, and the unit that moves it. */
export class Tuning {
  constructor(
    private readonly chain: ChainParts,
    private readonly settings: LastSettings,
    private readonly limits: Limits,
    context: Context,
  ) {
    const { id, lineup } = chain;
    underKey(['chains', id], () => this.checkConfig(context));
    for (const device of [...lineup.converters, ...lineup.modems]) {
      context.reservePoint(device.id, 'frequencyMHz', `use tune-uplink on chain ${id}`);
    }
    for (const modem of lineup.modems) {
      for (const rate of RATES) {
        context.guardSetting(modem.id, rate, (value) => this.checkRate(modem, rate, Number(value)));
      }
    }
  }

  /** A block converter only shifts what the modem gives it, so then the modem tunes. */
  get tuner(): Device | undefined {
    const { converter, modem } = this.chain.lineup;
    return withFrequency(converter) ?? withFrequency(modem);
  }

  /** Whether anything tells the frequency, or will once it has been read. */
  get knowable(): boolean {
    return this.tuner !== undefined || this.chain.config.frequencyMHz !== undefined;
  }

  /** The unit that tells the frequency answers now, so `skyMHz` is not just its last word. */
  get heard(): boolean {
    const { tuner } = this;
    return tuner === undefined || tuner.values.frequencyMHz != null;
  }

  get skyMHz(): number | null {
    const { tuner, shiftMHz } = this;
    const { buc, frequencyMHz = null } = this.chain.config;
    if (tuner === undefined) return frequencyMHz;
    const tunedMHz = this.settings.valueOf(tuner, 'frequencyMHz');
    if (tunedMHz === null || shiftMHz === null) return null;
    return buc ? skyFrequencyMHz(buc, tunedMHz + shiftMHz) : toHertz(tunedMHz + shiftMHz);
  }

  /** A CW carrier counts as wide too, since it may be modulated at any moment. */
  get widthMHz(): number {
    const { modem } = this.chain.lineup;
    const symbolRateKsps = (modem && this.settings.valueOf(modem, 'symbolRateKsps')) ?? 0;
    return (WIDTH_PER_SYMBOL * symbolRateKsps) / 1000;
  }

  /** The frequency ahead of the last oscillator, where one is known. */
  get ifMHz(): number | null {
    const { config, lineup } = this.chain;
    const { skyMHz } = this;
    const loMHz = config.buc?.loMHz ?? lineup.converter?.values.loMHz;
    return skyMHz !== null && typeof loMHz === 'number' ? toHertz(Math.abs(skyMHz - loMHz)) : null;
  }

  /** `wantedMHz` is where the carrier is about to be put, if it is to be moved. */
  verdict(wantedMHz: number | null): Verdict {
    if (!this.limits.hasBand || !this.knowable) return 'not-fitted';
    // A spare is on any frequency until it has been given the settings.
    if (this.chain.lineup.changing) return 'masked';
    const skyMHz = wantedMHz ?? this.skyMHz;
    const verdict = verdictOf(skyMHz === null ? null : this.objectionTo(skyMHz) !== null);
    // The silent unit's own interlock decides whether the carrier may go on.
    return verdict === 'clear' && !this.heard ? 'masked' : verdict;
  }

  objectionTo(skyMHz: number): string | null {
    return this.limits.againstFrequency(skyMHz, this.widthMHz);
  }

  /** Throws unless the chain can and may send on this frequency. Gives the way to put it there. */
  plan(skyMHz: number): () => Promise<void> {
    const { id, config, lineup } = this.chain;
    const { tuner, shiftMHz } = this;
    if (tuner === undefined) {
      const lack = lineup.converter
        ? `${lineup.converter.id} is a block converter; tune the modem`
        : `${id} has no converter or modem`;
      throw new BoresightError('unsupported', lack);
    }
    const objection = this.objectionTo(skyMHz);
    if (objection !== null) throw new BoresightError('out-of-range', objection);
    const outputMHz = config.buc ? convert([config.buc], skyMHz).ifMHz : skyMHz;
    if (shiftMHz === null) {
      throw new BoresightError(
        'refused',
        `the modem and converter of ${id} have not both answered`,
      );
    }
    const settingMHz = toHertz(outputMHz - shiftMHz);
    checkSetting(tuner.id, tuner.points, 'frequencyMHz', settingMHz);
    return () => tuner.set('frequencyMHz', settingMHz);
  }

  /** From the tuner's setting to the frequency that reaches the amplifier. */
  private get shiftMHz(): number | null {
    const { config, lineup } = this.chain;
    const { converter } = lineup;
    const modem = withFrequency(lineup.modem);
    if (converter === undefined || modem === undefined) return 0;
    if (!withFrequency(converter)) return this.settings.valueOf(converter, 'loMHz');
    const modemMHz = this.settings.valueOf(modem, 'frequencyMHz');
    return modemMHz === null ? null : modemMHz - config.converterInputMHz;
  }

  private checkRate(modem: Device, rate: (typeof RATES)[number], value: number): void {
    const { skyMHz, widthMHz } = this;
    const present = this.settings.valueOf(modem, rate);
    if (modem !== this.chain.lineup.modem || skyMHz === null || !present || value <= present)
      return;
    const objection = this.limits.againstFrequency(skyMHz, (widthMHz * value) / present);
    if (objection !== null) throw new BoresightError('out-of-range', objection);
  }

  private checkConfig(context: Context): void {
    const { id, config, lineup } = this.chain;
    const { buc, frequencyMHz, limits } = config;
    const { tuner } = this;
    if (tuner && frequencyMHz !== undefined) {
      const teller = tuner === lineup.converter ? 'converter' : 'modem';
      const message = `the ${teller} tells the frequency; remove this key, and use tune-uplink`;
      throw InputError.at(['frequencyMHz'], message);
    }
    for (const converter of tuner?.modem ? lineup.converters : []) {
      if (context.config.devices[converter.id]?.loMHz !== undefined) continue;
      const message = `give ${converter.id} its loMHz, or the sky frequency cannot be known`;
      throw InputError.at(['converter'], message);
    }
    if (config.doppler && !tuner) {
      throw InputError.at(['doppler'], 'needs a converter or a modem that can be tuned');
    }
    if (frequencyMHz !== undefined) {
      if (buc) underKey(['frequencyMHz'], () => convert([buc], frequencyMHz));
      const objection = this.objectionTo(frequencyMHz);
      if (objection !== null) throw InputError.at(['frequencyMHz'], objection);
    }
    if ((limits?.toMHz ?? Infinity) < LOWEST_LIKELY_MHZ) {
      context.warn(`the band of chain ${id} ends at ${limits?.toMHz} MHz; was that meant in GHz?`);
    }
    if (!this.knowable && (limits?.fromMHz ?? limits?.toMHz) !== undefined) {
      context.warn(`chain ${id} cannot be held to its band: nothing tells its frequency`);
    } else if (tuner && !buc && !this.limits.hasBand) {
      context.warn(`chain ${id} can be tuned to any frequency: it has no limits.fromMHz and toMHz`);
    }
  }
}
