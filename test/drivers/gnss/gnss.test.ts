import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readingsOf } from '../../../drivers/gnss/fix.js';
import { parseGpsd } from '../../../drivers/gnss/gpsd.js';
import { parseSentence } from '../../../drivers/gnss/sentences.js';
import { online } from '../emulated.js';

const parseNmea = (line) => parseSentence(line)?.fix;

const GGA = '$GPGGA,123519,4807.038,N,01131.324,E,1,08,0.9,545.4,M,46.9,M,,*42';

test('a GGA sentence gives the height above the ellipsoid', () => {
  expect(parseNmea(GGA)).toEqual({
    valid: true,
    latitudeDeg: expect.closeTo(48.1173, 4),
    longitudeDeg: expect.closeTo(11.52207, 4),
    altitudeM: expect.closeTo(592.3, 4),
  });
});

test('a sentence with any one character changed or cut off is not believed', () => {
  for (let at = 0; at < GGA.length; at++) {
    expect(parseNmea(`${GGA.slice(0, at)}7${GGA.slice(at + 1)}`) === undefined).toBe(
      GGA[at] !== '7',
    );
    expect(parseNmea(GGA.slice(0, at))).toBeUndefined();
  }
});

test.each(['nmea', 'gpsd'])(
  '%s gives any place on Earth, and nothing without a fix',
  async (driver) => {
    const { clock, device, signals } = await online(driver);
    const within = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });
    await fc.assert(
      fc.asyncProperty(within(90), within(180), async (latitudeDeg, longitudeDeg) => {
        signals.set('latitudeDeg', latitudeDeg);
        signals.set('longitudeDeg', longitudeDeg);
        await clock.advance(2000);
        expect(device.values).toMatchObject({
          latitudeDeg: expect.closeTo(latitudeDeg, 5),
          longitudeDeg: expect.closeTo(longitudeDeg, 5),
          altitudeM: 210,
          clockErrorS: expect.closeTo(0, 0),
        });
      }),
    );
    signals.set('fix', false);
    await clock.advance(2000);
    expect(device.values).toMatchObject({ fix: false, latitudeDeg: null, clockErrorS: null });
  },
);

test('no line gives an impossible place', () => {
  const field = fc.oneof(
    fc.constantFrom('A', 'N', 'E', '1', '9959.9', '99959.9', '010127'),
    fc.string(),
  );
  const signed = fc
    .tuple(fc.constantFrom('GNGGA', 'GPRMC'), fc.array(field, { maxLength: 14 }))
    .map((parts) => {
      const body = parts.flat().join(',');
      return `$${body}*${Buffer.from(body)
        .reduce((a, b) => a ^ b)
        .toString(16)
        .padStart(2, '0')}`;
    });
  const report = fc.record({
    mode: fc.jsonValue(),
    lat: fc.double(),
    lon: fc.double(),
    time: fc.string(),
  });
  const lines = fc.oneof(
    fc.string(),
    fc.json(),
    signed,
    report.map((r) => JSON.stringify({ class: 'TPV', ...r })),
  );
  fc.assert(
    fc.property(lines, (line) => {
      const fix = parseNmea(line) ?? parseGpsd(line)?.fix;
      expect(Math.abs((fix && readingsOf(fix, 0).latitudeDeg) ?? 0)).toBeLessThanOrEqual(90);
    }),
    { numRuns: 2000 },
  );
});
