import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { matchTemplate, parseTemplate } from '../../../drivers/profile/line/template.js';
import { deviceOnLine } from '../../support/device.js';
import { scratchFolder } from '../../support/program.js';
import { emulated, online } from '../emulated.js';
import { onEmulator } from '../rotator/bench.js';

const folder = scratchFolder();
afterAll(() => folder.remove());

function withProfile(start, driver, text, plant = {}) {
  folder.write('mine.yaml', text);
  return start(driver, { profile: 'mine.yaml' }, { baseDir: folder.path, ...plant });
}

describe('built-in profiles', () => {
  const textOf = (file) => readFileSync(`config/profiles/${file}`, 'utf8');

  it.each(readdirSync('config/profiles'))('%s runs on the generic driver', async (file) => {
    const driver = /protocol: (\w+)/.exec(textOf(file))[1];
    const { clock, device } = onEmulator(driver, { profile: file.replace('.yaml', '') });
    await clock.advance(3000);
    expect(Object.values(device.values).filter((value) => value !== null)).not.toEqual([]);
  });

  it.each(['example-ups.yaml', 'example-dehydrator.yaml'])(
    '%s is the one in the manual',
    (file) => {
      expect(readFileSync('docs/profiles.md', 'utf8')).toContain(
        textOf(file).replace(/^#.*\n/, ''),
      );
    },
  );

  it.each(['positioner', 'agc-receiver', 'amplifier'])(
    'example-%s is the one in the manual',
    (name) => {
      const text = textOf(`example-${name}.yaml`).replace(/^#.*\n/, '');
      expect(readFileSync('docs/profile-roles.md', 'utf8')).toContain(text);
    },
  );

  it('are suggested for a wrong name', () => {
    expect(() => deviceOnLine('modbus', { profile: 'example-upps' })).toThrow(
      /profile: .*did you mean "example-ups"/,
    );
  });
});

describe('a mistake in a profile names file, line, key and remedy', () => {
  it.each([
    ['modbus', 'a: { regster: 1 }', /points.a.regster: unknown key; did you mean "register"/],
    ['modbus', 'a: { register: 1, type: float }', /points.a.type: .*did you mean "float32"/],
    ['modbus', 'a: { register: 1, scale: 0,1 }', /points.a.scale: use a decimal point: 0.1/],
    ['modbus', 'a: { register: 400001 }', /points.a.register: .*from 0/],
    ['modbus', 'a: { register: 1, bit: 16 }', /points.a.bit: .*uint32/],
    ['modbus', 'a: { register: 1, bits: [3, 1] }', /points.a.bits: give the lowest bit first/],
    ['modbus', 'a: { register: 1, access: write }', /points.a.min: missing/],
    [
      'modbus',
      'a: { register: 1, access: write, min: -1, max: 1 }',
      /points.a.min: -1 does not fit/,
    ],
    ['modbus', 'a: { register: 1, access: write, bit: 1 }', /points.a.access: part of a register/],
    ['modbus', 'a: { register: 1, access: write, table: input }', /points.a.access: .*read-only/],
    ['modbus', 'a: { register: 1, table: coil, type: int16 }', /points.a.type: .*remove/],
    ['modbus', 'a: { register: 1, bit: 0, scale: 2 }', /points.a.scale: only a number/],
    ['modbus', 'a: { register: 1, type: string }', /points.a.length: missing/],
    ['line', 'a: { type: action, set: { send: "X{checksum}" } }', /set.send: say what/],
    ['modbus', 'online: { register: 1 }', /points.online: this name is reserved/],
    ['line', 'a: {}', /points.a: nothing reads it/],
    ['line', 'a: { type: boolean, set: { send: X } }', /points.a.set.send: put \{value\}/],
    [
      'line',
      'a: { type: boolean, set: { send: "{valu}" } }',
      /points.a.set.send: .*did you mean "value"/,
    ],
    ['line', 'a: { type: boolean, set: { send: {value} } }', /points.a.set.send: .*quotes/],
    [
      'line',
      'a: { type: boolean, set: { send: "A\\r{value}" } }',
      /points.a.set.send: use one line/,
    ],
    ['line', 'a: { set: { send: "{value}" } }', /points.a.min: missing/],
  ])('%s: %s', (driver, point, words) => {
    const load = () => withProfile(deviceOnLine, driver, `version: 1\npoints:\n  ${point}\n`);
    expect(load).toThrow(words);
    expect(load).toThrow(/mine.yaml:3: /);
  });

  it('says only that, when the profile is for the other driver', () => {
    expect(() => deviceOnLine('modbus', { profile: 'example-dehydrator' })).toThrow(
      /^[^\n]*protocol: this driver takes a modbus profile[^\n]*$/,
    );
  });

  it('says what a servo profile lacks', () => {
    expect(() => deviceOnLine('modbus-servo', { profile: 'example-ups' })).toThrow(
      /points.command: missing/,
    );
  });
});

describe('a Modbus profile', () => {
  it('reads and sets each kind of point', async () => {
    const signals = {
      mainsV: 229.7,
      loadW: 812.5,
      onBattery: true,
      charger: 'boost',
      fault: 'battery worn',
    };
    const bench = await online('modbus', { profile: 'example-ups' }, { signals });
    await bench.clock.settle(bench.device.set('lowBatteryPct', 35));
    await bench.clock.settle(bench.device.set('beeper', true));
    expect(bench.device.values).toEqual({ ...signals, lowBatteryPct: 35, beeper: true });
    bench.sent.length = 0;
    await expect(bench.device.set('lowBatteryPct', 95)).rejects.toMatchObject({
      code: 'out-of-range',
    });
    expect(bench.sent).toEqual([]);
  });

  it('reads the rest when the device refuses one register', async () => {
    const text =
      'points:\n  a: { table: coil, register: 7 }\n  mainsV: { table: input, register: 0 }\n';
    const plant = { emulator: { profile: 'example-ups' }, signals: { mainsV: 1 } };
    const { device } = await withProfile(online, 'modbus', text, plant);
    expect(device.values).toEqual({ a: null, mainsV: 10 });
  });
});

describe('a line profile', () => {
  const dehydrator = (plant) =>
    online('line', { profile: 'example-dehydrator', address: 7 }, plant);

  it('reads and sets each kind of point', async () => {
    const { clock, device, sent } = await dehydrator({
      signals: { pressureKPa: 3.7, pumping: true },
    });
    await clock.settle(device.set('mode', 'standby'));
    await clock.settle(device.set('setPointKPa', 4));
    expect(sent.map(({ bytes }) => String(bytes))).toEqual(
      expect.arrayContaining(['#7 M S\r', '#7 SP 4.0\r']),
    );
    expect(device.values).toEqual({
      pressureKPa: 3.7,
      pumping: true,
      mode: 'standby',
      setPointKPa: 4,
    });
  });

  it('gives a refusal in the words of the device', async () => {
    const { clock, device, wire } = await dehydrator();
    wire.tamper = (_bytes, reply) => reply(Buffer.from('ERR keypad locked\r\n'));
    await expect(clock.settle(device.set('setPointKPa', 4))).rejects.toThrow(
      /refused.*keypad locked/,
    );
  });

  it.each([
    ['\r\n> \r\nSP=2.5\r\n', 2.5],
    ['SP= +2.5\n', 2.5],
    ['SP=2.', null],
    ['SP=2,5\r', null],
    ['SP=2.5kPa\r', null],
  ])('takes %j as %s', async (answer, value) => {
    const { clock, device, wire } = await dehydrator();
    wire.tamper = (bytes, reply) => {
      for (const byte of bytes.includes('SP=') ? Buffer.from(answer) : bytes)
        reply(Buffer.of(byte));
    };
    await clock.advance(8000);
    expect(device.values).toMatchObject({ setPointKPa: value, pumping: false });
  });

  it('reads lines that come unasked', async () => {
    const text =
      'queries: [{ reply: "$W {windMS} {dirDeg}" }]\npoints: { windMS: {}, dirDeg: {} }\n';
    const { device, sent } = await withProfile(online, 'line', text, {
      signals: { windMS: 4.5, dirDeg: 270 },
    });
    expect([device.values, sent]).toEqual([{ windMS: 4.5, dirDeg: 270 }, []]);
  });

  it.each(['a\rRF ON', 'a;RF ON', 'a b', 'a"', '{value}', '', 'é', 'x'.repeat(65)])(
    'does not let %j into a command',
    async (value) => {
      const text = 'points: { name: { type: text, set: { send: "NAME {value}" } } }\n';
      const { clock, device, sent } = withProfile(emulated, 'line', text);
      await clock.advance(100);
      await expect(device.set('name', value)).rejects.toMatchObject({ code: 'invalid' });
      await clock.settle(device.set('name', 'Dish-1'));
      expect(sent.map(({ bytes }) => String(bytes))).toEqual(['NAME Dish-1\r\n']);
    },
  );

  it('matches only lines that its fields and text make up', () => {
    const template = parseTemplate('{{A{a},{*} b={b}}}', ['a', 'b', '*']);
    expect(matchTemplate(template, '{A1,x y b=2}')).toEqual(['1', 'x y', '2']);
    const lines = fc
      .array(fc.constantFrom('{A', ',', ' b=', '}', '1', ' '))
      .map((parts) => parts.join(''));
    const property = fc.property(lines, (line) => {
      const found = matchTemplate(template, line);
      if (found)
        expect(`{A${found[0]},${found[1]} b=${found[2]}}`.replaceAll(' ', '')).toBe(
          line.replaceAll(' ', ''),
        );
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});
