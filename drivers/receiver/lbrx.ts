import { z } from 'zod';
import { BoresightError, hasCode } from '../../src/core/errors.js';
import { parseDecimal } from '../../src/core/text.js';
import { defineDriver } from '../driver.js';
import type { Priority } from '../transport/bus.js';
import { believableLevel, LEVEL_POINT } from './common.js';

const TIMEOUT_MS = 400;
const BAND_MHZ = [950, 2150] as const;
const HIGHEST_SKY_MHZ = 50_000;
/** The receiver rounds a frequency; a larger difference means that it clamped it. */
const ECHO_TOLERANCE_MHZ = 0.01;

function mod95(text: string): string {
  let sum = 0;
  for (const character of text) sum += character.charCodeAt(0) - 32;
  return String.fromCharCode(32 + (sum % 95));
}

/** With an address the message is framed and checked; without, it is a plain line. */
export function encodeMessage(message: string, address?: string): Buffer {
  const frame = `{${address}${message}}`;
  return Buffer.from(address === undefined ? `${message}\r` : frame + mod95(frame), 'latin1');
}

function messagesIn(text: string, address?: string): string[] {
  if (address === undefined) return text.split(/[\r\n]/).slice(0, -1);
  return [...text.matchAll(/(\{(.)([^{}]*)\})(.)/g)]
    .filter(([, frame = '', from, , check]) => from === address && check === mod95(frame))
    .map((match) => match[3] ?? '');
}

/** The text that the receiver gives as the value of `name`. */
export function parseValue(received: Buffer, name: string, address?: string): string | undefined {
  for (const message of messagesIn(received.toString('latin1'), address)) {
    if (message === '?UNKNOWN' || message === '?SYNTAX') {
      throw new BoresightError('rejected', `the receiver answers ${message} to "${name}"`);
    }
    const value = message.slice(name.length + 1).trim();
    if (message.startsWith(`${name}=`) && value !== '?') return value;
  }
  return undefined;
}

/** A level always has decimals, so one without them was cut short. */
function parseLevel(text: string): number {
  const levelDbm = /\d[.,]\d/.test(text) ? parseDecimal(text) : null;
  if (levelDbm !== null && believableLevel(levelDbm)) return levelDbm;
  throw new BoresightError('protocol', 'its level was garbled or cut off');
}

export const lbrx = defineDriver({
  name: 'lbrx',
  summary: 'SatService sat-nms LBRX beacon receiver, on its serial port',
  checkedAgainst: 'our emulator only',
  line: { baud: 19_200 },
  options: {
    address: z
      .string()
      .regex(/^[A-Z]$/, 'give one capital letter')
      .optional()
      .describe('Its address in the framed protocol; leave out for plain lines'),
    sampleMs: z.number().min(50).max(5000).default(125).describe('Time between level queries'),
    delayMs: z.number().min(0).max(10_000).default(100).describe('Age of a level when it is read'),
    frequencyParameter: z
      .string()
      .regex(/^[a-z]{4}$/, 'give four lower-case letters')
      .optional()
      .describe('The name of its frequency in MHz, from its manual; without it, it is not tuned'),
  },
  create({ bus, options, poll, report, onConnect, log, id }) {
    const { address, sampleMs, delayMs, frequencyParameter } = options;
    let wanted: [inputMHz: number, skyMHz: number] | undefined;
    let countsSky: boolean | undefined;
    const tuningRangeMHz = (): readonly [number, number] =>
      countsSky === false ? BAND_MHZ : [BAND_MHZ[0], HIGHEST_SKY_MHZ];

    const ask = (name: string, value: string, priority: Priority): Promise<string> =>
      bus.exchange({
        request: encodeMessage(`${name}=${value}`, address),
        parse: (received) => parseValue(received, name, address),
        timeoutMs: TIMEOUT_MS,
        unit: address,
        priority,
      });

    function checkRange(frequencyMHz: number): void {
      const [lowMHz, highMHz] = tuningRangeMHz();
      if (frequencyMHz >= lowMHz && frequencyMHz <= highMHz) return;
      const range = `${lowMHz} to ${highMHz} MHz`;
      throw new BoresightError('out-of-range', `${id} takes ${range}, not ${frequencyMHz}`);
    }

    /** Once its LO is set it shows, and takes, the frequency in the sky. */
    async function learnCounting(name: string): Promise<void> {
      const presentMHz = parseDecimal(await ask(name, '?', 'command'));
      if (presentMHz !== null) countsSky = presentMHz > BAND_MHZ[1];
    }

    async function tune(inputMHz: number, skyMHz = inputMHz): Promise<void> {
      const name = frequencyParameter ?? '';
      checkRange(inputMHz);
      wanted = [inputMHz, skyMHz];
      await learnCounting(name);
      checkRange(inputMHz);
      const frequencyMHz = countsSky ? skyMHz : inputMHz;
      if (countsSky && frequencyMHz <= BAND_MHZ[1]) {
        throw new BoresightError('rejected', `${id} has its LO set, so it needs the sky frequency`);
      }
      const echo = await ask(name, frequencyMHz.toFixed(3), 'command');
      if (Math.abs((parseDecimal(echo) ?? 0) - frequencyMHz) <= ECHO_TOLERANCE_MHZ) return;
      throw new BoresightError('rejected', `${id} did not take ${frequencyMHz} MHz`);
    }

    onConnect(async () => {
      if (frequencyParameter === undefined) return;
      countsSky = undefined;
      const done = wanted ? tune(...wanted) : learnCounting(frequencyParameter);
      await done.catch((error: unknown) => {
        if (!hasCode(error, 'rejected', 'out-of-range')) throw error;
        log.warn({ device: id }, error.message);
      });
    });
    poll(sampleMs, async () => {
      report({ levelDbm: parseLevel(await ask('levl', '?', 'poll')) }, bus.answeredRequestMs);
    });

    const capabilities = { feed: 'single', sampleMs, delayMs } as const;
    return {
      points: { levelDbm: LEVEL_POINT },
      offlineAfterMs: Math.max(1500, 3 * sampleMs),
      receiver: frequencyParameter
        ? {
            capabilities: {
              ...capabilities,
              get tuningRangeMHz() {
                return tuningRangeMHz();
              },
            },
            tune,
          }
        : { capabilities },
    };
  },
});
