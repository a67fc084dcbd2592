import type { Clock } from '../../../src/core/clock.js';
import { Listeners } from '../../../src/core/listeners.js';
import type { Signals } from '../signals.js';
import { type SwitchWires, WaveguideSwitch } from './waveguide-switch.js';

export interface LadderWires {
  readonly spare: string;
  readonly units: Readonly<Record<string, { readonly switch: SwitchWires }>>;
  readonly spareObeysPermit: boolean;
}

/**
 * A row of transfer switches. At rest each joins its own unit to its output and passes the spare
 * along. The first that is not at rest takes the spare, so those after it get nothing.
 */
export class Ladder {
  readonly switches = new Map<string, WaveguideSwitch>();

  constructor(
    readonly wires: LadderWires,
    signalsOf: (device: string) => Signals,
    clock: Clock,
  ) {
    for (const [unit, keys] of Object.entries(wires.units)) {
      this.switches.set(unit, new WaveguideSwitch(keys.switch, signalsOf, clock));
    }
  }

  /** The unit whose switch the spare reaches, if one is not at rest. */
  get reached(): string | undefined {
    for (const [unit, { position }] of this.switches) if (position !== 'main') return unit;
    return undefined;
  }
}

/** Every redundancy switch of the station, and so what is really in each unit's place. */
export class Switchgear {
  readonly changed = new Listeners();
  private readonly byUnit = new Map<string, Ladder>();

  constructor(readonly ladders: readonly Ladder[]) {
    for (const ladder of ladders) {
      for (const [unit, each] of ladder.switches) {
        this.byUnit.set(unit, ladder);
        each.changed.add(() => this.changed.emit());
      }
    }
  }

  ladderOf(unit: string): Ladder | undefined {
    return this.byUnit.get(unit);
  }

  switchOf(unit: string): WaveguideSwitch | undefined {
    return this.byUnit.get(unit)?.switches.get(unit);
  }

  /** Of every switch that may have to move to give these places their spares. */
  travelledMs(places: readonly string[]): number {
    const switches = places.flatMap((place) => [
      ...(this.byUnit.get(place)?.switches.values() ?? []),
    ]);
    return switches.reduce((sum, { travelledMs }) => sum + travelledMs, 0);
  }

  /** The unit and its spare. */
  choicesFor(unit: string): string[] {
    const spare = this.byUnit.get(unit)?.wires.spare;
    return spare === undefined ? [unit] : [unit, spare];
  }

  /** `undefined` while nothing is joined there. */
  inPlaceOf(unit: string): string | undefined {
    const position = this.switchOf(unit)?.position ?? 'main';
    if (position === 'main') return unit;
    const ladder = this.byUnit.get(unit);
    return position === 'standby' && ladder?.reached === unit ? ladder.wires.spare : undefined;
  }

  stop(): void {
    for (const { switches } of this.ladders) for (const each of switches.values()) each.stop();
  }
}
