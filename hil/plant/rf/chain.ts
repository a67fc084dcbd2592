import type { Clock } from '../../../src/core/clock.js';
import { Listeners } from '../../../src/core/listeners.js';
import type { Signals } from '../signals.js';
import { isOpen, PlantExciter } from './exciter.js';
import type { ChainKeys, RfKeys } from './keys.js';
import type { Switchgear } from './ladder.js';
import type { WaveguideSwitch } from './waveguide-switch.js';

const isOn = (unit: Signals | undefined): boolean => unit?.get('radiating') === true;

function combinerLossDb(input: string, { combiners }: RfKeys): number {
  const passed = new Set<string>();
  const after = (id: string): string | undefined =>
    Object.keys(combiners).find((each) => combiners[each]?.inputs.includes(id));
  for (let at = after(input); at !== undefined && !passed.has(at); at = after(at)) passed.add(at);
  return [...passed].reduce((sum, id) => sum + (combiners[id]?.lossDb ?? 0), 0);
}

/** One transmit chain as it really is: what radiates, and where it goes. */
export class PlantChain {
  /** Its RF is leaving the antenna. */
  radiating = false;
  /** This carrier in the feed line, after any combiners; `null` while there is none. */
  outputDbm: number | null = null;
  /** The most that has gone to the antenna. */
  peakOutputDbm: number | null = null;
  /** Times that a switch on its path was between positions with RF in it. */
  switchedUnderPower = 0;
  readonly changed = new Listeners();
  readonly exciter: PlantExciter;
  /** That of its amplifier. */
  readonly switch: WaveguideSwitch | undefined;
  private readonly lossDb: number;
  private arcing = false;
  private radiatedMs = 0;
  private sinceMs = 0;

  constructor(
    readonly keys: ChainKeys,
    config: RfKeys,
    private readonly switchgear: Switchgear,
    private readonly signalsOf: (device: string) => Signals,
    private readonly clock: Clock,
  ) {
    this.exciter = new PlantExciter(keys, config.devices, switchgear, signalsOf);
    this.switch = switchgear.switchOf(keys.amplifier);
    this.lossDb = combinerLossDb(keys.amplifier, config);
  }

  /** The main units of its path, from the modem on. */
  get places(): string[] {
    return [...this.exciter.places, this.keys.amplifier];
  }

  /** The amplifiers that are joined to the antenna: two for a phase-combined pair. */
  get amplifiers(): Signals[] {
    const { amplifier, phaseCombinedWith } = this.keys;
    return [this.switchgear.inPlaceOf(amplifier) ?? [], phaseCombinedWith ?? []]
      .flat()
      .map(this.signalsOf);
  }

  /** The amplifier that is joined to the antenna; of a phase-combined pair, one that is on. */
  get onLine(): Signals | undefined {
    const { amplifiers } = this;
    return amplifiers.find(isOn) ?? amplifiers[0];
  }

  /** In the sky; `undefined` where nothing tells it. */
  get frequencyMHz(): number | undefined {
    return this.exciter.frequencyMHz;
  }

  /** It radiates, through no unit that has a fault. */
  get sound(): boolean {
    return this.radiating && !this.exciter.onLine.some((unit) => unit?.get('fault'));
  }

  get switchMoves(): number {
    return this.places.reduce(
      (sum, place) => sum + (this.switchgear.switchOf(place)?.moves ?? 0),
      0,
    );
  }

  get radiatedS(): number {
    return (
      (this.radiatedMs + (this.radiating ? this.clock.monotonicMs() - this.sinceMs : 0)) / 1000
    );
  }

  /** To be called once the amplifiers have their inputs. */
  update(): void {
    this.outputDbm = this.combinedDbm();
    if (this.outputDbm !== null) {
      this.peakOutputDbm = Math.max(this.peakOutputDbm ?? -Infinity, this.outputDbm);
    }
    const arcing = this.places.some((place) => this.arcsAt(place));
    if (arcing && !this.arcing) this.switchedUnderPower++;
    this.arcing = arcing;
    const radiating = this.exciter.open && isOn(this.onLine);
    if (radiating === this.radiating) return;
    this.radiatedMs = 1000 * this.radiatedS;
    this.sinceMs = this.clock.monotonicMs();
    this.radiating = radiating;
    this.changed.emit();
  }

  /** The voltages of a phase-combined pair add, so one alone gives a quarter of what both do. */
  private combinedDbm(): number | null {
    const levelsDbm = this.amplifiers.flatMap((unit) => this.shareDbm(unit) ?? []);
    if (levelsDbm.length === 0) return null;
    if (this.keys.phaseCombinedWith === undefined) return (levelsDbm[0] as number) - this.lossDb;
    const volts = levelsDbm.reduce((sum, dbm) => sum + 10 ** (dbm / 20), 0);
    return 10 * Math.log10(volts ** 2 / 2) - this.lossDb;
  }

  /** Each carrier keeps its share of the input, also when the amplifier compresses. */
  private shareDbm(amplifier: Signals): number | null {
    const outputDbm = amplifier.get('outputDbm');
    if (typeof outputDbm !== 'number') return null;
    if (this.exciter.places.length === 0) return outputDbm;
    const ownDbm = this.exciter.levelDbm(amplifier);
    return ownDbm === null ? null : outputDbm + (ownDbm - Number(amplifier.get('inputDbm')));
  }

  /** Ahead of the amplifier the level is low, and does harm only by being amplified. */
  private arcsAt(place: string): boolean {
    if (this.switchgear.switchOf(place)?.position !== 'between') return false;
    const units = this.switchgear.choicesFor(place).map(this.signalsOf);
    if (place === this.keys.amplifier) return units.some(isOn);
    return units.some(isOpen) && isOn(this.onLine);
  }
}
