import type { EmulatorDefinition } from '../emulator.js';
import { AmplifierModel } from './amplifier.js';

const FRAME_DROPPED_AFTER_MS = 50;
const POWER_CLASS_40_W = 9;

/** Like an IBUC as shipped, it transmits whenever its power comes back. */
export const bucEmulator: EmulatorDefinition = {
  driver: 'seven-byte-buc',
  create(context) {
    const { clock, signals, options } = context;
    const model = new AmplifierModel(context, { attenuationDb: 0 });
    const address = Number(options.address ?? 1);
    signals.declare({ carrierMHz: null });
    const unsubscribe = signals.onChange((name, value) => {
      if (name === 'powered' && value === true) model.enable(true);
    });
    const check = (bytes: readonly number[]): number => {
      const sum = bytes.reduce((a, b) => a + b) % 256;
      return options.checksum === 'zero-sum' ? (256 - sum) % 256 : sum;
    };

    const serve = (frame: number[]): void => {
      const [to, command, first = 0, second = 0] = frame;
      if (to !== address || !model.is('powered')) return;
      const intact = check(frame.slice(0, 6)) === frame[6];
      if (intact && command === 2 && first <= 1) model.enable(first === 1);
      if (intact && command === 4) signals.set('carrierMHz', first * 256 + second);
      const power = Math.max(0, Math.round(100 * (model.outputDbm ?? 0)));
      const locked = model.is('referenceLocked');
      const flags = [
        /temperature/i.test(model.fault),
        !locked,
        !intact,
        model.enabled && locked && !model.fault,
      ];
      const reply = [
        address * 16,
        power >> 8,
        power & 0xff,
        Math.round(model.number('temperatureC')) & 0xff,
        flags.reduce((byte, on, bit) => byte + (on ? 2 ** bit : 0), POWER_CLASS_40_W * 16),
        model.fault ? 0x19 : 0x1a,
      ];
      context.send(Buffer.from([...reply, check(reply)]));
    };

    let frame: number[] = [];
    let heardAtMs = 0;
    return {
      receive(bytes) {
        if (clock.monotonicMs() - heardAtMs > FRAME_DROPPED_AFTER_MS) frame = [];
        heardAtMs = clock.monotonicMs();
        for (const byte of bytes) if (frame.push(byte) === 7) serve(frame.splice(0));
      },
      stop() {
        unsubscribe();
        model.stop();
      },
    };
  },
};
