import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { textInput } from '../rotator/text-input.js';

const S9_DBM = -73;

/** Its signals are its dials and switches. `stepHz` is what it rounds a frequency down to. */
function create({ send, beacon, signals }: EmulatorContext): Emulator {
  signals.declare({
    receiveHz: 145_000_000,
    transmitHz: 145_000_000,
    split: false,
    stepHz: 1,
    mode: 'FM',
    transmitMode: 'FM',
    toneHz: 88.5,
    toneOn: false,
  });

  function strength(): string {
    try {
      return String(Math.round(beacon().latest().levelDbm - S9_DBM));
    } catch {
      // A radio that only follows Doppler is no antenna's receiver, and hears nothing.
      return '-54';
    }
  }

  function tune(dial: string, hz: number): string {
    if (!(hz > 0)) return 'RPRT -1';
    signals.set(dial, hz - (hz % Number(signals.get('stepHz'))));
    return 'RPRT 0';
  }

  function answer([command, value = '', state]: string[]): string {
    if (command === '\\chk_vfo') return '0';
    if (command === 'f') return String(signals.get('receiveHz'));
    if (command === 'i') return String(signals.get('transmitHz'));
    if (command === 'l') return value === 'STRENGTH' ? strength() : 'RPRT -1';
    if (command === 'F') return tune('receiveHz', Number(value));
    if (command === 'I') return tune('transmitHz', Number(value));
    if (command === 'S') signals.set('split', value === '1');
    else if (command === 'M') signals.set('mode', value);
    else if (command === 'X') signals.set('transmitMode', value);
    else if (command === 'C') signals.set('toneHz', Number(value) / 10);
    else if (command === 'U' && value === 'TONE') signals.set('toneOn', state === '1');
    else return 'RPRT -11';
    return 'RPRT 0';
  }

  return {
    receive: textInput(/\n/, (line) => send(Buffer.from(`${answer(line.trim().split(/ +/))}\n`))),
  };
}

export const rigctldEmulator: EmulatorDefinition = { driver: 'rigctld', networkOnly: true, create };
