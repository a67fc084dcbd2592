import type { EmulatorDefinition } from '../emulator.js';
import { TubeModel } from './tube.js';

const LONGEST_REQUEST = 16;

/** The status byte, counted from 0, and the bit that a fault's words point to. */
const FAULT_BITS: readonly (readonly [RegExp, number, number])[] = [
  [/voltage/i, 3, 2],
  [/heater/i, 3, 3],
  [/helix/i, 4, 1],
  [/reflected/i, 4, 2],
  [/interlock/i, 4, 3],
  [/fan/i, 6, 0],
  [/temperature/i, 6, 2],
];

const parity = (bytes: readonly number[]): number => bytes.reduce((a, b) => a ^ b);

/** Further signals: `tubeState`, and `remote`, which the front panel can take away. */
export const stellarEmulator: EmulatorDefinition = {
  driver: 'e2v-stellar',
  create(context) {
    const { signals, options } = context;
    const tube = new TubeModel(context);
    const { rf } = tube;
    const address = Number(options.address ?? 0x30);
    const dbPerStep = Number(options.maxAttenuationDb ?? 25.5) / 255;
    signals.declare({ remote: false });

    const status = (): string => {
      const bytes = [
        tube.stateBit,
        8,
        Number(rf.is('remote')) + 2 * Number(rf.enabled),
        0,
        0,
        0,
        0,
      ];
      for (const [words, byte, bit] of FAULT_BITS) {
        if (words.test(tube.latchedFault)) bytes[byte] = (bytes[byte] ?? 0) | (1 << bit);
      }
      return String.fromCharCode(...bytes.map((byte) => 0x40 + byte));
    };
    const queries: Record<string, () => string> = {
      1: status,
      C: () => String(tube.warmUpLeftS),
      P: () => `${Math.round(10 ** (((rf.outputDbm ?? -100) - 30) / 10))}W`,
      H: () => (tube.state === 'transmit' ? '12.4mA' : '0.0mA'),
      U: () => String(Math.round(rf.number('attenuationDb') / dbPerStep)),
    };

    /** False to refuse. */
    const obey = (command: string): boolean | void => {
      if (command === 'R' || command === 'L') return signals.set('remote', command === 'R');
      if (!rf.is('remote')) return false;
      if (command === 'E' || command === 'N') return rf.enable(command === 'E');
      if (command === 'O') return tube.order('off');
      if (command === 'S') return tube.order('standby');
      if (command === 'X') return tube.order('transmit');
      const steps = Number(/^D=(\d{3})$/.exec(command)?.[1]);
      return steps <= 255 && signals.set('attenuationDb', Number((steps * dbPerStep).toFixed(2)));
    };

    const serve = (frame: number[]): void => {
      if (frame[1] !== address || parity(frame) !== 0 || !rf.is('powered')) return;
      const command = String.fromCharCode(...frame.slice(2, -2));
      const answer = command.length === 1 ? queries[command]?.() : undefined;
      const accepted = answer !== undefined || obey(command) !== false;
      const text = Buffer.from(command.slice(0, 1) + (accepted ? (answer ?? '') : 'p'), 'latin1');
      const reply = [accepted ? 0x06 : 0x15, address, ...text, 0x03];
      context.send(Buffer.from([...reply, parity(reply)]));
    };

    let frame: number[] = [];
    const hear = (byte: number): void => {
      // The check byte can have any value, so it is taken before looking for a new start.
      if (frame.at(-1) === 0x03) serve([...frame.splice(0), byte]);
      else if (byte === 0x02) frame = [byte];
      else if (frame.length > 0 && frame.push(byte) > LONGEST_REQUEST) frame = [];
    };
    return { receive: (bytes) => bytes.forEach(hear), stop: () => tube.stop() };
  },
};
