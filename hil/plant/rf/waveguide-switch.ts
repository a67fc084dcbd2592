import type { Clock } from '../../../src/core/clock.js';
import { Listeners } from '../../../src/core/listeners.js';
import type { Signals } from '../signals.js';
import { Wire } from './wire.js';

type Side = 'main' | 'standby';

export interface SwitchWires {
  readonly toMain: string;
  readonly toStandby: string;
  readonly atMain: string;
  readonly atStandby: string;
}

/**
 * A latching transfer switch: once it has left a position it goes on to the other. The module
 * with its coils gains the signals `switchJammed` and `switchTravelMs`.
 */
export class WaveguideSwitch {
  position: Side | 'between' = 'main';
  moves = 0;
  /** The time that it has spent travelling, or has set out to. */
  travelledMs = 0;
  readonly changed = new Listeners();
  private readonly coils: Record<Side, Wire>;
  private readonly contacts: Record<Side, Wire>;
  private readonly module: Signals;
  private travel: unknown;

  constructor(
    wires: SwitchWires,
    signalsOf: (device: string) => Signals,
    private readonly clock: Clock,
  ) {
    const wire = (ref: string): Wire => new Wire(ref, signalsOf);
    this.coils = { main: wire(wires.toMain), standby: wire(wires.toStandby) };
    this.contacts = { main: wire(wires.atMain), standby: wire(wires.atStandby) };
    this.module = this.coils.main.module;
    this.module.declare({ switchJammed: false, switchTravelMs: 200 });
    this.module.onChange((name) => name === 'switchJammed' && this.respond());
    for (const coil of Object.values(this.coils)) coil.onChange(() => this.respond());
    this.moveTo('main');
  }

  stop(): void {
    this.clock.clearTimeout(this.travel);
  }

  private respond(): void {
    const { position, coils, module } = this;
    if (position === 'between' || module.get('switchJammed') === true) return;
    const to = position === 'main' ? 'standby' : 'main';
    if (!coils[to].on || coils[position].on) return;
    const travelMs = Number(module.get('switchTravelMs'));
    this.moves++;
    this.travelledMs += travelMs;
    this.moveTo('between');
    const arrive = (): void => {
      this.moveTo(to);
      this.respond();
    };
    this.travel = this.clock.setTimeout(arrive, travelMs);
  }

  private moveTo(position: Side | 'between'): void {
    this.position = position;
    this.contacts.main.set(position === 'main');
    this.contacts.standby.set(position === 'standby');
    this.changed.emit();
  }
}
