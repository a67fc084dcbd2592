import type { Contact, Output } from '../../station/wiring/signals.js';
import type { Wiring } from '../../station/wiring/wiring.js';
import { otherSide, type Side } from './changeover-machine.js';
import type { SwitchConfig } from './config.js';

/** Time for a switch that was driven to leave its contact, and for that to be read. */
const SETTLE_MS = 1000;

/** A latching switch, with a coil and a contact for each position. */
export class TransferSwitch {
  /** A coil that pulls away from the present position is live, or was a moment ago. */
  pulled = false;
  private readonly coils: Record<Side, Output>;
  private readonly contacts: Record<Side, Contact>;
  private pulledAtMs = -Infinity;

  /** `wiring` is at the key that holds `switch`. */
  constructor(
    config: SwitchConfig,
    readonly wiring: Wiring,
  ) {
    this.coils = {
      main: wiring.output(config.toMain, 'switch', 'toMain'),
      standby: wiring.output(config.toStandby, 'switch', 'toStandby'),
    };
    this.contacts = {
      main: wiring.contact(config.atMain, 'switch', 'atMain'),
      standby: wiring.contact(config.atStandby, 'switch', 'atStandby'),
    };
  }

  /** `between` when neither contact is made, or both are. */
  get position(): Side | 'between' | null {
    const main = this.contacts.main.value;
    const standby = this.contacts.standby.value;
    if (main === null || standby === null) return null;
    if (main === standby) return 'between';
    return main ? 'main' : 'standby';
  }

  /** `side` is where it belongs. Its coil is live only while `driven`. */
  keep(side: Side | null, driven: boolean, nowMs: number): void {
    const { coils } = this;
    coils.main.keep(driven && side === 'main', nowMs);
    coils.standby.keep(driven && side === 'standby', nowMs);
    const away = coils[otherSide(side ?? 'main')];
    if (away.value === true && side !== null) this.pulledAtMs = nowMs;
    this.pulled = !away.released || nowMs - this.pulledAtMs < SETTLE_MS;
  }
}
