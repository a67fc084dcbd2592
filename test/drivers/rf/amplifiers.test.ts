import { describe, expect, it } from 'vitest';
import { amplifierChecks } from '../../../drivers/conformance/amplifier.js';
import { converterChecks } from '../../../drivers/conformance/converter.js';
import { runChecks } from '../../../drivers/conformance/suite.js';
import { Random } from '../../../src/core/random.js';
import { online } from '../emulated.js';

const AMPLIFIERS = ['comtech', 'paradise', 'seven-byte-buc', 'e2v-stellar'];
const ON = { signals: { startsOn: true } };
const failures = (results) => results.filter(({ outcome }) => outcome === 'failed');

function history(signals, name) {
  const values = [];
  signals.onChange((changed, value) => changed === name && values.push(value));
  return values;
}

describe.each(AMPLIFIERS)('%s', (driver) => {
  const check = ({ device, clock }, allowed) =>
    clock.settle(runChecks(amplifierChecks, { device, clock, allowed }), 600_000);

  it('passes the conformance suite', async () => {
    const bench = await online(driver, {}, { emulator: { warmUpS: 5 } });
    const radiating = history(bench.signals, 'radiating');
    const results = await check(bench, ['settings', 'rf']);
    expect(failures(results)).toEqual([]);
    expect(results.filter(({ outcome }) => outcome === 'passed').length).toBeGreaterThanOrEqual(4);
    expect(radiating[0]).toBe(true);
    expect(radiating.at(-1)).toBe(false);
  });

  it.each([false, true])(
    'is left as found (RF on: %s) by connecting and by verify',
    async (startsOn) => {
      const bench = await online(driver, {}, { signals: { startsOn } });
      const radiating = history(bench.signals, 'radiating');
      expect(failures(await check(bench, ['settings']))).toEqual([]);
      expect(radiating).toEqual([]);
      expect(bench.signals.get('radiating')).toBe(startsOn);
      expect(bench.device.values.rfOn).toBe(startsOn);
    },
  );

  it('fails the suite, and goes on saying RF is on, if it will not mute', async () => {
    const bench = await online(
      driver,
      {},
      { signals: { stuckOn: true }, emulator: { warmUpS: 5 } },
    );
    expect(failures(await check(bench, ['settings', 'rf']))).toMatchObject([
      { detail: 'RF stayed on' },
    ]);
    expect(bench.device.values.rfOn).toBe(true);
  });

  it('reads its output power', async () => {
    const { device, signals } = await online(driver, {}, ON);
    expect(device.values.forwardPowerDbm).toBeCloseTo(signals.get('outputDbm'), 1);
  });

  it('gives a fault in words, and stays off after it once muted', async () => {
    const { clock, device, signals } = await online(driver, {}, ON);
    signals.set('temperatureC', 95);
    await clock.advance(600);
    expect(device.values.fault).toMatch(/temperature/);
    await clock.settle(device.amplifier.mute());
    expect(device.values.rfOn).toBe(false);
    signals.set('temperatureC', 40);
    await clock.advance(5000);
    expect(signals.get('radiating')).toBe(false);
  });

  it.each([
    ['fault', 'fan', ''],
    ['permit', false, true],
    ['referenceLocked', false, true],
  ])('never says RF is off while only %s holds it off', async (signal, bad, good) => {
    const { clock, device, signals } = await online(driver, {}, ON);
    signals.set(signal, bad);
    await clock.advance(2000);
    expect(signals.get('radiating')).toBe(false);
    const said = device.values.rfOn;
    signals.set(signal, good);
    expect(signals.get('radiating')).toBe(said);
  });

  it('confirms a mute while the permit is open', async () => {
    const { clock, device, signals } = await online(driver, {}, ON);
    signals.set('permit', false);
    await clock.settle(device.amplifier.mute());
    await clock.advance(2000);
    expect(device.values.rfOn).toBe(false);
  });

  it('mutes a unit that hears but cannot answer', async () => {
    const { clock, device, signals, wire } = await online(driver, {}, ON);
    wire.tamper = () => {};
    await clock.advance(3000);
    expect(device.online).toBe(false);
    expect(device.values.rfOn).toBe(null);
    await expect(clock.settle(device.amplifier.mute())).rejects.toMatchObject({ code: 'timeout' });
    expect(signals.get('radiating')).toBe(false);
  });

  it('ends as the last command says, however they overlap', async () => {
    const { clock, device, signals } = await online(driver, {}, ON);
    const random = new Random(7);
    for (let round = 0; round < 150; round++) {
      const pending = [];
      let on;
      for (let step = 0; step < 4; step++) {
        on = random.next() < 0.5;
        pending.push(device.amplifier[on ? 'unmute' : 'mute']().catch(({ code }) => code));
        await clock.advance(random.between(0, 1) ** 3 * 200);
      }
      const outcomes = await clock.settle(Promise.all(pending));
      expect(outcomes.filter((code) => code && code !== 'superseded')).toEqual([]);
      await clock.advance(400);
      expect([signals.get('radiating'), device.values.rfOn]).toEqual([on, on]);
    }
  });

  it('reads answers that come after noise, one byte at a time', async () => {
    const { clock, device, wire, signals } = await online(driver, {}, ON);
    wire.tamper = (bytes, reply) =>
      [0xff, 0x0a, 0x3e, ...bytes].forEach((byte) => reply(Buffer.of(byte)));
    await clock.advance(3000);
    await clock.settle(device.amplifier.mute());
    expect([device.online, device.values.rfOn, signals.get('radiating')]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('survives random bytes in both directions, and recovers', async () => {
    const { clock, device, wire, emulator } = await online(driver);
    const random = new Random(3);
    const mangle = (bytes) =>
      Buffer.from([...bytes].map((byte) => (random.next() < 0.2 ? random.next() * 256 : byte)));
    wire.tamper = (bytes, reply) => reply(mangle(bytes));
    for (let round = 0; round < 200; round++) {
      emulator.receive(Buffer.from(Array.from({ length: 40 }, () => random.next() * 256)));
      await clock.advance(100);
    }
    wire.tamper = null;
    await clock.advance(9000);
    expect(device.values).toMatchObject({ rfOn: false, fault: '' });
  });
});

describe('comtech-converter', () => {
  const check = ({ device, clock }) =>
    clock.settle(runChecks(converterChecks, { device, clock, allowed: ['settings'] }));

  it('passes the conformance suite', async () => {
    const results = await check(
      await online('comtech-converter', {}, { signals: { muted: true } }),
    );
    expect(results.map(({ outcome }) => outcome)).toEqual(Array(4).fill('passed'));
  });

  it('is not retuned by verify while it may carry traffic', async () => {
    const bench = await online('comtech-converter');
    await check(bench);
    expect(bench.sent.filter(({ bytes }) => bytes.includes('='))).toEqual([]);
  });

  it('addresses a module, and pads the frequency', async () => {
    const { clock, device, sent } = await online('comtech-converter', {
      address: 412,
      subUnit: 'A1',
    });
    await clock.settle(device.converter.tune(1200.5));
    expect(sent.map(({ bytes }) => String(bytes))).toContain('<0412A1/FRE=01200.500\r');
    expect(device.values.frequencyMHz).toBe(1200.5);
  });

  it('gives the refusal of an offline unit in words', async () => {
    const { clock, device } = await online(
      'comtech-converter',
      {},
      { signals: { offlineUnit: true } },
    );
    await expect(clock.settle(device.converter.tune(11_300))).rejects.toThrow(
      /refused FRE=11300.000.*offline unit/,
    );
  });
});
