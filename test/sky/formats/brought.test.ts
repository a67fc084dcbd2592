// Files and names as people bring them.
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../../src/core/angles.js';
import { decodeText } from '../../../src/core/text.js';
import { Catalogue } from '../../../src/sky/catalogue.js';
import { temeToEarthFixed } from '../../../src/sky/earth.js';
import { Sgp4Orbit } from '../../../src/sky/mean-elements.js';
import { parseSiteText } from '../../../src/sky/site.js';
import { DAY_MS } from '../../../src/sky/time.js';
import { EPOCH_MS, LEO, targetFrom, tleOf } from '../orbits.js';
import { OMM, ommRecord } from './samples.js';

const read = (text) => new Catalogue(decodeText(Buffer.from(text), 'file'), 'file');
const truth = targetFrom(tleOf(1));
const NOON_MS = Date.UTC(2027, 0, 20, 12);

describe('element sets', () => {
  it('uses the set whose epoch is nearest, in any order', () => {
    const sets = [15, 0, -9, 3].map((days) =>
      tleOf(1, `SEGMENT ${days}`, { epochUtcMs: EPOCH_MS + days * DAY_MS }),
    );
    const all = targetFrom(sets.join(''));
    for (const [index, days] of [20, 1.4, -30, 1.6].entries()) {
      const utcMs = EPOCH_MS + days * DAY_MS;
      expect(all.lookAt(utcMs)).toEqual(targetFrom(sets[index]).lookAt(utcMs));
      expect(all.elementsAt(utcMs)).toEqual(targetFrom(sets[index]).elementsAt(utcMs));
    }
  });

  it('reads a TLE with no checksums, and warns', () => {
    const bare = tleOf(1, 'A').replace(/^([12] .*).$/gm, '$1');
    expect(read(bare).select().data).toEqual(read(tleOf(1)).select().data);
    expect(read(bare).warnings()).toEqual([expect.stringMatching(/A \(1\).*no checksums/)]);
    expect(() => read(bare.replace('200.0000', '20.0000'))).toThrow('characters');
    expect(() => read(tleOf(1).replace(/.\n$/, ''))).toThrow('68 characters');
  });

  const [one, two] = tleOf(7).trim().split('\n');
  it.each([
    [[{ tle0: '0 LEO', tle1: one, tle2: two, updated: '2027-07-18T00:00:00+0000' }]],
    [{ member: [{ name: 'LEO', line2: two, line1: one }] }],
  ])('reads lines in JSON: %j', (json) => {
    const entry = read(JSON.stringify(json, null, 1)).select();
    expect(entry).toEqual({ ...read(tleOf(7)).select(), name: 'LEO' });
  });

  it.each([
    ['12/21/2026 0:00:00', 0],
    ['21/12/2026 00:00:00', 0],
    ['21.12.2026 00:00:00', 0],
    ['12/21/26 12:00:00 AM', 0],
    ['21-Dec-2026 00:00:00', 0],
    ['46377.000000', 0],
    ['12/21/2026 0:00', 1],
  ])("reads an OMM with a spreadsheet's epoch %s", (EPOCH, warnings) => {
    const catalogue = read(OMM.csv([ommRecord({ EPOCH })]));
    expect(catalogue.select().data.epochUtcMs).toBe(EPOCH_MS);
    expect(catalogue.warnings()).toHaveLength(warnings);
  });

  it('tells the day from the month only by another row', () => {
    const unsure = ommRecord({ EPOCH: '1/2/2027 0:00:00', NORAD_CAT_ID: 1 });
    expect(() => read(OMM.csv([unsure]))).toThrow('which is the day');
    const both = read(OMM.csv([unsure, ommRecord({ EPOCH: '30/1/2027 0:00:00' })]));
    expect(both.select(1).data.epochUtcMs).toBe(Date.UTC(2027, 1, 1));
  });

  it('finds a name however its number is spelt', () => {
    const names = ['AO-07', 'AO-73', 'OSCAR 27 (AO-27)', 'ISS (ZARYA)', 'ISS DEB', 'TÜRKSAT 4A'];
    const catalogue = read(names.map((name, index) => tleOf(index + 1, name)).join(''));
    const typed = ['AO-7', 'ao7', 'ao 073', 'AO27', 'iss', 'turksat-4a'];
    expect(typed.map((name) => catalogue.select(name).sat)).toEqual([1, 1, 2, 3, 4, 6]);
  });
});

