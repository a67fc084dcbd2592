// NMEA 0183 sentences, each taken by itself.
import { parseDecimal } from '../../src/core/text.js';
import type { AttitudeMessage } from './attitude.js';
import type { Fix } from './fix.js';

/** What a sentence says of the others on its line: true where they are not to be believed. */
export interface Faults {
  readonly position?: boolean;
  readonly heading?: boolean;
  readonly tilt?: boolean;
}

export interface Sentence {
  readonly fix?: Fix;
  readonly attitude?: AttitudeMessage;
  readonly faults?: Faults;
}

const SENTENCE = /\$([A-Z]{5},[^$*]*|PSXN,[^$*]*)\*([\da-fA-F]{2})$/;
/** A sensor that states a larger standard deviation has not settled. */
const WORST_TILT_SIGMA_DEG = 1;
const WORST_HEADING_SIGMA_DEG = 3;

function angleOf(text = '', hemisphere = '', letters: string): number {
  const [, degrees, minutes] = /^(\d{2,3})([0-5]\d(?:\.\d+)?)$/.exec(text) ?? [];
  const sign = hemisphere === letters[0] ? 1 : hemisphere === letters[1] ? -1 : NaN;
  return sign * (Number(degrees) + Number(minutes) / 60);
}

function positionOf([lat, northSouth, lon, eastWest]: string[]): Omit<Fix, 'valid'> {
  return {
    latitudeDeg: angleOf(lat, northSouth, 'NS'),
    longitudeDeg: angleOf(lon, eastWest, 'EW'),
  };
}

/** `undefined` for an empty field, and NaN for one that is no number. */
const numberIn = (field = ''): number | undefined =>
  field === '' ? undefined : (parseDecimal(field) ?? NaN);

const unless = (isBad: boolean, deg: number | undefined): number | undefined =>
  isBad && deg !== undefined ? NaN : deg;

function gga(fields: string[]): Sentence {
  const aboveSeaM = parseDecimal(fields[9] ?? '') ?? NaN;
  const altitudeM = aboveSeaM + (parseDecimal(fields[11] ?? '') ?? 0);
  // Qualities 6 to 8 are estimated, typed in or simulated.
  const valid = /^[1-5]$/.test(fields[6] ?? '');
  return { fix: { valid, ...positionOf(fields.slice(2)), altitudeM } };
}

function rmc(fields: string[]): Sentence {
  const stamp = `${fields[9]} ${fields[1]}`;
  const pattern = /^(\d\d)(\d\d)(\d\d) (\d\d)(\d\d)(\d\d(?:\.\d+)?)$/;
  const utcMs = pattern.test(stamp)
    ? Date.parse(stamp.replace(pattern, '20$3-$2-$1T$4:$5:$6Z'))
    : NaN;
  const valid = fields[2] === 'A' && !/^[EMNS]$/.test(fields[12] ?? '');
  return { fix: { valid, ...positionOf(fields.slice(3)), utcMs } };
}

function hdt([, heading, reference]: string[]): Sentence {
  const headingDeg = unless(reference !== 'T', numberIn(heading)) ?? NaN;
  return { attitude: { source: 'HDT', rank: 2, headingDeg } };
}

function ths([, heading, mode]: string[]): Sentence {
  // The other modes are estimated, typed in, simulated or invalid.
  const isBad = mode !== 'A' && mode !== 'D';
  const headingDeg = unless(isBad, numberIn(heading)) ?? NaN;
  return { attitude: { source: 'THS', rank: 3, headingDeg }, faults: { heading: isBad } };
}

/** It ranks last, as a sensor with no compass may fill its heading with zeros. */
function prdid([, pitch, roll, heading]: string[]): Sentence {
  return {
    attitude: {
      source: 'PRDID',
      rank: 1,
      headingDeg: numberIn(heading),
      pitchDeg: numberIn(pitch),
      rollDeg: numberIn(roll),
    },
  };
}

function pashr(fields: string[]): Sentence | undefined {
  const [, time = '', heading, reference, roll, pitch] = fields;
  // With a word in place of the time it is one of Ashtech's other messages.
  if (!/^[\d.]*$/.test(time)) return undefined;
  const exceeds = (at: number, sigmaDeg: number): boolean => (numberIn(fields[at]) ?? 0) > sigmaDeg;
  const hasFailed = numberIn(fields[11]) === 0;
  const badTilt = hasFailed || exceeds(7, WORST_TILT_SIGMA_DEG) || exceeds(8, WORST_TILT_SIGMA_DEG);
  const badHeading = hasFailed || reference !== 'T' || exceeds(9, WORST_HEADING_SIGMA_DEG);
  return {
    attitude: {
      source: 'PASHR',
      rank: 4,
      headingDeg: unless(badHeading, numberIn(heading)),
      pitchDeg: unless(badTilt, numberIn(pitch)),
      rollDeg: unless(badTilt, numberIn(roll)),
    },
  };
}

function psxn([, kind, ...fields]: string[]): Sentence | undefined {
  if (kind === '20') {
    // 1 is reduced performance, which healthy units report for days on end.
    const isBad = (at: number): boolean => fields[at] !== '0' && fields[at] !== '1';
    return { faults: { position: isBad(0), heading: isBad(2), tilt: isBad(3) } };
  }
  if (kind !== '23') return undefined;
  const [rollDeg, pitchDeg, headingDeg] = fields.map((field) => numberIn(field));
  return { attitude: { source: 'PSXN', rank: 5, headingDeg, pitchDeg, rollDeg } };
}

const READERS = new Map<string, (fields: string[]) => Sentence | undefined>([
  ['GGA', gga],
  ['RMC', rmc],
  ['HDT', hdt],
  ['THS', ths],
  ['PRDID', prdid],
  ['PASHR', pashr],
  ['PSXN', psxn],
]);

/** `undefined` for a sentence that is of no use here, or has a wrong checksum. */
export function parseSentence(line: string): Sentence | undefined {
  const [, body, checksum = ''] = SENTENCE.exec(line.trimEnd()) ?? [];
  if (body === undefined) return undefined;
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  if (sum !== parseInt(checksum, 16)) return undefined;
  const fields = body.split(',');
  const [address = ''] = fields;
  // A maker's own sentence starts with P; any other with two letters that name the talker.
  return READERS.get(address.startsWith('P') ? address : address.slice(2))?.(fields);
}
