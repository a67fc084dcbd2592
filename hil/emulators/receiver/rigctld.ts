import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { textInput } from '../rotator/text-input.js';

const S9_DBM = -73;

/** Signals `receiveHz`, `transmitHz` and `split` are its dials. */
function create({ send, beacon, signals }: EmulatorContext): Emulator {
  signals.declare({ receiveHz: 145_000_000, transmitHz: 145_000_000, split: false });

  function strength(): string {
    try {
      return String(Math.round(beacon().latest().levelDbm - S9_DBM));
    } catch {
      // A radio that only follows Doppler is no antenna's receiver, and hears nothing.
      return '-54';
    }
  }

  function answer([command, value]: string[]): string {
    if (command === '\\chk_vfo') return '0';
    if (command === 'f') return String(signals.get('receiveHz'));
    if (command === 'i') return String(signals.get('transmitHz'));
    if (command === 'l') return value === 'STRENGTH' ? strength() : 'RPRT -1';
    if (command === 'S') signals.set('split', value === '1');
    else if (command !== 'F' && command !== 'I') return 'RPRT -11';
    else if (Number(value) > 0)
      signals.set(command === 'F' ? 'receiveHz' : 'transmitHz', Number(value));
    else return 'RPRT -1';
    return 'RPRT 0';
  }

  return {
    receive: textInput(/\n/, (line) => send(Buffer.from(`${answer(line.trim().split(/ +/))}\n`))),
  };
}

export const rigctldEmulator: EmulatorDefinition = { driver: 'rigctld', networkOnly: true, create };