describe('a table', () => {
  const table = (header, row) =>
    [header, ...[0, 1, 2].map((step) => row(step, 120 + step, 10 + step))].join('\n');

  it.each([
    [
      'an offset',
      table('Time (UTC+1),Azimuth,Elevation,x', (m, ...at) => `2027-01-20 13:0${m}:00,${at},5`),
    ],
    ['half hours', table('time GMT-03:30;az;el', (m, az, el) => `20.01.2027 08:3${m};${az};${el}`)],
    ['GPS time', table('GPS time,az,el', (m, ...at) => `2027-01-20 12:0${m}:18,${at}`)],
    [
      'local time that names its zone',
      table('local time,az,el', (m, ...at) => `2027-01-20T14:0${m}:00+02:00,${at}`),
    ],
    ['Unix seconds', table('timestamp,az,el', (m, ...at) => `${NOON_MS / 1000 + 60 * m},${at}`)],
    ['Unix milliseconds', table('', (m, az, el) => `${NOON_MS + 60_000 * m} ${az} ${el}`)],
    ['MJD', table('MJD,az,el', (m, ...at) => `${(61_425.5 + m / 1440).toFixed(10)},${at}`)],
    [
      'an empty range',
      table('time,az,el,range_km', (m, ...at) => `2027-01-20T12:0${m}:00Z,${at},`),
    ],
    [
      'rates first',
      table('time,elapsed,az_rate,az,el', (m, ...at) => `2027-01-20T12:0${m}:00Z,1,2,${at}`),
    ],
    [
      'a commented header',
      table('# time el az', (m, az, el) => `2027-01-20T12:0${m}:00Z ${el} ${az}`),
    ],
    [
      "STK's CSV",
      table(
        '"Time (UTCG)","Azimuth (deg)","Elevation (deg)","Range (km)"',
        (m, ...at) => `20 Jan 2027 12:0${m}:00.000,${at},1850.5`,
      ),
    ],
    [
      "STK's report",
      table(
        '3 Jan 2027 09:15:02\nTime (UTCG)    Azimuth (deg)    Elevation (deg)\n---  ---  ---',
        (m, az, el) => `20 Jan 2027 12:0${m}:00.000    ${az}    ${el}`,
      ),
    ],
    [
      "Horizons' CSV",
      `${table(' Date__(UT)__HR:MN, , ,Azi_(a-app), Elev_(a-app),\n***\n$$SOE', (m, az, el) => ` 2027-Jan-20 12:0${m},*, , ${az}, ${el},`)}\n$$EOE\nNotes`,
    ],
    [
      "Horizons' text",
      `${table(' Date__(UT)__HR:MN     R.A._(ICRF)_DEC  Azi____(a-app)___Elev  APmag\n$$SOE', (m, az, el) => ` 2027-Jan-20 12:0${m} *m  23 10 05 -04 11  ${az}.000000  ${el}.000000  -1.25`)}\n$$EOE`,
    ],
  ])('is read with %s', (_, text) => {
    const look = targetFrom(text).lookAt(NOON_MS + 60_000);
    expect(separationDeg(look, { azDeg: 121, elDeg: 11 })).toBeLessThan(1e-5);
  });

  it.each([
    ['time,ra,dec', 'right ascension'],
    ['time,lat,lon', 'latitude'],
    ['time,az,el\nsoon,119,9', 'file:2: the time'],
    ['when,first,second', 'not known'],
    ['Time (CET),az,el', 'Time (CET)'],
    ['Local time,az,el', 'Local time'],
    ['All times are UTC+2\ntime,az,el', 'UTC+2'],
    ['time,az (mrad),el (mrad)', 'degrees'],
    ['time,az,el\nUTC,rad,rad', 'degrees'],
  ])('is refused under %j', (header, cause) => {
    const text = table(header, (m, ...at) => `2027-01-20 12:0${m}:00,${at}`);
    expect(() => read(text)).toThrow(cause);
  });
});

