import { z } from 'zod';
import { BoresightError, hasCode } from '../../../src/core/errors.js';
import type { PointSpec, Value } from '../../../src/core/values.js';
import type { Readings } from '../../../src/equipment/device.js';
import { defineDriver } from '../../driver.js';
import { inTurn, patience } from '../../profile/polling.js';
import { timingOptions } from '../../rf/common.js';
import { encode, fixed } from '../../rf/comtech/codec.js';
import { COMMAND, guarded, POLL, type Sending } from '../../rf/rf-switch.js';
import { modemOf } from '../carrier.js';
import { MODEM_POINTS } from '../points.js';
import {
  decimalOf,
  decode,
  digitOf,
  ebN0Of,
  faultsOf,
  MODELS,
  rxLevelOf,
  txLevelOf,
} from './codec.js';

const BANDS = {
  'l-band': { minMHz: 950, maxMHz: 2150, minDbm: -40 },
  if: { minMHz: 50, maxMHz: 180, minDbm: -25 },
};
const CARRIER_STATES = ['off', 'on', 'on while receiving', 'held off by hardware', 'warming up'];
const REPLY_BYTES = 24;
/** Settings and levels are read once in this many polls of the state. */
const POLLS_PER_DETAIL = 4;

const ranged = (spec: PointSpec, min: number, max: number, step: number): PointSpec => ({
  ...spec,
  settable: true,
  min,
  max,
  step,
});

