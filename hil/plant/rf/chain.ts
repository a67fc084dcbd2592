import type { Clock } from '../../../src/core/clock.js';
import { Listeners } from '../../../src/core/listeners.js';
import type { Signals } from '../signals.js';
import { type SwitchWires, WaveguideSwitch } from './waveguide-switch.js';
import { Wire } from './wire.js';

export interface ChainWires {
  readonly amplifier: string;
  readonly standby?: string;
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
  readonly changed = new Listeners();
  readonly switch: WaveguideSwitch | undefined;
  private readonly amplifiers: readonly Signals[];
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
      amplifier.onChange((name) => name === 'radiating' && this.update());
    }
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

  private update(): void {
    const arcing = !this.onLine && this.amplifiers.some((unit) => unit.get('radiating') === true);
    if (arcing && !this.arcing) this.switchedUnderPower++;
    this.arcing = arcing;
    const radiating = this.onLine?.get('radiating') === true;
    if (radiating === this.radiating) return;
    this.radiatedMs = 1000 * this.radiatedS;
    this.sinceMs = this.clock.monotonicMs();
    this.radiating = radiating;
    this.changed.emit();
  }
}
