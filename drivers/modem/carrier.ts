import { type Clock, sleep } from '../../src/core/clock.js';
import { BoresightError } from '../../src/core/errors.js';
import type { Modem } from '../../src/equipment/modem.js';
import { COMMAND, RfSwitch, type Sending } from '../rf/rf-switch.js';

/** A unit may show a change a little late. */
const MOST_LOOKS = 4;
const LOOK_EVERY_MS = 300;

export interface CarrierSwitch {
  readonly id: string;
  readonly clock: Clock;
  readonly send: (on: boolean, sending: Sending) => Promise<unknown>;
  /** Reports a fresh `carrierOn`, which `isOn` then gives. */
  readonly read: (sending: Sending) => Promise<unknown>;
  readonly isOn: () => boolean | null;
}

/** The modem role over any protocol. "Off" is sent again until it shows; "on" is sent only once. */
export function modemOf({ id, clock, send, read, isOn }: CarrierSwitch): Modem {
  const rf = new RfSwitch(read);
  const confirm = async (on: boolean, again: () => Promise<unknown>): Promise<void> => {
    for (let looks = 1; isOn() !== on; looks++) {
      if (looks === MOST_LOOKS) {
        throw new BoresightError(
          'rejected',
          `${id} has not confirmed that its carrier is ${on ? 'on' : 'off'}`,
        );
      }
      await sleep(clock, LOOK_EVERY_MS);
      await again();
    }
  };
  const turnOff = (): Promise<void> => rf.mute((sending) => send(false, sending));
  return {
    async carrierOff() {
      await turnOff();
      await confirm(false, turnOff);
    },
    async carrierOn() {
      await rf.unmute((sending) => send(true, sending));
      await confirm(true, () => read(COMMAND));
    },
  };
}
