import { Sgp4Orbit } from '../../../src/sky/mean-elements.js';
import { EPOCH_MS, LEO, targetFrom, tleOf } from '../orbits.js';

export const iso = (utcMs) => new Date(utcMs).toISOString().slice(0, -1);

export const ommRecord = (changes = {}) => ({
  OBJECT_NAME: 'TEST SAT',
  EPOCH: '2026-12-21T00:00:00.000000',
  MEAN_MOTION: 15.5,
  ECCENTRICITY: 0.0006,
  INCLINATION: 51.64,
  RA_OF_ASC_NODE: 200,
  ARG_OF_PERICENTER: 80,
  MEAN_ANOMALY: 12,
  NORAD_CAT_ID: 123456789,
  BSTAR: 0.00025,
  ...changes,
});

const tags = (record) =>
  Object.entries(record)
    .map(([key, value]) => `<${key}>${value}</${key}>`)
    .join('');
const pairs = (record) =>
  Object.entries(record)
    .map(([key, value]) => `${key} = ${value}${key === 'INCLINATION' ? ' [deg]' : ''}\n`)
    .join('');

/** Each form of OMM, from a list of records. */
export const OMM = {
  json: (records) => `[\n${records.map((record) => JSON.stringify(record)).join(',\n')}\n]`,
  csv: (records) => [Object.keys(records[0]), ...records.map(Object.values)].join('\n'),
  xml: (records) => `<ndm>\n${records.map((r) => `<omm><a>${tags(r)}</a></omm>\n`).join('')}</ndm>`,
  kvn: (records) => records.map((r) => `CCSDS_OMM_VERS = 2.0\nCOMMENT a=b\n${pairs(r)}`).join(''),
};

/** Half an hour of LEO, with its TEME states changed by `convert`. */
export function oem({ convert = (state) => state, aheadMs = 0, xml = false, ...meta } = {}) {
  const orbit = new Sgp4Orbit(LEO);
  const rows = Array.from({ length: 31 }, (_, minute) => {
    const utcMs = EPOCH_MS + minute * 60_000;
    const { position: p, velocity: v } = convert(orbit.stateAt(utcMs), utcMs);
    const EPOCH = iso(utcMs + aheadMs);
    return { EPOCH, X: p.x, Y: p.y, Z: p.z, X_DOT: v.x, Y_DOT: v.y, Z_DOT: v.z };
  });
  const all = { OBJECT_NAME: 'TEST', CENTER_NAME: 'Earth', REF_FRAME: 'TEME', TIME_SYSTEM: 'UTC' };
  const metadata = { ...all, ...meta };
  if (xml) {
    const states = rows.map((row) => `<stateVector>${tags(row)}</stateVector>`).join('\n');
    return `<oem><segment><metadata>${tags(metadata)}</metadata>${states}</segment></oem>`;
  }
  const lines = rows.map((row) => Object.values(row).join(' ')).join('\n');
  return `CCSDS_OEM_VERS = 2.0\nMETA_START\n${pairs(metadata)}META_STOP\n${lines}\nCOVARIANCE_START\n1.0\nCOVARIANCE_STOP\n`;
}

/** Rows of time, azimuth, elevation and range of LEO, every 5 s. */
export function tableRows(fromUtcMs, toUtcMs) {
  const target = targetFrom(tleOf(1));
  return Array.from({ length: Math.floor((toUtcMs - fromUtcMs) / 5000) + 1 }, (_, step) => {
    const { azDeg, elDeg, rangeKm } = target.lookAt(fromUtcMs + step * 5000);
    return [iso(fromUtcMs + step * 5000), ...[azDeg, elDeg, rangeKm].map((n) => n.toFixed(5))];
  });
}

export const INTELSAT_TYPED = `NAME = Test 58W
EPOCH = 2026-12-21T00:00:00
LM0 302.0058, LM1 -0.0096, LM2 -0.000629
LONC = 0.0297
LONC1 = -0.0004
LONS: -0,0194
lons1 0.0007 deg/day
LATC,0.0378
LATC1 = -0.0018
LATS = -0.0011
LATS1 = 0.0015
LON170 = 301.9191
LAT170 = 0.0257
`;

export const INTELSAT_NOTICE = `SUBJECT: 11 PARAMETER EPHEMERIS FOR Test 58W / 302.00 DEG E
YEAR MONTH DAY HOUR MINUTE SECOND
2026 12 21 00 00 00

LM0 LM1 LM2
DEG.E DEG/DAY DEG/DAY/DAY
302.0058 -0.0096 -0.000629

LONC LONC1 LONS LONS1
(DEG. E) (DEG/DAY) (DEG. E) (DEG/DAY)
0.0297 -0.0004 -0.0194 0.0007

LATC LATC1 LATS LATS1
(DEG. N) (DEG/DAY) (DEG. N) (DEG/DAY)
0.0378 -0.0018 -0.0011 0.0015

THE PREDICTED SATELLITE LONGITUDE AND LATITUDE AT 170 HOURS AFTER
EPOCH ARE 58.0809 DEG. W AND 0.0257 DEG. N
`;
