import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../../src/core/angles.js';
import { BoresightError } from '../../../src/core/errors.js';
import { Random } from '../../../src/core/random.js';
import { decodeText } from '../../../src/core/text.js';
import { Catalogue } from '../../../src/sky/catalogue.js';
import { siderealAngleRad, temeToEarthFixed } from '../../../src/sky/earth.js';
import { placeAfter } from '../../../src/sky/intelsat.js';
import { astronomy } from '../../../src/sky/libraries.js';
import { orbitTarget } from '../../../src/sky/orbit-data.js';
import { findPasses } from '../../../src/sky/passes.js';
import { DAY_MS } from '../../../src/sky/time.js';
import { EPOCH_MS, LEO, randomLowOrbit, SITE, targetFrom, tleOf } from '../orbits.js';
import { INTELSAT_NOTICE, INTELSAT_TYPED, oem, OMM, ommRecord, tableRows } from './samples.js';

const read = (text) => new Catalogue(decodeText(Buffer.from(text), 'file'), 'file');
const CLEAN = { kind: 'mean-elements', ...LEO };
const truth = targetFrom(tleOf(1));

describe('TLE', () => {
  const text = tleOf(25544, 'ISS (ZARYA)');

  it.each([
    ['a byte-order mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['no-break spaces', text.replaceAll(' ', '\u00a0')],
    ['a "0 " before the name', `0 ${text}`],
    ['squeezed spaces', text.replace(/ +/g, ' ')],
    ['quoted, indented and spaced lines', text.replace(/^(?=.)/gm, '\n  > ')],
    ['a title', `My satellites\n\n${text}`],
  ])('reads it with %s', (_, pasted) => {
    expect(read(pasted).select()).toEqual({ sat: 25544, name: 'ISS (ZARYA)', data: CLEAN });
  });

  it('reads what it writes, Alpha-5 included', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 339_999 }), (sat) => {
        const elements = randomLowOrbit(new Random(sat));
        const { data } = read(tleOf(sat, null, elements)).select(sat);
        for (const [key, value] of Object.entries(elements)) {
          expect(Math.abs(data[key] - value)).toBeLessThan(key === 'epochUtcMs' ? 1 : 1e-4);
        }
        expect(data.bstar / elements.bstar).toBeCloseTo(1, 3);
      }),
    );
  });

  it('reads numbers padded with spaces', () => {
    expect(read(tleOf(1272).replaceAll(' 01272', '  1272')).select('1272').data).toEqual(CLEAN);
  });

  it.each([
    ['A0000', 100_000],
    ['J0001', 180_001],
    ['Z9999', 339_999],
  ])('takes %s for %d', (id, sat) => {
    expect(tleOf(sat)).toContain(`1 ${id}U`);
    expect(read(tleOf(sat) + tleOf(5)).select(id).sat).toBe(sat);
  });

  it.each([
    [
      'a wrong digit',
      (tle) => tle.replace('51.6400', '51.6500'),
      /file:6: B \(2\): wrong checksum/,
    ],
    ['a lost zero', (tle) => tle.replace('200.0000', '20.0000'), /file:6: .*68 characters/],
    ['a letter for a zero', (tle) => tle.replace('200.0', '2O0.0'), /file:6: .*not a number/],
    ['a lost line', (tle) => tle.replace(/^2 .*\n/m, ''), /file:5: .*line 2 .*missing/],
  ])('refuses only the record with %s', (_, spoil, message) => {
    const catalogue = read(tleOf(1, 'A') + spoil(tleOf(2, 'B')) + tleOf(3, 'C'));
    expect(catalogue.objects().map(({ name }) => name)).toEqual(['A', 'C']);
    expect(catalogue.problems()).toEqual([expect.stringMatching(message)]);
    expect(() => catalogue.select(2)).toThrow(message);
    expect(() => catalogue.select('b')).toThrow(message);
  });
});

describe('choosing an object', () => {
  const names = ['ISS (ZARYA)', 'SWISSCUBE', 'NOAA 18', 'NOAA 19', 'DEB', 'DEB'];
  const catalogue = read(names.map((name, index) => tleOf(index + 1, name)).join(''));

  it('takes the newest epoch, in either order', () => {
    const sets = [tleOf(1, 'A'), tleOf(1, null, { epochUtcMs: EPOCH_MS + DAY_MS })];
    for (const text of [sets.join(''), sets.toReversed().join('')]) {
      expect(read(text).select('A').data.epochUtcMs).toBe(EPOCH_MS + DAY_MS);
    }
  });

  it('prefers whole names and words', () => {
    expect(['iss', 'noaa  19', 'cube', '00003'].map((s) => catalogue.select(s).sat)).toEqual([
      1, 4, 2, 3,
    ]);
  });

  it('does not guess', () => {
    expect(() => catalogue.select('NOAA')).toThrow('NOAA 18 (3), NOAA 19 (4)');
    expect(() => catalogue.select('DEB')).toThrow('DEB (5), DEB (6)');
    expect(() => catalogue.select()).toThrow('holds 6 objects');
    for (const sat of ['NOAA 1', 19]) expect(() => catalogue.select(sat)).toThrow('no object');
  });

  it.each(['', '<html><body>503</body></html>', 'No GP data found', '[]'])('refuses "%s"', (text) =>
    expect(() => read(text)).toThrow(/file: (the file is empty|no orbit data)/),
  );
});

