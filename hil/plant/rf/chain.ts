import type { Clock } from '../../../src/core/clock.js';
import { Listeners } from '../../../src/core/listeners.js';
import type { Value } from '../../../src/core/values.js';
import type { Signals } from '../signals.js';
import { type SwitchWires, WaveguideSwitch } from './waveguide-switch.js';
import { Wire } from './wire.js';

export interface ChainWires {
  readonly amplifier: string;
  readonly standby?: string;
  readonly converter?: string;
  readonly switch?: SwitchWires;
  readonly permit?: { readonly relay: string };
}

/** One transmit chain as it really is: what radiates, and where it goes. */
export class PlantChain {
  /** RF is leaving the antenna. */
  radiating = false;
  switchMoves = 0;
  /** Times that the switch was between positions with RF in it, from either amplifier. */
  switchedUnderPower = 0;
  /** The most that has gone to the antenna. */
  peakOutputDbm: number | null = null;
  readonly changed = new Listeners();
  readonly switch: WaveguideSwitch | undefined;
  private readonly amplifiers: readonly Signals[];
  private driven = true;
  private arcing = false;
  private radiatedMs = 0;
  private sinceMs = 0;

  constructor(
    wires: ChainWires,
    signalsOf: (device: string) => Signals,
    private readonly clock: Clock,
  ) {
    const ids = wires.standby ? [wires.amplifier, wires.standby] : [wires.amplifier];
    this.amplifiers = ids.map(signalsOf);
    this.switch = wires.switch && new WaveguideSwitch(wires.switch, signalsOf, clock);
    this.switch?.changed.add(() => {
      if (this.switch?.position === 'between') this.switchMoves++;
      this.update();
    });
    for (const amplifier of this.amplifiers) {
      amplifier.onChange((name) => (name === 'radiating' || name === 'outputDbm') && this.update());
    }
    if (wires.converter) this.wireConverter(signalsOf(wires.converter));
    if (wires.permit) this.wirePermit(new Wire(wires.permit.relay, signalsOf));
    this.update();
  }

  /** The amplifier that is joined to the antenna; the other is into the load. */
  get onLine(): Signals | undefined {
    const position = this.switch?.position ?? 'main';
    return position === 'between' ? undefined : this.amplifiers[position === 'main' ? 0 : 1];
  }

  get radiatedS(): number {
    return (
      (this.radiatedMs + (this.radiating ? this.clock.monotonicMs() - this.sinceMs : 0)) / 1000
    );
  }

  private wirePermit(relay: Wire): void {
    const follow = (): void => this.amplifiers.forEach((unit) => unit.set('permit', relay.on));
    relay.onChange(follow);
    follow();
  }

  /** A converter that is muted or unpowered gives the amplifiers nothing to amplify. */
  private wireConverter(converter: Signals): void {
    let drivesDbm: Value[] = [];
    const follow = (): void => {
      const driven = converter.get('muted') !== true && converter.get('powered') !== false;
      if (driven === this.driven) return;
      this.driven = driven;
      if (!driven) drivesDbm = this.amplifiers.map((unit) => unit.get('driveDbm'));
      this.amplifiers.forEach((unit, at) => {
        unit.set('driveDbm', driven ? (drivesDbm[at] ?? null) : null);
      });
      this.update();
    };
    converter.onChange(follow);
    follow();
  }

  private update(): void {
    const outputDbm = this.onLine?.get('outputDbm');
    if (typeof outputDbm === 'number') {
      this.peakOutputDbm = Math.max(this.peakOutputDbm ?? -Infinity, outputDbm);
    }
    const arcing = !this.onLine && this.amplifiers.some((unit) => unit.get('radiating') === true);
    if (arcing && !this.arcing) this.switchedUnderPower++;
    this.arcing = arcing;
    const radiating = this.driven && this.onLine?.get('radiating') === true;
    if (radiating === this.radiating) return;
    this.radiatedMs = 1000 * this.radiatedS;
    this.sinceMs = this.clock.monotonicMs();
    this.radiating = radiating;
    this.changed.emit();
  }
}
