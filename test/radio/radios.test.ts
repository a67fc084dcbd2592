import { expect, it, onTestFinished } from 'vitest';
import { readTransmitters } from '../../src/radio/satnogs.js';
import { shack } from '../schedule/support.js';
import { scratchFolder } from '../support/program.js';
import { restartOn } from '../support/stored.js';

const LINEAR = { downlinkMHz: [435.61, 435.67], uplinkMHz: [145.935, 145.995], inverting: true };
const FM = { downlinkMHz: 436.795, uplinkMHz: 145.85, toneHz: 67 };
const RIG = { driver: 'rigctld', strength: false };

/** A station whose first satellite is about to rise. */
async function rising(transponders, antenna = {}, devices = {}) {
  const rig = await shack({
    devices: { rig: RIG, ...devices },
    antenna: { radio: 'rig', ...antenna },
    target: { transponders },
  });
  await rig.command({ type: 'track', antenna: 'yagi', target: 'first' });
  const dial = rig.signals('rig');
  await rig.until(() => dial.get('receiveHz') !== 145_000_000, 1200);
  await rig.advance(2);
  const ratio = () => 1 - rig.antenna().rangeRateKmS / 299_792.458;
  return Object.assign(rig, {
    dial,
    tune: (keys) => rig.command({ type: 'tune-radio', antenna: 'yagi', ...keys }),
    ratio,
    /** As the satellite has them, in kHz. */
    downKHz: () => dial.get('receiveHz') / ratio() / 1000,
    upKHz: () => (dial.get('transmitHz') * ratio()) / 1000,
  });
}

it.for([
  [true, 'LSB', 145_953],
  [false, 'USB', 145_977],
])('follows the dial across a transponder: inverting %s', async ([inverting, mode, upKHz]) => {
  const rig = await rising({ linear: { ...LINEAR, inverting } });
  const { dial } = rig;
  expect([dial.get('mode'), dial.get('transmitMode')]).toEqual(['USB', mode]);
  expect(rig.downKHz()).toBeCloseTo(435_640, 1);
  dial.set('receiveHz', Math.round(435_652_000 * rig.ratio()));
  await rig.advance(60);
  expect(rig.downKHz()).toBeCloseTo(435_652, 1);
  expect(rig.upKHz()).toBeCloseTo(upKHz, 1);
  dial.set('receiveHz', dial.get('receiveHz') + 50_000);
  await rig.advance(2);
  expect(rig.downKHz()).toBeCloseTo(435_670, 1);
  dial.set('receiveHz', 145_900_000);
  await rig.advance(2);
  expect(rig.downKHz()).toBeCloseTo(435_670, 1);
});

it('does not take the rounding of a coarse radio for a hand on the dial', async () => {
  const rig = await rising({ linear: LINEAR });
  rig.dial.set('stepHz', 100);
  await rig.advance(300);
  expect(rig.antenna().radio.offsetHz).toBe(0);
});

it('keeps the choice and the trim across a restart, and refuses what cannot be', async () => {
  const rig = await rising({ linear: LINEAR, fm: FM });
  const refusal = async (keys) => (await rig.tune(keys)).error?.message;
  expect(await refusal({ offsetHz: 30_001 })).toBe('linear reaches 30000 Hz each way');
  expect(await refusal({ transponder: 'fn' })).toContain('first has no transponder "fn"');
  expect(await refusal({ transponder: 'fm', offsetHz: 5 })).toBe('fm is a single channel');
  expect(await refusal({ target: 'far', offsetHz: 5 })).toContain('track far before');
  await rig.tune({ transponder: 'FM', downlinkTrimHz: 2000, uplinkTrimHz: -1000 });
  await rig.restart(1);
  rig.dial.set('toneOn', false);
  await rig.advance(8);
  expect(rig.downKHz()).toBeCloseTo(436_797, 1);
  expect(rig.upKHz()).toBeCloseTo(145_849, 1);
  expect(['mode', 'toneHz', 'toneOn'].map((name) => rig.dial.get(name))).toEqual(['FM', 67, true]);
  await rig.tune({ transponder: 'linear', offsetHz: -5000 });
  await rig.advance(2);
  expect(rig.downKHz()).toBeCloseTo(435_635, 1);
  expect(rig.dial.get('toneOn')).toBe(false);
});

