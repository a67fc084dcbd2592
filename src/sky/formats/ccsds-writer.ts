import { type Direction, wrap360 } from '../../core/angles.js';
import { isoTime } from '../../core/clock.js';
import type { State } from '../earth.js';

/** What every message begins with. */
export interface Heading {
  readonly createdUtcMs: number;
  readonly originator: string;
  readonly objectName: string;
  readonly comments: readonly string[];
}

/** The messages allow printable ASCII only, in lines of up to 254 characters. */
const plain = (text: string): string => text.replace(/[^ -~]/g, '?').slice(0, 220);
const epoch = (utcMs: number): string => isoTime(Math.round(utcMs)).replace('Z', '');

function headerLines(kind: 'OEM' | 'TDM', heading: Heading): string[] {
  return [
    `CCSDS_${kind}_VERS = 2.0`,
    ...heading.comments.map((comment) => `COMMENT ${plain(comment)}`),
    `CREATION_DATE = ${epoch(heading.createdUtcMs)}`,
    `ORIGINATOR = ${plain(heading.originator)}`,
    '',
  ];
}

function spanLines(rows: readonly { readonly utcMs: number }[]): string[] {
  return [
    'TIME_SYSTEM = UTC',
    `START_TIME = ${epoch(rows[0]?.utcMs ?? 0)}`,
    `STOP_TIME = ${epoch(rows.at(-1)?.utcMs ?? 0)}`,
  ];
}

/** One line of an OEM's data, from an Earth-fixed state. */
export interface OemRow {
  readonly utcMs: number;
  readonly line: string;
}

export function oemRow(utcMs: number, { position, velocity }: State): OemRow {
  const km = [position.x, position.y, position.z].map((value) => value.toFixed(4));
  const kmS = [velocity.x, velocity.y, velocity.z].map((value) => value.toFixed(8));
  return { utcMs, line: [epoch(utcMs), ...km, ...kmS].join(' ') };
}

/** An Orbit Ephemeris Message (CCSDS 502.0-B-2), as text. */
export function formatOem(heading: Heading, rows: readonly OemRow[]): string {
  return [
    ...headerLines('OEM', heading),
    'META_START',
    `OBJECT_NAME = ${plain(heading.objectName)}`,
    'OBJECT_ID = UNKNOWN',
    'CENTER_NAME = EARTH',
    'REF_FRAME = ITRF2000',
    ...spanLines(rows),
    'INTERPOLATION = HERMITE',
    'INTERPOLATION_DEGREE = 7',
    'META_STOP',
    '',
    ...rows.map(({ line }) => line),
    '',
  ].join('\n');
}

/** A Tracking Data Message (CCSDS 503.0-B-2) of the angles at which an antenna heard an object. */
export function formatTdm(
  heading: Heading,
  antennaName: string,
  angles: readonly (Direction & { readonly utcMs: number })[],
): string {
  return [
    ...headerLines('TDM', heading),
    'META_START',
    ...spanLines(angles),
    `PARTICIPANT_1 = ${plain(antennaName)}`,
    `PARTICIPANT_2 = ${plain(heading.objectName)}`,
    'MODE = SEQUENTIAL',
    'PATH = 2,1',
    'TIMETAG_REF = RECEIVE',
    'ANGLE_TYPE = AZEL',
    'DATA_QUALITY = RAW',
    'META_STOP',
    '',
    'DATA_START',
    ...angles.flatMap(({ utcMs, azDeg, elDeg }) => {
      const time = epoch(utcMs);
      // Rounding first keeps an azimuth just short of north from being written as 360.
      const bearingDeg = wrap360(Math.round(azDeg * 1e5) / 1e5);
      return [
        `ANGLE_1 = ${time} ${bearingDeg.toFixed(5)}`,
        `ANGLE_2 = ${time} ${elDeg.toFixed(5)}`,
      ];
    }),
    'DATA_STOP',
    '',
  ].join('\n');
}