describe.each(Object.entries(OMM))('OMM as %s', (format, write) => {
  it('gives the elements, with a nine-digit number', () => {
    const entry = read(write([ommRecord()])).select('123456789');
    expect(entry).toEqual({ sat: 123456789, name: 'TEST SAT', data: CLEAN });
  });

  it('refuses a bad record alone, by its line', () => {
    const bad = ommRecord({ NORAD_CAT_ID: 2, ECCENTRICITY: '' });
    const catalogue = read(write([ommRecord(), bad, ommRecord({ NORAD_CAT_ID: 3 })]));
    expect(catalogue.objects()).toHaveLength(2);
    const line = format === 'kvn' ? 13 : 3;
    expect(() => catalogue.select(2)).toThrow(
      `file:${line}: TEST SAT (2): ECCENTRICITY is missing`,
    );
  });

  it('keeps the whole records of a file that is cut short', () => {
    const text = write([ommRecord(), ommRecord({ NORAD_CAT_ID: 2 })]);
    const catalogue = read(text.slice(0, text.lastIndexOf('200') + 2));
    expect([catalogue.objects().length, catalogue.problems().length]).toEqual([1, 1]);
  });

  it("refuses elements that are not SGP4's", () => {
    expect(() => read(write([ommRecord({ MEAN_ELEMENT_THEORY: 'DSST' })]))).toThrow('"DSST"');
  });
});

it('reads OMM as a European spreadsheet saves it', () => {
  const text = OMM.csv([ommRecord()]).replaceAll(',', ';').replaceAll('.', ',');
  expect(read(`Title\n${text}\n;;;\n`).select().data).toEqual(CLEAN);
});

describe('OEM', () => {
  /** By way of the true equator of date, which is not the route that the product takes. */
  const inertial = (toJ2000) => (state, utcMs) => {
    const { Rotation_EQD_EQJ, RotateVector, SiderealTime, Vector } = astronomy();
    const date = new Date(utcMs);
    const angle = (SiderealTime(date) * Math.PI) / 12 - siderealAngleRad(utcMs);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const turn = ({ x, y, z }) => {
      const ofDate = new Vector(x * cos - y * sin, x * sin + y * cos, z, date);
      return toJ2000 ? RotateVector(Rotation_EQD_EQJ(date), ofDate) : ofDate;
    };
    return { position: turn(state.position), velocity: turn(state.velocity) };
  };

  it.each([
    {},
    { xml: true },
    { REF_FRAME: 'ITRF2014', convert: temeToEarthFixed },
    { REF_FRAME: 'EME2000', convert: inertial(true) },
    { REF_FRAME: 'TOD', convert: inertial(false) },
    { TIME_SYSTEM: 'TAI', aheadMs: 37_000 },
    { TIME_SYSTEM: 'GPS', aheadMs: 18_000 },
  ])('follows the orbit with %j', (options) => {
    const target = targetFrom(oem(options));
    for (const utcMs of [0, 20_000, 930_500, 1_790_000].map((ms) => EPOCH_MS + ms)) {
      const [look, wanted] = [target.lookAt(utcMs), truth.lookAt(utcMs)];
      expect(separationDeg(look, wanted)).toBeLessThan(0.0001);
      expect(look.rangeRateKmS).toBeCloseTo(wanted.rangeRateKmS, 3);
    }
    expect(target.motion).toBe('orbit');
  });

  it('does not extrapolate', () => {
    const target = targetFrom(oem({ USEABLE_STOP_TIME: '2026-12-21T00:20:00' }));
    expect([target.lookAt(EPOCH_MS - 1), target.lookAt(EPOCH_MS + 1_200_001)]).toEqual([
      null,
      null,
    ]);
    expect(target.whyUnknown(0)).toContain('to 2026-12-21T00:20:00');
    expect(target.elementsAt(EPOCH_MS + 1_200_001).health).toBe('stale');
  });

  it.each([
    [{ CENTER_NAME: 'MARS' }, /file:2: .*"MARS"/],
    [{ REF_FRAME: 'RTN' }, /"RTN"/],
    [{ TIME_SYSTEM: 'MET' }, /"MET"/],
    [{ convert: (s) => ({ ...s, position: { x: 7e6, y: 0, z: 0 } }) }, /file:8: .*km/],
  ])('refuses %j', (options, message) => expect(() => read(oem(options))).toThrow(message));
});

