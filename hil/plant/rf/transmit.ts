import type { Clock } from '../../../src/core/clock.js';
import { Listeners } from '../../../src/core/listeners.js';
import type { Signals } from '../signals.js';
import { PlantChain } from './chain.js';
import type { RfKeys } from './keys.js';
import type { Switchgear } from './ladder.js';
import { Wire } from './wire.js';

/** Carries power from each modem to its feed, through whichever units the switches have joined. */
export class PlantTransmit {
  readonly chains = new Map<string, PlantChain>();
  readonly updated = new Listeners();
  /** Each amplifier, with the chains that may pass it. */
  private readonly amplifiers = new Map<string, PlantChain[]>();
  private readonly permits = new Map<PlantChain, Wire>();
  private updating = false;

  constructor(
    config: RfKeys,
    private readonly switchgear: Switchgear,
    private readonly signalsOf: (device: string) => Signals,
    clock: Clock,
  ) {
    const units = new Set<string>();
    for (const [id, keys] of Object.entries(config.chains)) {
      const chain = new PlantChain(keys, config, switchgear, signalsOf, clock);
      this.chains.set(id, chain);
      const { amplifier, phaseCombinedWith = [], permit } = keys;
      for (const unit of [switchgear.choicesFor(amplifier), phaseCombinedWith].flat()) {
        this.amplifiers.set(unit, [...(this.amplifiers.get(unit) ?? []), chain]);
        units.add(unit);
      }
      for (const unit of chain.places.flatMap((place) => switchgear.choicesFor(place)))
        units.add(unit);
      if (permit) this.permits.set(chain, new Wire(permit.relay, signalsOf));
    }
    for (const unit of units) signalsOf(unit).onChange(this.update);
    for (const relay of this.permits.values()) relay.onChange(this.wirePermits);
    switchgear.changed.add(() => {
      this.wirePermits();
      this.update();
    });
    this.wirePermits();
    this.update();
  }

  /** A spare that several share has the enable line of the place that it is in, and else none. */
  private readonly wirePermits = (): void => {
    for (const [unit, chains] of this.amplifiers) {
      if (!chains.some((chain) => this.permits.has(chain))) continue;
      const ladder = this.switchgear.ladderOf(chains[0]?.keys.amplifier ?? '');
      const isSpare = ladder?.wires.spare === unit;
      if (isSpare && !ladder.wires.spareObeysPermit) continue;
      const roams = isSpare && ladder.switches.size > 1;
      const chain = roams
        ? chains.find(({ keys }) => keys.amplifier === ladder.reached)
        : chains[0];
      this.signalsOf(unit).set('permit', chain ? (this.permits.get(chain)?.on ?? true) : false);
    }
  };

  private readonly update = (): void => {
    // Setting an amplifier's input changes its output, which must not start this again.
    if (this.updating) return;
    this.updating = true;
    for (const [unit, chains] of this.amplifiers) this.feed(this.signalsOf(unit), chains);
    this.updating = false;
    for (const chain of this.chains.values()) chain.update();
    this.updated.emit();
  };

  private feed(amplifier: Signals, chains: readonly PlantChain[]): void {
    const joined = chains.filter((chain) => chain.amplifiers.includes(amplifier));
    // One that is off line still has its input, so that it can arc in a switch or heat its load.
    const feeding = joined.length > 0 ? joined : chains.slice(0, 1);
    const fed = feeding.some(({ exciter }) => exciter.places.length > 0);
    const levelsDbm = feeding.flatMap(({ exciter }) => exciter.levelDbm(amplifier) ?? []);
    const totalMw = levelsDbm.reduce((sum, dbm) => sum + 10 ** (dbm / 10), 0);
    const totalDbm = levelsDbm.length > 1 ? 10 * Math.log10(totalMw) : (levelsDbm[0] ?? null);
    amplifier.set('inputDbm', totalDbm);
    amplifier.set('fed', fed);
  }
}
