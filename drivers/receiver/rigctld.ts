import { z } from 'zod';
import { BoresightError, hasCode } from '../../src/core/errors.js';
import { defineDriver } from '../driver.js';
import { askHamlib } from '../rotator/hamlib.js';
import { believableLevel, LEVEL_POINT } from './common.js';

const TIMEOUT_MS = 2000;
const FREQUENCY_POLL_MS = 1000;
const HIGHEST_HZ = 300e9;

function wholeHz(frequencyHz: number): number {
  if (frequencyHz >= 1 && frequencyHz <= HIGHEST_HZ) return Math.round(frequencyHz);
  throw new BoresightError('out-of-range', `a radio cannot be tuned to ${frequencyHz} Hz`);
}

export const rigctld = defineDriver({
  name: 'rigctld',
  summary:
    "Any radio behind Hamlib's rigctld: Doppler tuning, mode and tone, and its S-meter as a receiver",
  checkedAgainst: "Hamlib's rigctld with its dummy radio",
  options: {
    strength: z.boolean().default(true).describe('Read the S-meter, so that it can be a receiver'),
    sampleMs: z.number().min(50).max(5000).default(250).describe('Time between S-meter readings'),
    s9Dbm: z.number().min(-140).max(0).default(-73).describe('The level that reads S9'),
    transmitVfo: z
      .enum(['VFOA', 'VFOB', 'Main', 'Sub'])
      .default('VFOB')
      .describe('The VFO that transmits when split is turned on for an uplink'),
  },
  create({ bus, options, poll, report, onConnect }) {
    const { strength, sampleMs, s9Dbm, transmitVfo } = options;
    /** A daemon started with --vfo waits for ever for this argument. */
    let vfo = '';
    let splitIsOn = false;
    let hasMeter = true;

    const read = async (command: string): Promise<number> =>
      (await askHamlib(bus, command, 1, { timeoutMs: TIMEOUT_MS, priority: 'poll' }))[0] ?? NaN;
    const write = async (letter: string, value: string | number): Promise<void> => {
      const how = { timeoutMs: TIMEOUT_MS, replaces: letter };
      await askHamlib(bus, `${letter}${vfo} ${value}`, 0, how);
    };
    const ifLacking = (error: unknown): null => {
      if (hasCode(error, 'unsupported', 'rejected')) return null;
      throw error;
    };

    const turnSplitOn = async (): Promise<void> => {
      if (!splitIsOn) await write('S', `1 ${transmitVfo}`);
      splitIsOn = true;
    };

    onConnect(async () => {
      splitIsOn = false;
      hasMeter = true;
      vfo = (await read('\\chk_vfo').catch(ifLacking)) === 1 ? ' currVFO' : '';
    });
    poll(FREQUENCY_POLL_MS, async () => report({ frequencyHz: await read(`f${vfo}`) }));
    if (strength) {
      poll(sampleMs, async () => {
        if (!hasMeter) return;
        try {
          const levelDbm = s9Dbm + (await read(`l${vfo} STRENGTH`));
          report({ levelDbm: believableLevel(levelDbm) ? levelDbm : null });
        } catch (error) {
          hasMeter = !hasCode(error, 'unsupported');
          report({ levelDbm: ifLacking(error) });
        }
      });
    }

    return {
      points: {
        frequencyHz: { label: 'Receive frequency', type: 'number', unit: 'Hz' },
        ...(strength && { levelDbm: LEVEL_POINT }),
      },
      offlineAfterMs: FREQUENCY_POLL_MS + TIMEOUT_MS,
      // No `tune`: it would fight the Doppler correction for the dial.
      ...(strength && { receiver: { capabilities: { feed: 'single', sampleMs, delayMs: 100 } } }),
      radio: {
        setReceiveHz: async (frequencyHz) => write('F', wholeHz(frequencyHz)),
        async setTransmitHz(frequencyHz) {
          const hz = wholeHz(frequencyHz);
          await turnSplitOn();
          await write('I', hz);
        },
        readReceiveHz: () => read(`f${vfo}`),
        async setMode(mode, side) {
          if (side === 'split') await turnSplitOn();
          // A passband of 0 is the radio's usual one for the mode.
          await write(side === 'split' ? 'X' : 'M', `${mode} 0`);
        },
        async setTone(toneHz) {
          // A radio that has no tone is sending none.
          if (toneHz === null) return void (await write('U', 'TONE 0').catch(ifLacking));
          await write('C', Math.round(toneHz * 10));
          await write('U', 'TONE 1');
        },
      },
    };
  },
});
