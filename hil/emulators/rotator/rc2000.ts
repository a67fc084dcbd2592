import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { type CountedAxis, countedAxes } from './counted-axes.js';

const [STX, ETX, ACK, NAK] = [0x02, 0x03, 0x06, 0x15];
const xor = (bytes: readonly number[]): number => bytes.reduce((all, byte) => all ^ byte, 0);

/** Signals: `remote` (the front panel's switch), `jammed` and `alarmCode`. */
function create(context: EmulatorContext): Emulator {
  const { options, send, signals } = context;
  const address = Number(options.address ?? 49);
  const axes = countedAxes(context);
  signals.declare({ remote: true, jammed: false, alarmCode: 0 });
  let frame: number[] = [];

  const nibble = (value: number): string => String.fromCharCode(0x20 + (value & 15));
  const motion = ({ model }: CountedAxis): string =>
    nibble(signals.get('jammed') ? 9 : model.motorRateDegS() === 0 ? 0 : 7);

  function status(): string {
    const counts = axes.map((axis) => String(axis.count()).padStart(5)).join('');
    const alarm = Number(signals.get('alarmCode'));
    const alarmField = nibble(alarm) + nibble(alarm >> 4);
    return `${''.padEnd(11)}${counts}50 ${axes.map(motion).join('')} ${alarmField}    `;
  }

  function move(data: string): boolean {
    const goals = axes.map((axis, i) => axis.degOf(Number(data.slice(1 + 5 * i, 6 + 5 * i))));
    const reachable = axes.every(
      ({ model }, i) => Number(goals[i]) >= model.minDeg && Number(goals[i]) <= model.maxDeg,
    );
    if (reachable) axes.forEach(({ model }, i) => model.moveTo(Number(goals[i])));
    return reachable;
  }

  function jog(direction: string, durationMs: number): void {
    if (direction === 'X') return axes.forEach(({ model }) => model.stop());
    const model = axes['EW'.includes(direction) ? 0 : 1]?.model;
    const sign = 'WU'.includes(direction) ? 1 : -1;
    model?.moveTo(model.encoderDeg() + (sign * model.speedDegS * durationMs) / 1000);
  }

  /** The data of an ACK, or `null` for a NAK. */
  function answer(command: string): string | null {
    if (!signals.get('remote')) return 'F';
    if (command === '0') return '2KCA10';
    if (/^2 \d{10}$/.test(command)) return move(command.slice(1)) ? status() : null;
    if (/^3[EWUDX][FS]\d{4}$/.test(command)) jog(command.charAt(1), Number(command.slice(3)));
    else if (command !== '1') return null;
    return status();
  }

  function take(byte: number): void {
    if (frame.at(-1) !== ETX) {
      if (byte === STX) frame = [byte];
      else if (frame.length > 0 && frame.length < 64) frame.push(byte);
      return;
    }
    if (byte === xor(frame) && frame[1] === address && frame.length > 3) {
      const command = Buffer.from(frame.slice(2, -1)).toString('latin1');
      const data = answer(command);
      const text = Buffer.from(command.charAt(0) + (data ?? ''), 'latin1');
      const reply = [data === null ? NAK : ACK, address, ...text, ETX];
      send(Buffer.of(...reply, xor(reply)));
    }
    frame = [];
  }

  return { receive: (bytes) => bytes.forEach(take) };
}

export const rc2000Emulator: EmulatorDefinition = { driver: 'rc2000', create };