export const comtechModem = defineDriver({
  name: 'comtech-modem',
  summary: 'Comtech EF Data CDM-570 or CDM-625 satellite modem',
  checkedAgainst: 'our emulator only',
  options: {
    model: z
      .enum(['cdm-570', 'cdm-625'])
      .describe('Their codes for CW differ, so it must be given'),
    band: z.enum(['l-band', 'if']).default('l-band').describe('if is 70 or 140 MHz'),
    address: z.int().min(0).max(9999).default(1).describe('1 to 9999 on RS-485; 0 on RS-232'),
    ...timingOptions(300),
  },
  create({ id, options, clock, bus, report, poll }) {
    const { address, pollMs, timeoutMs } = options;
    const model = MODELS[options.model];
    const { minMHz, maxMHz, minDbm } = BANDS[options.band];

    const ask = (code: string, value: string | undefined, sending: Sending): Promise<string> =>
      bus.exchange({
        request: guarded(encode({ address }, code, value), sending),
        parse: (received) => decode(received, address, code, value !== undefined),
        timeoutMs: timeoutMs + REPLY_BYTES * bus.byteMs,
        pauseMs: 1,
        priority: sending.priority,
        unit: address,
      });

    let isOn: boolean | null = null;
    let hasEbN0: boolean | null = null;
    const meanings = {
      TXO(text: string): Readings {
        const state = digitOf('TXO', text);
        // Any state but 0 may radiate with no further command.
        isOn = state !== 0;
        return { carrierOn: isOn, carrierState: CARRIER_STATES[state] ?? `mode ${state}` };
      },
      FLT(text: string): Readings {
        const { fault, rxLocked } = faultsOf(text, model);
        return {
          fault,
          rxLocked: rxLocked ?? hasEbN0,
          ...(rxLocked === false && { ebN0Db: null }),
        };
      },
      EBN(text: string): Readings {
        const ebN0Db = ebN0Of(text);
        hasEbN0 = ebN0Db !== null;
        return { ebN0Db };
      },
      TST(text: string): Readings {
        const testMode = digitOf('TST', text);
        return { cw: testMode === model.cwCode, testMode };
      },
      TFQ: (text: string): Readings => ({ frequencyMHz: decimalOf(text) }),
      TPL: (text: string): Readings => ({ txLevelDbm: txLevelOf(text) }),
      TDR: (text: string): Readings => ({ dataRateKbps: decimalOf(text) }),
      TSR: (text: string): Readings => ({ symbolRateKsps: decimalOf(text) }),
      RFQ: (text: string): Readings => ({ rxFrequencyMHz: decimalOf(text) }),
      RSL: (text: string): Readings => ({ rxLevelDbm: rxLevelOf(text) }),
    };
    type Code = keyof typeof meanings;
    const read = async (code: Code, sending: Sending = POLL): Promise<void> =>
      report(meanings[code](await ask(code, undefined, sending)));
    /** Not every version has every query, and one that is refused leaves only its own point unknown. */
    const polled = (codes: readonly Code[]): (() => Promise<void>) =>
      inTurn(
        codes.map(
          (code) => () =>
            read(code).catch((error: unknown) => {
              if (code === 'TXO' || !hasCode(error, 'rejected')) throw error;
            }),
        ),
      );
    poll(pollMs, polled(['TXO', 'FLT', 'EBN']));
    poll(pollMs * POLLS_PER_DETAIL, polled(['TST', 'TFQ', 'TPL', 'TDR', 'TSR', 'RFQ', 'RSL']));

    const modem = modemOf({
      id,
      clock,
      send: (on, sending) => ask('TXO', on ? '1' : '0', sending),
      read: (sending) => read('TXO', sending),
      isOn: () => isOn,
    });
    const settings: Record<string, (value: Value) => [Code, string]> = {
      cw: (on) => ['TST', String(on ? model.cwCode : 0)],
      frequencyMHz: (mhz) => ['TFQ', fixed(Number(mhz), 9, 4)],
      rxFrequencyMHz: (mhz) => ['RFQ', fixed(Number(mhz), 9, 4)],
      txLevelDbm: (dbm) => ['TPL', fixed(Math.abs(Number(dbm)), 4, 1)],
      dataRateKbps: (kbps) => ['TDR', fixed(Number(kbps), model.rateWidth, 3)],
    };

    return {
      points: {
        carrierOn: { ...MODEM_POINTS.carrierOn, settable: true },
        carrierState: { label: 'Carrier', type: 'text' },
        cw: { ...MODEM_POINTS.cw, settable: true },
        testMode: { label: 'Test mode', type: 'number' },
        frequencyMHz: ranged(MODEM_POINTS.frequencyMHz, minMHz, maxMHz, 0.0001),
        txLevelDbm: ranged(MODEM_POINTS.txLevelDbm, minDbm, 0, 0.1),
        dataRateKbps: ranged(MODEM_POINTS.dataRateKbps, 1, 10 ** (model.rateWidth - 4) - 1, 0.001),
        symbolRateKsps: MODEM_POINTS.symbolRateKsps,
        rxFrequencyMHz: ranged(MODEM_POINTS.rxFrequencyMHz, minMHz, maxMHz, 0.0001),
        rxLocked: MODEM_POINTS.rxLocked,
        rxLevelDbm: MODEM_POINTS.rxLevelDbm,
        ebN0Db: MODEM_POINTS.ebN0Db,
        fault: MODEM_POINTS.fault,
      },
      offlineAfterMs: patience(pollMs, timeoutMs).offlineAfterMs,
      staleAfterMs: patience(pollMs * POLLS_PER_DETAIL, timeoutMs, 10).staleAfterMs,
      async set(point, value) {
        const setting = settings[point]?.(value);
        if (!setting) return value ? modem.carrierOn() : modem.carrierOff();
        const [code, text] = setting;
        await ask(code, text, COMMAND);
        // The setting has been taken, so a read that fails is left to the next poll.
        const taken = await ask(code, undefined, COMMAND).catch(() => undefined);
        if (taken === undefined) return;
        const readings = meanings[code](taken);
        report(readings);
        if (Math.abs(Number(taken)) === Number(text)) return;
        throw new BoresightError(
          'rejected',
          `${id} took ${point}, but reads back ${readings[point]}`,
        );
      },
      modem,
    };
  },
});
