import type { Signals } from '../signals.js';
import type { ChainKeys, RfKeys } from './keys.js';
import type { Switchgear } from './ladder.js';

/** A converter at its usual attenuation of 10 dB neither adds nor takes. */
const CONVERTER_GAIN_DB = 10;

/** A modem or a converter that lets RF out. */
export function isOpen(unit: Signals): boolean {
  if (unit.get('powered') === false) return false;
  const carrierOn = unit.get('radiating') ?? unit.get('carrierOn');
  return carrierOn === null ? unit.get('muted') !== true : carrierOn === true;
}

/** The modem and the converter of one chain as they really are: what they give the amplifier. */
export class PlantExciter {
  /** The places that it has, from the modem on. */
  readonly places: readonly string[];

  constructor(
    private readonly keys: ChainKeys,
    private readonly devices: RfKeys['devices'],
    private readonly switchgear: Switchgear,
    private readonly signalsOf: (device: string) => Signals,
  ) {
    this.places = [keys.modem ?? [], keys.converter ?? []].flat();
    for (const id of keys.modem ? switchgear.choicesFor(keys.modem) : []) {
      signalsOf(id).declare({ gainDb: 0 });
    }
    for (const id of keys.converter ? switchgear.choicesFor(keys.converter) : []) {
      signalsOf(id).declare({ gainDb: CONVERTER_GAIN_DB });
    }
  }

  /** The units on line; one is `undefined` while nothing is joined in its place. */
  get onLine(): (Signals | undefined)[] {
    return this.places.map((place) => this.unitAt(place));
  }

  get open(): boolean {
    return this.onLine.every((unit) => unit !== undefined && isOpen(unit));
  }

  /** On the sky side of the amplifier; `undefined` where nothing tells it. */
  get frequencyMHz(): number | undefined {
    const { modem, converter, converterInputMHz, buc, frequencyMHz } = this.keys;
    const modemMHz =
      modem === undefined ? undefined : Number(this.unitAt(modem)?.get('frequencyMHz'));
    const loMHz = this.devices[converter ?? '']?.loMHz;
    const isBlock = this.devices[converter ?? '']?.model === 'mbt';
    let outputMHz = modemMHz;
    if (converter !== undefined && !isBlock) {
      const offsetMHz = (modemMHz ?? converterInputMHz) - converterInputMHz;
      outputMHz = Number(this.unitAt(converter)?.get('frequencyMHz')) + offsetMHz;
    } else if (isBlock)
      outputMHz = modemMHz && typeof loMHz === 'number' ? loMHz + modemMHz : undefined;
    if (outputMHz === undefined) return frequencyMHz;
    if (buc) return buc.loMHz > buc.toMHz ? buc.loMHz - outputMHz : buc.loMHz + outputMHz;
    // A modem's own frequency is not the sky's, though no key says what converts it.
    return converter === undefined ? (frequencyMHz ?? outputMHz) : outputMHz;
  }

  /** With no modem, the input is the amplifier's signal `driveDbm`. `null` while nothing comes. */
  levelDbm(amplifier: Signals): number | null {
    const { modem } = this.keys;
    const sourceDbm = modem ? this.unitAt(modem)?.get('txLevelDbm') : amplifier.get('driveDbm');
    if (!this.open || typeof sourceDbm !== 'number') return null;
    return this.onLine.reduce<number>(
      (dbm, unit) => dbm + Number(unit?.get('gainDb')) - Number(unit?.get('attenuationDb')),
      sourceDbm,
    );
  }

  private unitAt(place: string): Signals | undefined {
    const id = this.switchgear.inPlaceOf(place);
    return id === undefined ? undefined : this.signalsOf(id);
  }
}
