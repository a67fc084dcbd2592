import type { EmulatorDefinition } from '../emulator.js';
import { AmplifierModel } from './amplifier.js';

const [NO_SUCH_DATA, BAD_VALUE, READ_ONLY, BAD_CHECKSUM] = [2, 3, 4, 5];
const MOST_DATA = 30;

const FAULT_BITS: readonly (readonly [RegExp, number])[] = [
  [/temperature/i, 1],
  [/current/i, 2],
  [/voltage|supply/i, 3],
  [/forward/i, 6],
  [/buc/i, 8],
];

const total = (bytes: readonly number[]): number => bytes.reduce((a, b) => (a + b) % 256, 0);

export const paradiseEmulator: EmulatorDefinition = {
  driver: 'paradise',
  create(context) {
    const { signals, options } = context;
    const model = new AmplifierModel(context);
    const address = Number(options.address ?? 0);
    const tenths = (value: number): number => Math.round(value * 10);

    // Both tables count from 1.
    const settings = (): number[] => [
      255,
      0,
      0,
      model.enabled ? 255 : 0,
      tenths(model.number('attenuationDb')),
      0,
      address,
      85,
      0,
      0,
    ];
    const conditions = (): number[] => {
      const fault = model.is('referenceLocked') ? model.fault : `${model.fault} BUC`;
      let flags = (fault ? 1 : 0) | (model.mutedByPin ? 16 : 0) | (model.enabled ? 0 : 32) | 0x8000;
      for (const [words, bit] of FAULT_BITS) if (words.test(fault)) flags |= 1 << bit;
      return [
        0,
        Math.round(model.number('temperatureC')),
        flags,
        tenths(model.number('attenuationDb')),
        tenths(model.outputDbm ?? 0),
        model.outputDbm === null ? 12 : 385,
        105,
        121,
        -50,
      ].flatMap((word) => [word & 0xff, (word >> 8) & 0xff]);
    };

    const get = (tag: number, at: number, length: number): number[] | number => {
      const table = tag === 0 ? settings().slice(at - 1) : conditions().slice(2 * (at - 1));
      const known = (tag === 0 || tag === 3) && at >= 1 && length <= table.length;
      return known ? table.slice(0, length) : NO_SUCH_DATA;
    };
    const set = (tag: number, at: number, data: number[]): number[] | number => {
      const [value = 0] = data;
      if (tag === 3) return READ_ONLY;
      if (tag !== 0 || data.length !== 1 || (at !== 4 && at !== 5)) return NO_SUCH_DATA;
      if (at === 4 ? value !== 0 && value !== 255 : value > 200) return BAD_VALUE;
      if (at === 4) model.enable(value === 255);
      else signals.set('attenuationDb', value / 10);
      return data;
    };

    const serve = (frame: number[]): void => {
      const [to, from = 0, , id = 0, command = 0, tag = 0, at = 0, length = 0] = frame;
      if ((to !== address && to !== 255) || !model.is('powered')) return;
      let result: number[] | number = BAD_CHECKSUM;
      if (total(frame.slice(0, -1)) === frame.at(-1)) {
        result = command === 1 ? get(tag, at, length) : set(tag, at, frame.slice(8, -1));
      }
      const outcome = typeof result === 'number' ? [result, 0] : [0, result.length, ...result];
      const body = [from, address, 0, id, command + 2, tag, ...outcome];
      context.send(Buffer.from([0xaa, 0x55, ...body, total(body)]));
    };

    let heard: number[] = [];
    const hear = (byte: number): void => {
      heard.push(byte);
      const [first, second = 0x55, , , , , command = 0, , , length = 0] = heard;
      if (first !== 0xaa || second !== 0x55 || command > 1 || length > MOST_DATA) {
        const rest = heard.slice(1);
        heard = [];
        return rest.forEach(hear);
      }
      if (heard.length < 11 + (command === 0 ? length : 0)) return;
      const frame = heard.slice(2);
      heard = [];
      serve(frame);
    };
    return { receive: (bytes) => bytes.forEach(hear), stop: model.stop };
  },
};