describe('a table', () => {
  const passes = findPasses(truth, EPOCH_MS, EPOCH_MS + DAY_MS, 5).slice(1, 4);
  const rows = passes.flatMap((p) => tableRows(Math.ceil(p.aosUtcMs), p.losUtcMs));
  const lines = (format) => rows.map(format).join('\n');

  it.each([
    ['no header', lines((row) => row.slice(0, 3).join(' '))],
    [
      'a split time',
      `Date Time Az (deg) El (deg) Range\n${lines((row) => row.join(' ').replace('T', ' '))}`,
    ],
    ['other columns', `el,range_km,az,time\n${lines(([t, az, el, km]) => [el, km, az, t])}`],
    ['commas', `Pass list\nUTC;Az;El;Range\n${lines((row) => row.join(';').replaceAll('.', ','))}`],
  ])('with %s is followed, but not across its gaps', (_, text) => {
    const target = targetFrom(text);
    for (const [time] of rows.slice(0, -1)) {
      const utcMs = Date.parse(`${time}Z`) + 2500;
      const look = target.lookAt(utcMs);
      if (look) expect(separationDeg(look, truth.lookAt(utcMs))).toBeLessThan(0.005);
    }
    const found = findPasses(target, EPOCH_MS, EPOCH_MS + DAY_MS, 0);
    expect(found.map(({ aosUtcMs }) => Math.round((aosUtcMs - EPOCH_MS) / 1e4))).toEqual(
      passes.map(({ aosUtcMs }) => Math.round((aosUtcMs - EPOCH_MS) / 1e4)),
    );
  });

  it('goes the short way through north', () => {
    const look = targetFrom('2026-12-21 00:00,358,10\n2026-12-21 00:01,4,10').lookAt(
      EPOCH_MS + 3e4,
    );
    expect(look.azDeg).toBeCloseTo(1, 6);
  });

  it.each([
    ['2026-12-21T00:00:00,1,2\n2026-12-21T00:00:00,1,2', /file:2: .*not later/],
    ['2026-12-21T00:00:00,1,2\n2026-12-21T00:01:00,1,200', /file:2: the elevation is 200/],
    ['01/02/2026 00:00,1,2\n01/02/2026 00:01,1,2', /file:1: the time is/],
    ['2026-12-21T00:00:00,49,52,2\n2026-12-21T00:01:00,1,2', /file:1: the row has 4 cells/],
    ['time,az,el\n2026-12-21T00:00:00,49,52,2\n2026-12-21T00:01:00,1,2', /file:2: .*4 cells/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('an Intelsat set', () => {
  it('reads as typed and as sent', () => {
    const { name, data } = read(INTELSAT_TYPED).select();
    expect(read(INTELSAT_NOTICE).select()).toEqual({ sat: null, name, data });
    expect([name, data.epochUtcMs]).toEqual(['Test 58W', EPOCH_MS]);
    const { longitudeDeg, latitudeDeg, radiusKm } = placeAfter(data, 0);
    expect(longitudeDeg).toBeCloseTo(302.0355, 4);
    expect(latitudeDeg).toBeCloseTo(0.0378, 4);
    expect(radiusKm).toBeCloseTo(42172.456, 2);
  });

  it('traces the figure of eight of an inclined orbit', () => {
    const zero = Object.fromEntries(
      Object.keys(read(INTELSAT_TYPED).select().data).map((k) => [k, 0]),
    );
    const rad = Math.PI / 180;
    for (const days of [0, 0.1, 0.35, 0.8]) {
      const u = Math.atan2(3, 4) + 360.98564 * days * rad;
      const place = placeAfter({ ...zero, LATC: 3, LATS: 4 }, days);
      const lag = Math.atan(Math.cos(5 * rad) * Math.tan(u)) - Math.atan(Math.tan(u));
      expect(place.longitudeDeg).toBeCloseTo(lag / rad, 2);
    }
  });

  it('catches typing errors', () => {
    expect(() => read(INTELSAT_TYPED.replace('-0.0096', '0.0096'))).toThrow('typing error');
    expect(() => read(INTELSAT_TYPED.replace('LATS = -0.0011', ''))).toThrow('LATS is missing');
    expect(() => read(INTELSAT_TYPED.replace(/LON170.*/, ''))).toThrow('170 hours is missing');
  });
});

it('gives a refusal or finite numbers for any damaged file', () => {
  const random = new Random(3);
  const place = (text) => Math.floor(random.next() * text.length);
  const samples = [
    ...[tleOf(1, 'A'), oem(), oem({ xml: true }), INTELSAT_TYPED, INTELSAT_NOTICE],
    ...Object.values(OMM).map((write) => write([ommRecord()])),
    `time,az,el,range_km\n${tableRows(EPOCH_MS, EPOCH_MS + 30_000).join('\n')}`,
  ];
  const junk = ['', '\n', ' ', '"', '<', '{', '}', ',', '-', '0', '9e99', 'NaN', '&x;', '='];
  for (let round = 0; round < 2000; round++) {
    let text = samples[round % samples.length];
    for (let edit = 0; edit < 1 + (round % 3); edit++) {
      const at = place(text);
      text = text.slice(0, at) + junk[place(junk)] + text.slice(at + place('1234'));
    }
    let objects = [];
    try {
      objects = read(text).objects();
    } catch (error) {
      expect(error, text).toBeInstanceOf(BoresightError);
    }
    for (const { data } of objects) {
      const look = orbitTarget('x', SITE, data).lookAt(data.epochUtcMs + 1000) ?? {};
      expect(
        Object.values(look).every((n) => n === null || Number.isFinite(n)),
        text,
      ).toBe(true);
    }
  }
});