describe('an ephemeris', () => {
  const orbit = new Sgp4Orbit(LEO);
  const states = Array.from({ length: 21 }, (_, step) => {
    const utcMs = EPOCH_MS + step * 120_000;
    const teme = orbit.stateAt(utcMs);
    return { timeS: step * 120, utcMs, teme, fixed: temeToEarthFixed(teme, utcMs) };
  });
  const xyz = ({ x, y, z }, scale) => [x, y, z].map((v) => (v * scale).toFixed(6).padStart(14));
  const sp3 = (rows) =>
    [
      '#cP2026 12 21  0  0 18.00000000      21 ORBIT IGS14 HLM  IGS',
      '## 2450  86418.00000000   120.00000000 61395 0.0000000000000',
      '%c L  cc GPS ccc cccc',
      ...rows.flatMap(({ timeS, fixed }) => [
        `*  2026 12 21  0 ${timeS / 60} 18.00000000`,
        `PL01${xyz(fixed.position, 1).join('')} 999999.999999`,
      ]),
      'EOF',
    ].join('\n');
  const cpf = [
    'H1 CPF 2 ABC 2026 12 20 12 354 1 testsat NONE',
    'H2 2600101 1 77 2026 12 21 0 0 0 2026 12 21 0 40 0 120 1 1 0 0 0 1',
    ...states.map(
      ({ timeS, fixed }) => `10 0 61395 ${timeS} 0 ${xyz(fixed.position, 1000).join(' ')}`,
    ),
    '99',
  ].join('\n');
  const stk = [
    'stk.v.12.0\nBEGIN Ephemeris\nScenarioEpoch\t21 Dec 2026 00:00:00.000000',
    'CoordinateSystem TEMEOfDate\nEphemerisTimePosVel',
    ...states.map(({ timeS, teme }) =>
      [timeS, ...xyz(teme.position, 1000), ...xyz(teme.velocity, 1000)].join(' '),
    ),
    'END Ephemeris',
  ].join('\n');

  it.each(Object.entries({ sp3: sp3(states), cpf, stk }))('follows the orbit as %s', (_, text) => {
    for (const utcMs of [0, 50_000, 930_500, 2_350_000].map((ms) => EPOCH_MS + ms)) {
      const look = targetFrom(text).lookAt(utcMs);
      expect(separationDeg(look, truth.lookAt(utcMs))).toBeLessThan(0.0001);
      expect(look.rangeRateKmS).toBeCloseTo(truth.lookAt(utcMs).rangeRateKmS, 3);
    }
  });

  it('bridges no long gap, and makes no orbit of two positions', () => {
    const target = targetFrom(sp3([...states.slice(0, 10), ...states.slice(19)]));
    expect([1_500_000, 2_340_000].map((ms) => target.lookAt(EPOCH_MS + ms))).toEqual([null, null]);
    expect(target.lookAt(EPOCH_MS + 2_400_000).rangeRateKmS).toBeNull();
  });

  it('names what it does not take of STK', () => {
    expect(() => read(stk.replace('TimePosVel', 'LLATimePos'))).toThrow('EphemerisLLATimePos');
    expect(() => read(stk.replace('Coord', 'CentralBody Mars\nCoord'))).toThrow('Mars');
  });
});

it.each([
  ['CCSDS_OPM_VERS = 2.0\nEPOCH = 2027-01-20T12:00:00\nX = 7000', 'OPM'],
  ['CCSDS_AEM_VERS = 1.0\nMETA_START\nMETA_STOP\n2027-01-20T12:00:00 0 0 0 1', 'AEM'],
  ['     3.04           N: GNSS NAV DATA    M: MIXED            RINEX VERSION / TYPE', 'RINEX'],
  ['******** Week 401 almanac for PRN-01 ********', 'YUMA'],
  ['<!DOCTYPE html><p>Made 2027-01-20 12:00</p>', 'web page'],
  [' Date__(UT)__HR:MN, R.A._(ICRF), DEC_(ICRF),\n$$SOE\n 2027-Jan-20 12:00, 1, 2,', 'Horizons'],
  [gzipSync(tleOf(1)), 'gzip'],
])('names a format that it does not read: %#', (text, name) => {
  expect(() => read(text)).toThrow(name);
});

it('takes a site with no altitude, or as a locator', () => {
  expect(parseSiteText('48,73;21,25')).toEqual({
    latitudeDeg: 48.73,
    longitudeDeg: 21.25,
    altitudeM: 0,
  });
  expect(parseSiteText('fn31')).toEqual({
    latitudeDeg: 41.5,
    longitudeDeg: expect.closeTo(-73, 9),
    altitudeM: 0,
  });
  expect(parseSiteText('JN58td,520')).toEqual({
    latitudeDeg: expect.closeTo(48.14583, 5),
    longitudeDeg: expect.closeTo(11.625, 9),
    altitudeM: 520,
  });
  for (const text of ['48.73', 'ZZ99', '48,73,21,25'])
    expect(() => parseSiteText(text)).toThrow('Give');
});
