import { z } from 'zod';
import { BoresightError, hasCode } from '../../../src/core/errors.js';
import { defineDriver } from '../../driver.js';
import {
  AMPLIFIER_POINTS,
  REFERENCE,
  TEMPERATURE,
  timingOptions,
  unitPatience,
} from '../common.js';
import { COMMAND, guarded, POLL, RfSwitch, type Sending } from '../rf-switch.js';
import { CARRIER, decode, encode, FRAME_BYTES, STATUS, type Status, TRANSMIT } from './codec.js';

const MOST_TRIES = 2;

export const sevenByteBuc = defineDriver({
  name: 'seven-byte-buc',
  summary: 'A BUC with the seven-byte protocol: Terrasat IBUC (legacy binary) and others',
  checkedAgainst: 'our emulator only',
  options: {
    address: z.int().min(1).max(15).default(1).describe('Its address on the line'),
    checksum: z
      .enum(['sum', 'zero-sum'])
      .default('sum')
      .describe('With zero-sum, the last byte makes the frame add up to 0'),
    // The unit answers within 20 ms, but takes 50 ms to drop a frame that lost a byte.
    ...timingOptions(50),
  },
  create({ id, options, bus, report, poll, onConnect }) {
    const ask = async (command: number, data: number[], sending: Sending): Promise<Status> => {
      for (let tries = 1; ; tries++) {
        try {
          const status = await bus.exchange({
            request: guarded(encode(options, command, data), sending),
            parse: (received) => decode(received, options),
            timeoutMs: options.timeoutMs + FRAME_BYTES * bus.byteMs,
            pauseMs: 1,
            priority: sending.priority,
            unit: options.address,
          });
          if (!status.damaged) return status;
          throw new BoresightError('rejected', `${id} found a bad checksum in the request`);
        } catch (error) {
          const mayPass = hasCode(error, 'rejected', 'timeout', 'protocol');
          if (!mayPass || sending === POLL || tries === MOST_TRIES) throw error;
        }
      }
    };

    /** A unit that an alarm holds off starts again by itself, unless it was told to stop. */
    let toldToMute = false;
    let carrierMHz: number | null = null;
    const read = async (sending: Sending): Promise<void> => {
      const { transmitting, fault, forwardPowerDbm, temperatureC, referenceLocked } = await ask(
        STATUS,
        [],
        sending,
      );
      if (transmitting) toldToMute = false;
      const rfOn = transmitting || (fault !== '' && !toldToMute);
      report({ rfOn, fault, forwardPowerDbm, temperatureC, referenceLocked, carrierMHz });
    };
    const transmit = (on: boolean) => async (sending: Sending) => {
      toldToMute = false;
      await ask(TRANSMIT, [Number(on)], sending);
      toldToMute = !on;
    };
    onConnect(() => {
      toldToMute = false;
      carrierMHz = null;
      return Promise.resolve();
    });
    poll(options.pollMs, () => read(POLL));

    const rf = new RfSwitch(read);
    return {
      points: {
        ...AMPLIFIER_POINTS,
        temperatureC: TEMPERATURE,
        referenceLocked: REFERENCE,
        carrierMHz: {
          label: 'Carrier frequency',
          type: 'number',
          unit: 'MHz',
          settable: true,
          min: 1,
          max: 0xffff,
          step: 1,
        },
      },
      ...unitPatience(options, 1),
      async set(_point, value) {
        const wholeMHz = Math.round(value as number);
        await ask(CARRIER, [wholeMHz >> 8, wholeMHz & 0xff], COMMAND);
        carrierMHz = wholeMHz;
        report({ carrierMHz });
      },
      amplifier: {
        answerMs: options.timeoutMs,
        mute: () => rf.mute(transmit(false)),
        unmute: () => rf.unmute(transmit(true)),
      },
    };
  },
});
