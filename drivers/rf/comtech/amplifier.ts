import { z } from 'zod';
import { hasCode } from '../../../src/core/errors.js';
import { parseDecimal } from '../../../src/core/text.js';
import { defineDriver } from '../../driver.js';
import { inTurn } from '../../profile/polling.js';
import {
  AMPLIFIER_POINTS,
  attenuation,
  HARDWARE_MUTED,
  REFERENCE,
  TEMPERATURE,
  unitPatience,
} from '../common.js';
import { COMMAND, POLL, RfSwitch, type Sending } from '../rf-switch.js';
import { decodeAlarms, decodeMeasurements, fixed } from './codec.js';
import { comtechOptions, ComtechSession } from './session.js';

const STEP_DB = 0.25;
const [UNMUTED, MUTED, HARDWARE] = [0, 1, 2];
/** Measurements and settings are read once in this many polls of the state. */
const POLLS_PER_DETAIL = 4;

export const comtech = defineDriver({
  name: 'comtech',
  summary: 'Comtech EF Data LPOD amplifier or BUC, and others with its ASCII protocol',
  checkedAgainst: 'our emulator only',
  options: {
    ...comtechOptions,
    model: z
      .enum(['lpod', 'other'])
      .default('lpod')
      .describe('With other, the status lists, whose layout differs by model, are not read'),
    maxAttenuationDb: z.number().min(1).max(99).default(20).describe('The range of its attenuator'),
    externalReference: z
      .boolean()
      .default(false)
      .describe('It runs from an external reference, whose lock becomes an interlock'),
  },
  create(context) {
    const { options, report, poll, onConnect } = context;
    const session = new ComtechSession(context);
    let summaryFault: boolean | undefined;
    let faults: readonly string[] = [];
    /** Our own record of the mute, since `MUT?` hides it while hardware or a fault holds RF off. */
    let toldToMute = false;
    /** `AMP=0` radiates nothing, whatever the mute says. */
    let switchedOn: boolean | undefined;

    /** The mute pin works only with `AUX=1`. */
    let permitObeyed: boolean | null = null;

    const faultWords = (): string =>
      summaryFault === false ? '' : faults.join(', ') || (summaryFault ? 'summary fault' : '');

    const readMute = async (sending: Sending): Promise<void> => {
      const mute = await session.digit('MUT', HARDWARE, sending);
      if (mute === UNMUTED) toldToMute = false;
      else if (mute === MUTED && !session.restartsItself) toldToMute = true;
      // A mute that a fault or the mute pin caused ends by itself, so it does not count as off.
      const mayResume = mute !== MUTED || faultWords() !== '';
      report({
        rfOn: mayResume && !toldToMute && switchedOn !== false,
        hardwareMuted: mute === HARDWARE,
        permitObeyed,
      });
    };
    const readSwitch = async (): Promise<void> => {
      const [answer] = await Promise.allSettled([session.optionalFlag('AMP')]);
      switchedOn = answer.status === 'fulfilled' ? answer.value : undefined;
    };

    const readAlarms = async (): Promise<void> => {
      const text = options.model === 'lpod' ? await session.optional('CAS') : undefined;
      const alarms = decodeAlarms(text ?? '');
      faults = alarms.faults;
      if (text === undefined) return;
      if (options.externalReference) report({ referenceLocked: alarms.referenceLocked });
    };
    const readState = async (): Promise<void> => {
      await readSwitch();
      await readMute(POLL);
      const before = summaryFault;
      summaryFault = await session.optionalFlag('SFS');
      if (summaryFault === false) faults = [];
      // Report the fault at once, since reading its cause takes another, long exchange.
      if (summaryFault && !before) report({ fault: faultWords() });
      if (summaryFault === undefined || (summaryFault && !before)) await readAlarms();
      report({ fault: faultWords() });
    };

    const readAttenuation = async (): Promise<void> => {
      const text = await session.optional('ATT');
      if (text !== undefined) report({ attenuationDb: parseDecimal(text) });
    };
    const readMeasurements = async (): Promise<void> => {
      if (options.model !== 'lpod') return;
      const text = (await session.optional('CMS')) ?? (await session.optional('RMS'));
      if (text !== undefined) report({ ...decodeMeasurements(text) });
    };
    const readMutePinSetting = async (): Promise<void> => {
      permitObeyed = (await session.optionalFlag('AUX')) ?? null;
    };

    onConnect(async () => {
      toldToMute = false;
      // The mute query comes first, so a unit that ignores AFR is not taken for a dead one.
      await session.digit('MUT', HARDWARE);
      await session.forbidRestart();
      // Read before the unit counts as online, so that an ignored pin is never taken for unknown.
      await readMutePinSetting()
        .catch(readMutePinSetting)
        .catch(() => undefined);
    });
    const details = inTurn([
      readAttenuation,
      readMeasurements,
      readAlarms,
      () => session.keepRestartOff(),
      readMutePinSetting,
    ]);
    poll(options.pollMs, readState);
    poll(options.pollMs * POLLS_PER_DETAIL, details);

    const rf = new RfSwitch(readMute);
    const sendMute = async (sending: Sending): Promise<void> => {
      try {
        await session.set('MUT', '1', sending);
        toldToMute = true;
      } catch (refusal) {
        if (!hasCode(refusal, 'rejected')) throw refusal;
        await session.set('AMP', '0', sending).catch(() => Promise.reject(refusal));
        await readSwitch();
      }
    };
    const sendUnmute = async (sending: Sending): Promise<void> => {
      if (switchedOn !== true) {
        await session.set('AMP', '1', sending).catch((error: unknown) => {
          // A unit that does not answer the query may have no such switch.
          if (switchedOn === false || !hasCode(error, 'rejected', 'timeout')) throw error;
        });
        switchedOn = true;
      }
      const guard = (): void => {
        sending.guard?.();
        toldToMute = false;
      };
      await session.set('MUT', '0', { ...sending, guard });
    };

    const getReady = async (): Promise<void> => {
      if (switchedOn !== false || faultWords() !== '') return;
      if ((await session.digit('MUT', HARDWARE, COMMAND)) !== MUTED) return;
      await session.set('AMP', '1');
      switchedOn = true;
    };

    return {
      points: {
        ...AMPLIFIER_POINTS,
        attenuationDb: attenuation(options.maxAttenuationDb, STEP_DB),
        temperatureC: TEMPERATURE,
        hardwareMuted: HARDWARE_MUTED,
        permitObeyed: { label: 'Mute input obeyed', type: 'boolean' },
        ...(options.externalReference && { referenceLocked: REFERENCE }),
      },
      ...unitPatience(options, 10, options.pollMs * POLLS_PER_DETAIL),
      async set(_point, value) {
        const stepped = Math.round((value as number) / STEP_DB) * STEP_DB;
        await session.set('ATT', fixed(stepped, 5, 2));
        report({ attenuationDb: stepped });
      },
      amplifier: {
        answerMs: options.timeoutMs,
        mute: () => rf.mute(sendMute),
        unmute: () => rf.unmute(sendUnmute),
        getReady,
      },
    };
  },
});
