import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';

const checkOf = (frame: string): string =>
  String.fromCharCode(32 + (Buffer.from(frame).reduce((sum, byte) => sum + byte - 32, 0) % 95));

/** Signal `frequencyMHz` is where it is tuned. With the setting `loMHz` that is a sky frequency. */
function create({ options, send, beacon, signals }: EmulatorContext): Emulator {
  const address = typeof options.address === 'string' ? options.address : 'A';
  const source = beacon();
  const loMHz = Number(options.loMHz ?? 0);
  signals.declare({ frequencyMHz: loMHz + 1500 });
  let input = '';
  let framedOnly = false;

  function answer(message: string): string {
    const [, name, value] = /^([a-z]{4})=(.+)$/.exec(message) ?? [];
    if (name === undefined) return '?SYNTAX';
    if (name === 'levl') return `levl=${source.latest().levelDbm.toFixed(2)}`;
    if (name !== 'freq') return '?UNKNOWN';
    // It clamps a number without complaint.
    if (value !== '?')
      signals.set(
        'frequencyMHz',
        Math.min(loMHz + 2050, Math.max(loMHz + 950, Number(value) || 0)),
      );
    return `freq=${Number(signals.get('frequencyMHz')).toFixed(3)}`;
  }

  function take(character: string): void {
    if (input.startsWith('{') && input.endsWith('}')) {
      if (input[1] === address && character === checkOf(input)) {
        framedOnly = true;
        const frame = `{${address}${answer(input.slice(2, -1))}}`;
        send(Buffer.from(frame + checkOf(frame)));
      }
      input = '';
    } else if (character === '\r') {
      if (!framedOnly) send(Buffer.from(`${answer(input.trim())}\r\n`));
      input = '';
    } else {
      input = character === '{' ? character : (input + character).slice(-80);
    }
  }

  return { receive: (bytes) => [...bytes.toString('latin1')].forEach(take) };
}

export const lbrxEmulator: EmulatorDefinition = { driver: 'lbrx', create };
