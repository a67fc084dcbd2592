import type { AttitudeSentence, SensedAttitude, Solution } from './sensor.js';

const GEOID_M = 40;

function sentence(...fields: (string | number)[]): string {
  const body = fields.join(',');
  let sum = 0;
  for (const character of body) sum ^= character.charCodeAt(0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

export const withBadChecksums = (text: string): string =>
  text.replace(/\*(.)/g, (_, digit) => (digit === '0' ? '*1' : '*0'));

function degreesAndMinutes(deg: number, width: number, letters: string): string {
  const units = Math.round(Math.abs(deg) * 600_000);
  const packed = Math.floor(units / 600_000) * 100 + (units % 600_000) / 10_000;
  return `${packed.toFixed(4).padStart(width + 7, '0')},${letters.charAt(deg < 0 ? 1 : 0)}`;
}

const timeOfDay = (time: string): string => time.slice(11, 22).replaceAll(':', '');

export function positionSentences(solution: Solution): string {
  const { fix, time, latitudeDeg, longitudeDeg, altitudeM } = solution;
  const hhmmss = timeOfDay(time);
  const ddmmyy = time.slice(2, 10).split('-').reverse().join('');
  const place = fix
    ? `${degreesAndMinutes(latitudeDeg, 2, 'NS')},${degreesAndMinutes(longitudeDeg, 3, 'EW')}`
    : ',,,';
  const height = fix ? `${(altitudeM - GEOID_M).toFixed(1)},M,${GEOID_M.toFixed(1)},M` : ',,,';
  return (
    sentence('GPRMC', hhmmss, fix ? 'A' : 'V', place, '0.0,0.0', ddmmyy, ',', fix ? 'A' : 'N') +
    sentence('GPGGA', hhmmss, place, Number(fix), '08,0.9', height, ',')
  );
}

/** A sentence with no status has only empty fields to say that its figures are bad. */
export function attitudeSentence(kind: AttitudeSentence, sensed: SensedAttitude): string {
  const { valid, headingDeg } = sensed;
  const roll = sensed.rollDeg.toFixed(2);
  const pitch = sensed.pitchDeg.toFixed(2);
  const heading =
    headingDeg === null ? '' : ((Math.round(headingDeg * 100) % 36_000) / 100).toFixed(2);
  const knowsHeading = valid && headingDeg !== null;
  switch (kind) {
    case 'psxn':
      return (
        sentence('PSXN,20,1,0', knowsHeading ? 0 : 2, valid ? 0 : 2) +
        sentence('PSXN,23', roll, pitch, heading, '0.00')
      );
    case 'pashr': {
      const status = `0.020,0.020,0.050,${valid ? '2,1' : '0,0'}`;
      return sentence('PASHR', timeOfDay(sensed.time), heading, 'T', roll, pitch, '0.00', status);
    }
    case 'prdid':
      return valid ? sentence('PRDID', pitch, roll, heading) : sentence('PRDID,,,');
    case 'hdt':
      return sentence('HEHDT', valid ? heading : '', 'T');
    case 'ths':
      return sentence('HETHS', heading, knowsHeading ? 'A' : 'V');
  }
}
