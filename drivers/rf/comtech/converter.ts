import { z } from 'zod';
import { parseDecimal } from '../../../src/core/text.js';
import { InputError } from '../../../src/core/validate.js';
import type { Value } from '../../../src/core/values.js';
import type { SetOptions } from '../../../src/equipment/device.js';
import { defineDriver } from '../../driver.js';
import { inTurn, patience } from '../../profile/polling.js';
import { checkSetting } from '../../setting.js';
import { AMPLIFIER_POINTS, attenuation } from '../common.js';
import { COMMAND, POLL, type Sending, URGENT } from '../rf-switch.js';
import { fixed } from './codec.js';
import { comtechOptions, ComtechSession } from './session.js';

const frequency = z.number().min(1).max(99_999);

export const comtechConverter = defineDriver({
  name: 'comtech-converter',
  summary: 'Comtech EF Data MBT frequency converter',
  checkedAgainst: 'our emulator only',
  options: {
    ...comtechOptions,
    pollMs: comtechOptions.pollMs.unwrap().default(500),
    minFrequencyMHz: frequency.default(950).describe('The lowest frequency of this model'),
    maxFrequencyMHz: frequency.default(31_000).describe('The highest frequency of this model'),
    maxAttenuationDb: z.number().min(1).max(99).default(20).describe('The range of its attenuator'),
    attenuationStepDb: z
      .number()
      .min(0.01)
      .max(1)
      .default(0.25)
      .describe('The step of its attenuator'),
  },
  create(context) {
    const { id, options, report, poll } = context;
    const { attenuationStepDb: stepDb } = options;
    if (options.minFrequencyMHz > options.maxFrequencyMHz) {
      throw InputError.at(['maxFrequencyMHz'], 'must be at least minFrequencyMHz');
    }
    const session = new ComtechSession(context);
    const points = {
      frequencyMHz: {
        label: 'Frequency',
        type: 'number',
        unit: 'MHz',
        settable: true,
        step: 0.001,
        min: options.minFrequencyMHz,
        max: options.maxFrequencyMHz,
      },
      attenuationDb: attenuation(options.maxAttenuationDb, stepDb),
      muted: { label: 'Muted', type: 'boolean', settable: true },
      fault: AMPLIFIER_POINTS.fault,
    } as const;

    const readNumber = async (point: string, code: string, sending: Sending): Promise<void> =>
      report({ [point]: parseDecimal(await session.query(code, sending)) });
    const readMute = async (sending: Sending): Promise<void> =>
      report({ muted: (await session.digit('MUT', 2, sending)) !== 0 });
    const readState = async (): Promise<void> => {
      await readMute(POLL);
      report({ fault: (await session.optionalFlag('SFS')) ? 'summary fault' : '' });
    };
    poll(
      options.pollMs,
      inTurn([
        readState,
        () => readNumber('frequencyMHz', 'FRE', POLL),
        () => readNumber('attenuationDb', 'ATT', POLL),
      ]),
    );

    const set = async (point: string, value: Value, { urgent }: SetOptions = {}): Promise<void> => {
      const sending = urgent ? URGENT : COMMAND;
      if (point === 'muted') {
        await session.set('MUT', value ? '1' : '0', sending);
        return readMute(sending);
      }
      const [code, text] =
        point === 'frequencyMHz'
          ? ['FRE', fixed(value as number, 9, 3)]
          : ['ATT', fixed(Math.round((value as number) / stepDb) * stepDb, 5, 2)];
      await session.set(code, text, sending);
      await readNumber(point, code, sending);
    };
    return {
      points,
      ...patience(options.pollMs),
      set,
      converter: {
        async tune(frequencyMHz) {
          checkSetting(id, points, 'frequencyMHz', frequencyMHz);
          await set('frequencyMHz', frequencyMHz);
        },
      },
    };
  },
});
