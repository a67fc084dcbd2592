import { BoresightError } from '../../core/errors.js';
import { InputError, type KeyPath, underKey } from '../../core/validate.js';
import type { ValuesOf } from '../../core/point-specs.js';
import type { PointSpec } from '../../core/values.js';
import type { DeviceWith } from '../../equipment/device.js';
import { gainDbi } from '../../link/antenna.js';
import { convert, inverts, skyFrequencyMHz } from '../frequency-plan.js';
import { eirpDbw } from './power-control.js';
import type { WritablePoint } from '../../station/points.js';
import type { Context } from '../context.js';
import type { ChainParts } from './chain-parts.js';
import { FadeCompensation } from './fade-compensation.js';

const POINTS = {
  frequencyMHz: { label: 'Sky frequency', type: 'number', unit: 'MHz' },
  ifMHz: { label: 'Frequency into the BUC', type: 'number', unit: 'MHz' },
  inverted: { label: 'The BUC inverts the spectrum', type: 'boolean' },
  eirpDbw: { label: 'EIRP', type: 'number', unit: 'dBW' },
} satisfies Record<string, PointSpec>;

export type UplinkPoints = ValuesOf<typeof POINTS>;

/** The frequency and the power of a chain's carrier. */
export class Uplink {
  readonly powerControl: FadeCompensation | undefined;
  private readonly tuner: DeviceWith<'converter'> | undefined;
  private readonly shown: Record<keyof typeof POINTS, WritablePoint>;

  constructor(
    private readonly chain: ChainParts,
    context: Context,
    path: KeyPath,
  ) {
    const { buc, frequencyMHz, powerControl } = chain.config;
    // A block converter only shifts what the modem gives it.
    this.tuner = chain.lineup.converter?.points.frequencyMHz && chain.lineup.converter;
    const converter = this.tuner?.id;
    this.shown = context.points.defineAll(`chains.${chain.id}`, POINTS);
    if (converter !== undefined && frequencyMHz !== undefined) {
      const message = 'the converter tells the frequency; remove this key, and use tune-uplink';
      throw InputError.at([...path, 'frequencyMHz'], message);
    }
    if (converter !== undefined) {
      context.reservePoint(converter, 'frequencyMHz', `use tune-uplink on chain ${chain.id}`);
    } else if (buc && frequencyMHz !== undefined) {
      const { ifMHz } = underKey([...path, 'frequencyMHz'], () => convert([buc], frequencyMHz));
      this.shown.ifMHz.set(ifMHz);
    }
    this.shown.inverted.set(buc ? inverts(buc) : false);
    if (powerControl === undefined) return;
    const gainKnowable = this.pathGainDb(converter ? 1 : this.frequencyMHz) !== null;
    if (powerControl.maxEirpDbw !== undefined && !gainKnowable) {
      const message = "needs antennaGainDbi, or the antenna's diameterM and the chain's frequency";
      throw InputError.at([...path, 'powerControl', 'maxEirpDbw'], message);
    }
    this.powerControl = underKey(
      [...path, 'powerControl'],
      () => new FadeCompensation(chain, powerControl, context),
    );
  }

  tick(): void {
    const { lineup, config } = this.chain;
    const { frequencyMHz, shown } = this;
    const gainDb = this.pathGainDb(frequencyMHz);
    const powerDbm =
      lineup.transmitting && !lineup.serving?.outputGone ? lineup.serving?.powerDbm : null;
    shown.frequencyMHz.set(frequencyMHz);
    const loMHz = lineup.converter?.values.loMHz;
    if (config.buc && this.tuner) shown.ifMHz.set(this.tuner.values.frequencyMHz);
    else if (!config.buc && lineup.converter && !this.tuner) {
      shown.ifMHz.set(
        typeof loMHz === 'number' && frequencyMHz ? Math.abs(frequencyMHz - loMHz) : null,
      );
    }
    shown.eirpDbw.set(
      powerDbm == null || gainDb === null ? null : Math.round(10 * eirpDbw(powerDbm, gainDb)) / 10,
    );
    this.powerControl?.tick(frequencyMHz, gainDb);
  }

  /** A carrier must not sweep through its neighbours, so the chain has to be muted. */
  async tune(skyMHz: number): Promise<void> {
    const { id, lineup, carrier, config } = this.chain;
    if (!lineup.converter) throw new BoresightError('unsupported', `${id} has no converter`);
    const outputMHz = config.buc ? convert([config.buc], skyMHz).ifMHz : skyMHz;
    if (carrier.requested || carrier.undecided || lineup.live) {
      throw new BoresightError('refused', `turn the carrier of ${id} off first`);
    }
    await (this.tuner?.set('frequencyMHz', outputMHz) ??
      lineup.converter.converter.tune(outputMHz));
  }

  private get frequencyMHz(): number | null {
    const { config } = this.chain;
    if (!this.tuner) return config.frequencyMHz ?? null;
    const outputMHz = this.tuner.values.frequencyMHz;
    if (typeof outputMHz !== 'number') return null;
    return config.buc ? skyFrequencyMHz(config.buc, outputMHz) : outputMHz;
  }

  /** From the amplifier's output to the EIRP. */
  private pathGainDb(frequencyMHz: number | null): number | null {
    const { antennaGainDbi, feedLossDb } = this.chain.config;
    const { diameterM } = this.chain.antenna.config;
    if (antennaGainDbi !== undefined) return antennaGainDbi - feedLossDb;
    return diameterM && frequencyMHz ? gainDbi(diameterM, frequencyMHz) - feedLossDb : null;
  }
}
