import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { verifyDevice } from '../../drivers/conformance/index.js';
import * as codec from '../../drivers/modem/comtech/codec.js';
import { BoresightError } from '../../src/core/errors.js';
import { online } from './emulated.js';

const modem = (model, more = {}) => online('comtech-modem', { model, ...more });

describe.each([
  ['cdm-570', '5', '2047.999'],
  ['cdm-625', '1', '02047.999'],
])('the %s', (model, cwCode, rate) => {
  it.each(['l-band', 'if'])('conforms in %s', async (band) => {
    const { clock, device } = await modem(model, { band });
    const results = await clock.settle(
      verifyDevice({ clock, device, allowed: ['settings', 'rf'] }),
      60_000,
    );
    expect(results.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
    expect(results.filter(({ outcome }) => outcome === 'passed')).toHaveLength(13);
  });

  it('is only read until it is told something, and then in its own formats', async () => {
    const { clock, device, sent, signals } = await modem(model);
    const values = { cw: true, frequencyMHz: 950.9872, txLevelDbm: -3.4, dataRateKbps: 2047.999 };
    for (const [point, value] of Object.entries({ ...values, carrierOn: true })) {
      await clock.settle(device.set(point, value));
    }
    expect(sent.map(({ bytes }) => String(bytes)).filter((line) => line.includes('='))).toEqual(
      [`TST=${cwCode}`, 'TFQ=0950.9872', 'TPL=03.4', `TDR=${rate}`, 'TXO=1'].map(
        (text) => `<0001/${text}\r`,
      ),
    );
    expect(device.values).toMatchObject({
      ...values,
      carrierOn: true,
      rxLevelDbm: -45,
      ebN0Db: 9.5,
    });
    expect([signals.get('radiating'), signals.get('loopback')]).toEqual([true, false]);
  });

  it('gives no number where the unit gives a marker', async () => {
    const { clock, device, signals } = await modem(model);
    signals.set('rxLocked', false);
    signals.set('rxLevelDbm', -120);
    signals.set('powerControl', true);
    await clock.advance(2000);
    expect(device.values).toMatchObject({
      rxLocked: false,
      ebN0Db: null,
      rxLevelDbm: null,
      txLevelDbm: null,
      fault: '',
    });
  });
});

describe('a Comtech modem', () => {
  it('counts a carrier that only hardware holds off as on', async () => {
    const { clock, device, signals } = await modem('cdm-570');
    signals.set('carrierOn', true);
    signals.set('hardwareMuted', true);
    await clock.advance(500);
    expect(device.values).toMatchObject({ carrierOn: true, carrierState: 'held off by hardware' });
  });

  it('refuses what the unit acknowledges and does not do, and repeats only "off"', async () => {
    const { clock, device, signals, sent } = await modem('cdm-625');
    const set = (point, value) => clock.settle(device.set(point, value));
    const count = (text) => sent.filter(({ bytes }) => bytes.includes(text)).length;
    signals.set('ignoresSettings', true);
    await expect(set('carrierOn', true)).rejects.toThrow(/not confirmed that its carrier is on/);
    await expect(set('txLevelDbm', -10)).rejects.toThrow(/reads back -25/);
    signals.set('carrierOn', true);
    await expect(set('carrierOn', false)).rejects.toThrow(/not confirmed that its carrier is off/);
    expect([count('TXO=1'), count('TXO=0')]).toEqual([1, 4]);
  });

  it('says that its panel has control, and does not try again', async () => {
    const { clock, device, signals, sent } = await modem('cdm-625');
    signals.set('local', true);
    await expect(clock.settle(device.set('carrierOn', true))).rejects.toThrow(/local mode/);
    signals.set('local', false);
    await clock.advance(2000);
    expect(sent.filter(({ bytes }) => bytes.includes('TXO='))).toHaveLength(1);
  });

  it.each([
    ['000000', '', true],
    ['001010', '', false],
    ['2G3000', 'unit fault 2, transmit fault G, receive fault 3', undefined],
  ])('reads the faults %s', (text, fault, rxLocked) => {
    expect(codec.faultsOf(text, codec.MODELS['cdm-570'])).toEqual({ fault, rxLocked });
  });

  it('makes a value, nothing or an error in words of any bytes', () => {
    const pieces = [
      '>0001/',
      'TPL',
      '=',
      '+',
      '#',
      '-',
      '13',
      '.4',
      '9',
      '\r\n',
      '\n',
      '\xff',
      '>',
    ];
    const texts = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(''));
    let values = 0;
    const property = fc.property(fc.constantFrom('', '>0001/TPL='), texts, (head, text) => {
      try {
        const value = codec.decode(Buffer.from(`${head}${text}\n`, 'latin1'), 1, 'TPL', false);
        if (value === undefined) return;
        values++;
        for (const parse of [codec.txLevelOf, codec.rxLevelOf])
          expect(parse(value) ?? 0).toBeLessThanOrEqual(0);
        expect(codec.ebN0Of(value) ?? 0).toBeGreaterThanOrEqual(0);
        codec.faultsOf(value, codec.MODELS['cdm-625']);
      } catch (error) {
        expect(error).toBeInstanceOf(BoresightError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
    expect(values).toBeGreaterThan(200);
  });
});
