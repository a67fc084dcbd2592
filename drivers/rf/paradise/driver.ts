import { z } from 'zod';
import { BoresightError } from '../../../src/core/errors.js';
import { defineDriver } from '../../driver.js';
import { inTurn } from '../../profile/polling.js';
import {
  AMPLIFIER_POINTS,
  attenuation,
  HARDWARE_MUTED,
  TEMPERATURE,
  timingOptions,
  unitPatience,
} from '../common.js';
import { COMMAND, guarded, POLL, RfSwitch, type Sending } from '../rf-switch.js';
import * as codec from './codec.js';

export const paradise = defineDriver({
  name: 'paradise',
  summary: 'Teledyne Paradise Datacom Compact Outdoor amplifier, binary protocol',
  checkedAgainst: 'our emulator only',
  options: {
    address: z
      .int()
      .min(0)
      .max(255)
      .default(0)
      .describe('Its network address; 255 reaches any unit'),
    sourceAddress: z.int().min(0).max(254).default(254).describe('Our own address on the line'),
    ...timingOptions(100),
  },
  create({ id: name, options, bus, report, poll }) {
    let id = 0;
    const ask = async (
      tag: number,
      address: number,
      data: number | readonly number[],
      sending: Sending,
    ): Promise<Buffer> => {
      id = (id + 1) & 0xff;
      const request = {
        destination: options.address,
        source: options.sourceAddress,
        id,
        tag,
        address,
        data,
      };
      const replyBytes =
        codec.FRAME_OVERHEAD_BYTES + (typeof data === 'number' ? data : data.length);
      const reply = await bus.exchange({
        request: guarded(codec.encode(request), sending),
        parse: (received) => codec.decode(received, request),
        timeoutMs: options.timeoutMs + replyBytes * bus.byteMs,
        pauseMs: 1,
        priority: sending.priority,
        unit: options.address,
      });
      if (reply.error === 0) return reply.data;
      const cause = codec.REFUSALS[reply.error] ?? `error ${reply.error}`;
      throw new BoresightError('rejected', `${name} refused the request: ${cause}`);
    };
    const setMute = (value: number) => (sending: Sending) =>
      ask(codec.SETTINGS, codec.MUTE_SETTING, [value], sending);

    // The setting, not the power, says whether RF would come back once a fault or mute input clears.
    const readSettings = async (sending: Sending): Promise<void> => {
      const data = await ask(codec.SETTINGS, codec.MUTE_SETTING, 2, sending);
      report({ rfOn: data[0] !== codec.MUTED, attenuationDb: data.readUInt8(1) / 10 });
    };
    const readConditions = async (): Promise<void> => {
      const data = await ask(codec.CONDITIONS, codec.FIRST_CONDITION, codec.CONDITION_BYTES, POLL);
      report({ ...codec.decodeConditions(data) });
    };
    poll(options.pollMs, inTurn([() => readSettings(POLL), readConditions]));

    const rf = new RfSwitch(readSettings);
    return {
      points: {
        ...AMPLIFIER_POINTS,
        attenuationDb: attenuation(20, 0.1),
        temperatureC: TEMPERATURE,
        hardwareMuted: HARDWARE_MUTED,
        currentA: { label: 'Supply current', type: 'number', unit: 'A' },
      },
      ...unitPatience(options, 2),
      async set(_point, value) {
        const tenths = Math.round((value as number) * 10);
        await ask(codec.SETTINGS, codec.ATTENUATION_SETTING, [tenths], COMMAND);
        await readSettings(COMMAND);
      },
      amplifier: {
        answerMs: options.timeoutMs,
        mute: () => rf.mute(setMute(codec.MUTED)),
        unmute: () => rf.unmute(setMute(codec.TRANSMIT)),
      },
    };
  },
});
