import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeMessage, parseValue } from '../../../drivers/receiver/lbrx.js';
import { LevelReader } from '../../../drivers/receiver/level-line.js';
import { bytesOf, onEmulator, onScript, spoiler } from '../rotator/bench.js';

describe('level-line', () => {
  it.each([
    ['-80.25\r\n-80,5\n -81 dBm \n\n', [-80.25, -80.5, -81]],
    ['0.25\n-80.25\n', [-80.25]],
    ['-80.25\n0.25\n-80.30\n5\n-8\n-80.35\n', [-80.25, -80.3, -80.35]],
    ['-80.25\n-8-80.25\n-80.2x\n--80\n-999\n1e3\n>\n', [-80.25]],
    ['-110.00\n-80.00\n-110.00\n', [-110, -80, -110]],
    ['\n3.5\n3.6\n3.7\n', [3.6, 3.7]],
    ['-80.0\nNaN\n', [-80, null]],
    ['-80.2', []],
  ])('reads %j as %j', async (text, levels) => {
    const { clock, line, readings } = onScript('level-line', () => '');
    await clock.advance(100);
    for (const byte of bytesOf(text)) line.reply(Buffer.of(byte));
    await clock.advance(500);
    expect(readings.map(({ levelDbm }) => levelDbm)).toEqual(levels);
  });

  it('makes nothing impossible of any line', () => {
    const reader = new LevelReader();
    const line = fc.string({ unit: fc.constantFrom(...'+-.,0189 eN\xff') });
    fc.assert(
      fc.property(line, (text) => Math.abs(reader.read(text) ?? 0) <= 200),
      { numRuns: 1000 },
    );
  });
});

it.each([
  ['level-line', {}],
  ['lbrx', {}],
  ['lbrx', { address: 'A' }],
])('%s %j gives the true level or none on a bad line', async (driver, options) => {
  const { clock, wire, readings } = onEmulator(driver, options);
  await clock.advance(1000);
  wire.spoil = spoiler(2, 0.05);
  await clock.advance(60_000);
  const levels = readings.map(({ levelDbm }) => levelDbm).filter((level) => level !== null);
  expect(levels.length).toBeGreaterThan(200);
  // A line that loses its end and one that loses its head can join into a number that looks whole.
  expect(levels.filter((level) => level !== -80).length).toBeLessThanOrEqual(
    driver === 'lbrx' ? 0 : 1,
  );
});

describe('lbrx', () => {
  it('frames a query, and skips a frame with a wrong check or address', () => {
    expect(String(encodeMessage('levl=?', 'A'))).toBe('{Alevl=?}.');
    const frame = String(encodeMessage('levl=-52.31', 'A'));
    expect(parseValue(bytesOf(frame), 'levl', 'A')).toBe('-52.31');
    expect(parseValue(bytesOf(frame), 'levl', 'B')).toBeUndefined();
    expect(parseValue(bytesOf(frame.replace('52', '53')), 'levl', 'A')).toBeUndefined();
  });

  it.each([
    [0, [1701.5, 11_451.5], 1701.5],
    [9750, [1701.5, 11_451.5], 11_451.5],
    [9750, [11_451.5], 11_451.5],
  ])('with an LO of %i MHz is tuned for %j to %f', async (loMHz, asked, shownMHz) => {
    const { clock, device, signals } = onEmulator(
      'lbrx',
      { frequencyParameter: 'freq' },
      { loMHz },
    );
    await clock.advance(500);
    await clock.settle(device.receiver.tune(...asked));
    expect(signals.get('frequencyMHz')).toBe(shownMHz);
  });

  it.each([
    [0, 11_451.5, 'takes 950 to 2150 MHz'],
    [9750, 1701.5, 'needs the sky frequency'],
  ])('with an LO of %i MHz is left as it is by %f', async (loMHz, askedMHz, words) => {
    const { clock, device, signals } = onEmulator(
      'lbrx',
      { frequencyParameter: 'freq' },
      { loMHz },
    );
    await clock.advance(500);
    await expect(clock.settle(device.receiver.tune(askedMHz))).rejects.toThrow(words);
    expect(signals.get('frequencyMHz')).toBe(loMHz + 1500);
  });

  it('notices a frequency that was clamped, and tunes again after it has been away', async () => {
    const { clock, line, device, signals } = onEmulator('lbrx', { frequencyParameter: 'freq' });
    await clock.advance(500);
    await expect(clock.settle(device.receiver.tune(2100))).rejects.toThrow('did not take');
    await clock.settle(device.receiver.tune(1451.5));
    line.setState('cut');
    await clock.advance(3000);
    signals.set('frequencyMHz', 1500);
    line.setState('connected');
    await clock.advance(4000);
    expect([device.online, signals.get('frequencyMHz')]).toEqual([true, 1451.5]);
  });

  it("passes on the receiver's refusal", async () => {
    const { clock, device } = onEmulator('lbrx', { frequencyParameter: 'frqx' });
    await clock.advance(500);
    await expect(clock.settle(device.receiver.tune(1200))).rejects.toThrow('?UNKNOWN');
  });
});

describe('rigctld', () => {
  it('turns split on once, and sends only the newest of waiting frequencies', async () => {
    const { clock, device, wire } = onEmulator('rigctld', { strength: false });
    await clock.advance(1001);
    const tunings = [1, 2, 2_245_000_000.4].map((hz) => device.radio.setReceiveHz(hz));
    await clock.settle(Promise.allSettled(tunings));
    for (const hz of [145_990_000, 145_990_100]) await clock.settle(device.radio.setTransmitHz(hz));
    expect(wire.sent.join('')).toBe(
      '\\chk_vfo\nf\nF 2245000000\nS 1 VFOB\nI 145990000\nI 145990100\n',
    );
  });

  it('names the VFO to a daemon that wants it, and reads dB from S9 as dBm', async () => {
    const answers = {
      '\\chk_vfo\n': '1\n',
      'f currVFO\n': '437800000\n',
      'l currVFO STRENGTH\n': '-30\n',
    };
    const { clock, device } = onScript('rigctld', (request) => answers[request]);
    await clock.advance(1500);
    expect(device.values).toEqual({ frequencyHz: 437_800_000, levelDbm: -103 });
  });

  it('stays online with a radio that has no meter', async () => {
    const { clock, device, sent } = onScript('rigctld', (asked) =>
      asked === 'f\n' ? '7000000\n' : 'RPRT -11\n',
    );
    await clock.advance(10_000);
    expect([device.online, device.values.levelDbm]).toEqual([true, null]);
    expect(sent.filter((request) => request.includes('STRENGTH'))).toHaveLength(1);
  });
});
