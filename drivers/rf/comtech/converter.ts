import { z } from 'zod';
import { BoresightError } from '../../../src/core/errors.js';
import { parseDecimal } from '../../../src/core/text.js';
import { InputError } from '../../../src/core/validate.js';
import type { PointSpec, Value } from '../../../src/core/values.js';
import type { SetOptions } from '../../../src/equipment/device.js';
import { defineDriver, type Driver, type DriverContext } from '../../driver.js';
import { inTurn } from '../../profile/polling.js';
import { checkSetting } from '../../setting.js';
import { AMPLIFIER_POINTS, attenuation, unitPatience } from '../common.js';
import { COMMAND, POLL, type Sending, URGENT } from '../rf-switch.js';
import { fixed } from './codec.js';
import { comtechOptions, ComtechSession } from './session.js';

const UNCONFIRMED_TUNING =
  'it is tuned with FRE, which no known unit confirms: an MBT is a block converter, and FRE does ' +
  'not move its output. For one of those, set model: mbt';

const frequency = z.number().min(1).max(99_999);

const options = {
  ...comtechOptions,
  pollMs: comtechOptions.pollMs.unwrap().default(500),
  model: z
    .enum(['mbt'])
    .optional()
    .describe('mbt is a block converter, which is not tuned. Without it, FRE is taken to tune it'),
  loMHz: frequency.optional().describe("A block converter's oscillator, from its label"),
  minFrequencyMHz: frequency.default(950).describe('The lowest frequency of this model'),
  maxFrequencyMHz: frequency.default(31_000).describe('The highest frequency of this model'),
  maxAttenuationDb: z.number().min(1).max(99).default(20).describe('The range of its attenuator'),
  attenuationStepDb: z
    .number()
    .min(0.01)
    .max(1)
    .default(0.25)
    .describe('The step of its attenuator'),
};

type Options = z.output<z.ZodObject<typeof options>>;

/** A block converter shifts a whole band, so it has an oscillator and no frequency of its own. */
function frequencyPoints(settings: Options): Record<string, PointSpec> {
  const { model, loMHz, minFrequencyMHz: min, maxFrequencyMHz: max } = settings;
  if (min > max) throw InputError.at(['maxFrequencyMHz'], 'must be at least minFrequencyMHz');
  const megahertz = { type: 'number', unit: 'MHz' } as const;
  if (model === 'mbt') return { loMHz: { label: 'Oscillator', ...megahertz } };
  if (loMHz !== undefined) throw InputError.at(['loMHz'], 'needs model: mbt');
  return {
    frequencyMHz: { label: 'Frequency', ...megahertz, settable: true, step: 0.001, min, max },
  };
}

function create(context: DriverContext<Options>): Driver {
  const { id, options, report, poll, onConnect } = context;
  const { attenuationStepDb: stepDb, loMHz = null } = options;
  const isBlock = options.model === 'mbt';
  const session = new ComtechSession(context);
  const points = {
    ...frequencyPoints(options),
    attenuationDb: attenuation(options.maxAttenuationDb, stepDb),
    muted: { label: 'Muted', type: 'boolean', settable: true },
    fault: AMPLIFIER_POINTS.fault,
  } as const;

  const readNumber = async (point: string, code: string, sending: Sending): Promise<void> =>
    report({ [point]: parseDecimal(await session.query(code, sending)) });
  const readMute = async (sending: Sending): Promise<void> =>
    report({ muted: (await session.digit('MUT', 2, sending)) !== 0, ...(isBlock && { loMHz }) });
  const readState = async (): Promise<void> => {
    await readMute(POLL);
    report({ fault: (await session.optionalFlag('SFS')) ? 'summary fault' : '' });
  };
  if (isBlock) {
    onConnect(async () => {
      // The mute query comes first, so a unit that ignores AFR is not taken for a dead one.
      await session.digit('MUT', 2);
      await session.forbidRestart();
    });
  }
  poll(
    options.pollMs,
    inTurn([
      readState,
      () => (isBlock ? session.keepRestartOff() : readNumber('frequencyMHz', 'FRE', POLL)),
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
  const tune = async (frequencyMHz: number): Promise<void> => {
    if (isBlock)
      throw new BoresightError('unsupported', `${id} is a block converter; tune the modem`);
    checkSetting(id, points, 'frequencyMHz', frequencyMHz);
    await set('frequencyMHz', frequencyMHz);
  };
  return {
    points,
    ...unitPatience(options, 4),
    warnings: isBlock ? [] : [UNCONFIRMED_TUNING],
    set,
    converter: { tune },
  };
}

export const comtechConverter = defineDriver({
  name: 'comtech-converter',
  summary: 'Comtech EF Data MBT frequency converter',
  checkedAgainst: 'our emulator only',
  options,
  create,
});
