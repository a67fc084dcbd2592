import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseGpsd } from '../../../drivers/gnss/gpsd.js';
import { parseSentence } from '../../../drivers/gnss/sentences.js';
import { signed } from '../../platform/ship.js';
import { deviceOnLine } from '../../support/device.js';

/** The heading, pitch and roll that a driver holds after each of these lines. */
async function hearing(driver = 'nmea') {
  const { clock, line, device } = deviceOnLine(driver);
  await clock.advance(100);
  const hear = async (...lines) => {
    for (const text of lines) line.reply(Buffer.from(`${text}\r\n`, 'latin1'));
    await clock.advance(500);
    return [device.values.headingDeg, device.values.pitchDeg, device.values.rollDeg];
  };
  return { clock, device, hear, say: (...bodies) => hear(...bodies.map(signed)) };
}

const PSXN = 'PSXN,23,-2.5,1.25,235.5,-1.6';
const NOTHING = [null, null, null];

test.each([
  [PSXN, [235.5, 1.25, -2.5]],
  ['PRDID,+1.25,-2.50,235.50', [235.5, 1.25, -2.5]],
  ['PRDID,1.25,-2.5,', [null, 1.25, -2.5]],
  ['PASHR,120000.00,235.50,T,-2.50,+1.25,+0.1,0.02,0.02,0.1,2,1', [235.5, 1.25, -2.5]],
  ['PASHR,120000.00,235.50,T,-2.50,+1.25,,0.02,0.02,0.1,0', [235.5, 1.25, -2.5]],
  ['PASHR,,235.50,T,-2.50,1.25', [235.5, 1.25, -2.5]],
  ['PASHR,120000.00,235.50,T,-2.50,1.25,0,0.02,0.02,0.1,2,0', NOTHING],
  ['PASHR,120000.00,235.50,T,-2.50,1.25,0,0.02,0.02,25.0,2,1', [null, 1.25, -2.5]],
  ['PASHR,120000.00,235.50,M,-2.50,1.25', [null, 1.25, -2.5]],
  ['PASHR,POS,0,T,07,12', NOTHING],
  ['HEHDT,360.0,T', [0, null, null]],
  ['HEHDT,,T', NOTHING],
  ['HEHDT,400.0,T', NOTHING],
  ['GNTHS,12.5,A', [12.5, null, null]],
  ...['E', 'M', 'S', 'V', ''].map((mode) => [`GNTHS,12.5,${mode}`, NOTHING]),
  ['PSXN,23,-2.5,95,235.5,0', [235.5, null, null]],
  ['PSXN,22,-0.05,-0.68', NOTHING],
])('%s', async (body, angles) => {
  expect(await (await hearing()).say(body)).toEqual(angles);
});

test('a checksum may be in lower case, and may not be missing', async () => {
  const { hear } = await hearing();
  expect(await hear('$HEHDT,10.2,T')).toEqual(NOTHING);
  expect(await hear('$HEHDT,10.2,T*1c')).toEqual([10.2, null, null]);
});

test('a status of PSXN,20 stands until the next, and reduced is good enough', async () => {
  const { say, device } = await hearing();
  const fix = 'INGGA,000000.16,3934.8,S,03727.6,W,1,12,0.7,0.8,M,-3.0,M,,';
  expect(await say('PSXN,20,1,1,1,1', PSXN, fix)).toEqual([235.5, 1.25, -2.5]);
  expect(device.values.fix).toBe(true);
  expect(await say('PSXN,20,0,0,2,0', PSXN)).toEqual([null, 1.25, -2.5]);
  expect(await say('PSXN,20,2,0,0,2', PSXN, PSXN, fix)).toEqual([235.5, null, null]);
  expect(device.values.fix).toBe(false);
  expect(await say('PSXN,20,0,0,0,0', PSXN)).toEqual([235.5, 1.25, -2.5]);
});

