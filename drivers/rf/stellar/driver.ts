import { z } from 'zod';
import { BoresightError, hasCode } from '../../../src/core/errors.js';
import { quote } from '../../../src/core/text.js';
import { defineDriver } from '../../driver.js';
import { inTurn } from '../../profile/polling.js';
import { AMPLIFIER_POINTS, attenuation, timingOptions, unitPatience } from '../common.js';
import { COMMAND, guarded, POLL, RfSwitch, type Sending, URGENT } from '../rf-switch.js';
import { decode, decodeStatus, encode, leadingNumber, type Status } from './codec.js';

const PAUSE_MS = 10;
const LONGEST_REPLY_BYTES = 14;
const ATTENUATOR_STEPS = 255;
const POLLS_PER_DETAIL = 4;

const COMMANDS = {
  'go to remote control': 'R',
  'switch off': 'O',
  'go to standby': 'S',
  transmit: 'X',
  'enable RF': 'E',
  'inhibit RF': 'N',
} as const;

function unlessRefused(error: unknown): void {
  if (!hasCode(error, 'rejected')) throw error;
}

export const stellar = defineDriver({
  name: 'e2v-stellar',
  summary: 'e2v Stellar N63xx travelling-wave tube amplifier',
  checkedAgainst: 'our emulator only',
  line: { dataBits: 7, parity: 'even' },
  options: {
    address: z.int().min(0x30).max(0x6f).default(0x30).describe('48 to 111, or 0x30 to 0x6F'),
    ...timingOptions(100),
    maxAttenuationDb: z
      .number()
      .min(1)
      .max(99)
      .default(25.5)
      .describe('The attenuation at its setting of 255; measure it, as the units are nominal'),
    resetBy: z
      .enum(['standby', 'off'])
      .default('standby')
      .describe('The command that clears a latched fault; the manual does not say'),
  },
  create({ id, options, bus, report, heard, poll, onConnect }) {
    const { address, maxAttenuationDb } = options;
    let status: Status | undefined;
    /** The unit remembers a transmit request through its warm-up, and its status does not show it. */
    let toldToTransmit = true;

    const ask = async (command: string, what: string, sending: Sending): Promise<string> => {
      const { accepted, data } = await bus.exchange({
        request: guarded(encode(address, command), sending),
        parse: (received) => decode(received, address, command),
        timeoutMs: options.timeoutMs + LONGEST_REPLY_BYTES * bus.byteMs,
        pauseMs: PAUSE_MS,
        priority: sending.priority,
        unit: address,
      });
      heard();
      if (accepted) return data;
      const state = status?.remote === false ? 'under local control' : status?.tubeState;
      const circumstances = `${state ? `state: ${state}; ` : ''}its code: ${quote(data)}`;
      throw new BoresightError('rejected', `${id} refused to ${what} (${circumstances})`);
    };
    const order = (what: keyof typeof COMMANDS, sending: Sending): Promise<string> =>
      ask(COMMANDS[what], what, sending);
    /** A command that turns RF off takes control back from the front panel if it has to. */
    const insist = async (what: keyof typeof COMMANDS, sending: Sending): Promise<void> => {
      await order(what, sending).catch(async (error: unknown) => {
        unlessRefused(error);
        await order('go to remote control', sending);
        await order(what, sending);
      });
    };

    const readStatus = async (sending: Sending): Promise<void> => {
      status = decodeStatus(await ask('1', 'give its status', sending));
      const { tubeState, rfEnabled, fault, remote, toAntenna } = status;
      if (tubeState === 'transmit') toldToTransmit = true;
      const rfOn = rfEnabled && toldToTransmit && ['transmit', 'warm-up'].includes(tubeState);
      report({ rfOn, tubeState, fault, remote, toAntenna });
    };
    const reading =
      (point: string, command: string, convert = (raw: number): number | null => raw) =>
      async (sending = POLL): Promise<void> => {
        const raw = leadingNumber(await ask(command, `give ${point}`, sending));
        report({ [point]: raw === null ? null : convert(raw) });
      };
    const hundredths = (value: number): number => Math.round(value * 100) / 100;
    const readAttenuation = reading('attenuationDb', 'U', (steps) =>
      hundredths((steps * maxAttenuationDb) / ATTENUATOR_STEPS),
    );

    onConnect(async () => {
      // A unit that stays under local control can still be watched.
      await order('go to remote control', COMMAND).catch(unlessRefused);
      status = decodeStatus(await ask('1', 'give its status', COMMAND));
      toldToTransmit = false;
      if (status.tubeState !== 'warm-up') return;
      await order('go to standby', COMMAND).catch((error: unknown) => {
        unlessRefused(error);
        toldToTransmit = true;
      });
    });
    poll(options.pollMs, () => readStatus(POLL));
    poll(
      options.pollMs * POLLS_PER_DETAIL,
      inTurn([
        readAttenuation,
        reading('warmUpLeftS', 'C'),
        reading('helixCurrentMa', 'H'),
        reading('forwardPowerDbm', 'P', (watts) =>
          watts > 0 ? hundredths(30 + 10 * Math.log10(watts)) : null,
        ),
      ]),
    );

    const rf = new RfSwitch(readStatus);
    const standDown = async (what: 'switch off' | 'go to standby'): Promise<void> => {
      rf.cancelUnmutes();
      await insist(what, URGENT);
      toldToTransmit = false;
      await readStatus(COMMAND);
    };
    return {
      points: {
        ...AMPLIFIER_POINTS,
        attenuationDb: attenuation(maxAttenuationDb, maxAttenuationDb / ATTENUATOR_STEPS),
        tubeState: { label: 'Tube', type: 'text' },
        warmUpLeftS: { label: 'Warm-up left', type: 'number', unit: 's' },
        helixCurrentMa: { label: 'Helix current', type: 'number', unit: 'mA' },
        remote: { label: 'Remote control', type: 'boolean' },
        toAntenna: { label: 'Output to antenna', type: 'boolean' },
      },
      ...unitPatience(options, 8, options.pollMs * POLLS_PER_DETAIL),
      async set(_point, value) {
        const steps = Math.round(((value as number) * ATTENUATOR_STEPS) / maxAttenuationDb);
        await ask(`D=${String(steps).padStart(3, '0')}`, 'set its attenuator', COMMAND);
        await readAttenuation(COMMAND);
      },
      amplifier: {
        answerMs: options.timeoutMs,
        mute: () => rf.mute((sending) => insist('inhibit RF', sending)),
        unmute: () => rf.unmute((sending) => order('enable RF', sending)),
        resetFault: () => standDown(options.resetBy === 'off' ? 'switch off' : 'go to standby'),
        tube: {
          off: () => standDown('switch off'),
          standby: () => standDown('go to standby'),
          transmit: () =>
            rf.unmute((sending) => {
              toldToTransmit = true;
              return order('transmit', sending);
            }),
        },
      },
    };
  },
});