it('opens version 1 of its stored notes', async () => {
  const rig = await rising({ linear: LINEAR, fm: FM });
  await restartOn(rig, 'transponders');
  await rig.advance(8);
  expect(rig.downKHz()).toBeCloseTo(436_798, 1);
});

it('tunes a second radio to the uplink, and shifts the sky frequency before a transverter', async () => {
  const transverters = [
    { fromMHz: 10_450, toMHz: 10_500, offsetMHz: 9750 },
    { fromMHz: 2400, toMHz: 2410, offsetMHz: 1000, only: 'receive' },
    { fromMHz: 2400, toMHz: 2410, offsetMHz: 1968 },
  ];
  const rig = await rising(
    { high: { downlinkMHz: 10_460, uplinkMHz: 2401, toneHz: 141.3 } },
    { transmitRadio: 'second', transverters },
    { second: RIG },
  );
  const second = rig.signals('second');
  expect(rig.dial.get('receiveHz')).toBeCloseTo(10_460e6 * rig.ratio() - 9750e6, -3);
  expect(second.get('receiveHz')).toBeCloseTo(2401e6 / rig.ratio() - 1968e6, -2);
  expect([second.get('toneHz'), second.get('split')]).toEqual([141.3, false]);
  expect([rig.dial.get('toneOn'), rig.dial.get('split')]).toEqual([false, false]);
});

it.for([
  [{ ...FM, toneHz: 76.5 }, 'the nearest is 77'],
  [{ ...LINEAR, uplinkMHz: [145.935, 146.5] }, 'of about one width'],
  [{ ...LINEAR, uplinkMHz: 145.935 }, 'of about one width'],
])('refuses %j', async ([bad, words]) => {
  const build = async () => shack({ target: { transponders: { bad } } });
  await expect(build()).rejects.toThrow(words);
});

const ROWS = [
  {
    uuid: 'a',
    description: 'CW beacon',
    downlink_low: 435_605_000,
    downlink_drift: 1000,
    mode: 'CW',
  },
  { uuid: 'b', description: 'Old', downlink_low: 145_000_000, status: 'inactive' },
  {
    uuid: 'c',
    description: 'Voice, CTCSS 67.0 Hz',
    downlink_low: 436_795_000,
    uplink_low: 145_850_000,
    mode: 'FMN',
  },
  {
    uuid: 'd',
    description: 'V/U',
    downlink_low: 435_610_000,
    downlink_high: 435_670_000,
    uplink_low: 145_935_000,
    uplink_high: 145_995_000,
    invert: true,
    mode: 'USB',
    uplink_mode: 'USB',
  },
  { uuid: 'e', downlink_low: 'soon' },
].map((row) => ({
  norad_cat_id: 90_001,
  alive: true,
  status: 'active',
  uplink_high: null,
  ...row,
}));

function saved(content) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  return folder.write('transmitters.json', content);
}

it('reads a SatNOGS list, however it was saved', () => {
  const text = JSON.stringify(ROWS, null, 1);
  const warnings = [];
  const read = (content) =>
    readTransmitters(saved(content), (words) => warnings.push(words)).get(90_001);
  expect(read(text)).toMatchObject([
    { id: 'd', downlinkHz: 435_640_000, widthHz: 60_000, inverting: true, uplinkMode: 'LSB' },
    { id: 'c', uplinkHz: 145_850_000, widthHz: 0, mode: 'FM', uplinkMode: 'FM', toneHz: 67 },
    { id: 'a', downlinkHz: 435_605_436, uplinkHz: null, mode: 'CW' },
  ]);
  expect(read(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(
    read(text),
  );
  expect(warnings[0]).toContain('left out 1 of its entries');
  expect(() => read(text.slice(0, -9))).toThrow('not whole JSON');
  expect(() => read('[{"tle1": "1"}]')).toThrow('no SatNOGS transmitter list');
});

it('finds a target in the list by the catalogue number of its elements', async () => {
  const rig = await shack({
    devices: { rig: RIG },
    antenna: { radio: 'rig' },
    station: { transmitters: saved(JSON.stringify(ROWS)) },
  });
  await rig.command({ type: 'track', antenna: 'yagi', target: 'first' });
  await rig.advance(1);
  expect(rig.antenna().radio.transponder).toBe('V/U');
  await rig.command({ type: 'track', antenna: 'yagi', target: 'far' });
  await rig.advance(1);
  expect(rig.antenna().radio.transponder).toBeNull();
});