test('of several sentences that give one angle the best is used, while it is heard', async () => {
  const { say, clock } = await hearing();
  expect(await say('HEHDT,10,T', 'PRDID,1,2,0')).toEqual([10, 1, 2]);
  expect(await say(PSXN, 'HEHDT,10,T', 'PRDID,1,2,0')).toEqual([235.5, 1.25, -2.5]);
  await clock.advance(3000);
  expect(await say('HEHDT,10,T', 'PRDID,1,2,0')).toEqual([10, 1, 2]);
  expect(await say('HETHS,10,V', 'HEHDT,10,T')).toEqual([null, 1, 2]);
});

test('gpsd gives what its reports hold, from one device, and nothing in alarm', async () => {
  const { hear } = await hearing('gpsd');
  const att = (keys) => JSON.stringify({ class: 'ATT', device: 'a', ...keys });
  expect(await hear(att({ mheading: 5 }))).toEqual(NOTHING);
  expect(await hear(att({ heading: 7, pitch: 1, roll: 2 }))).toEqual([7, 1, 2]);
  expect(await hear(att({ device: 'b', heading: 90 }))).toEqual([7, 1, 2]);
  expect(await hear(att({ heading: 8, pitch: 1, roll: 2, roll_st: 'P' }))).toEqual([8, null, null]);
  expect(await hear(att({ class: 'IMU', heading: 9, pitch: 3, roll: 4 }))).toEqual([9, 3, 4]);
});

test.each([PSXN, 'PRDID,1.25,-2.50,235.50', 'HEHDT,10.2,T', 'PASHR,120000.00,235.5,T,-2.5,1.25'])(
  '%s is not believed with any bit changed, or cut short',
  (body) => {
    const line = signed(body);
    expect(parseSentence(line)).toBeDefined();
    for (let at = 0; at < line.length; at++) {
      expect(parseSentence(line.slice(0, at))).toBeUndefined();
      for (let bit = 0; bit < 8; bit++) {
        const changed = String.fromCharCode(line.charCodeAt(at) ^ (1 << bit));
        const spoilt = line.slice(0, at) + changed + line.slice(at + 1);
        if (at > line.indexOf('*') && spoilt.toUpperCase() === line) continue;
        expect(parseSentence(spoilt)).toBeUndefined();
      }
    }
  },
);

test.each(['nmea', 'gpsd'])('no line makes %s throw, or give an impossible angle', async (name) => {
  const field = fc.oneof(
    fc.constantFrom('', '0', '1', '2', 'T', 'A', '-1e9', '1e999', 'NaN', '0x10', '-0', '.'),
    fc.double({ min: -500, max: 500 }).map(String),
    fc.string({ maxLength: 5 }),
  );
  const heads = ['PSXN,23', 'PSXN,20', 'PSXN', 'PASHR', 'PASHR,', 'PRDID', 'HEHDT', 'GNTHS'];
  const sentence = fc
    .tuple(fc.constantFrom(...heads), fc.array(field, { maxLength: 12 }))
    .map((parts) => signed(parts.flat().join(',')));
  const angle = fc.oneof(fc.double({ min: -500, max: 500 }), fc.double(), fc.jsonValue());
  const report = fc
    .record({ class: fc.constantFrom('ATT', 'IMU'), heading: angle, pitch: angle, roll: angle })
    .map((keys) => JSON.stringify(keys));
  const lines = fc.oneof(name === 'nmea' ? sentence : report, fc.string({ unit: 'binary-ascii' }));
  const { hear } = await hearing(name);
  let believed = 0;
  for (const line of fc.sample(lines, { numRuns: 800, seed: 18 })) {
    expect(() => [parseSentence(line), parseGpsd(line)]).not.toThrow();
    const [heading, pitch, roll] = await hear(signed('PSXN,20,0,0,0,0'), line);
    if (heading !== null) believed++;
    expect(heading >= 0 && heading < 360 && Math.abs(pitch) < 90 && Math.abs(roll) < 90).toBe(true);
  }
  expect(believed).toBeGreaterThan(0);
});
