import { parseDecimal } from '../../src/core/text.js';
import { defineDriver } from '../driver.js';
import { watchLines } from '../transport/lines.js';
import { type Fix, GNSS_OFFLINE_AFTER_MS, GNSS_POINTS, readingsOf } from './fix.js';

const SENTENCE = /\$([A-Z]{2}(GGA|RMC),[^$*]*)\*([\da-fA-F]{2})$/;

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

/** A GGA or RMC sentence of any talker; `undefined` for another, or for a wrong checksum. */
export function parseNmea(line: string): Fix | undefined {
  const [, body, kind, checksum = ''] = SENTENCE.exec(line.trimEnd()) ?? [];
  if (body === undefined) return undefined;
  const sum = Buffer.from(body, 'latin1').reduce((a, b) => a ^ b, 0);
  if (sum !== parseInt(checksum, 16)) return undefined;
  const fields = body.split(',');
  if (kind === 'GGA') {
    const aboveSeaM = parseDecimal(fields[9] ?? '') ?? NaN;
    const altitudeM = aboveSeaM + (parseDecimal(fields[11] ?? '') ?? 0);
    // Qualities 6 to 8 are estimated, typed in or simulated.
    return { valid: /^[1-5]$/.test(fields[6] ?? ''), ...positionOf(fields.slice(2)), altitudeM };
  }
  const stamp = `${fields[9]} ${fields[1]}`;
  const pattern = /^(\d\d)(\d\d)(\d\d) (\d\d)(\d\d)(\d\d(?:\.\d+)?)$/;
  const utcMs = pattern.test(stamp)
    ? Date.parse(stamp.replace(pattern, '20$3-$2-$1T$4:$5:$6Z'))
    : NaN;
  const valid = fields[2] === 'A' && !/^[EMNS]$/.test(fields[12] ?? '');
  return { valid, ...positionOf(fields.slice(3)), utcMs };
}

export const nmea = defineDriver({
  name: 'nmea',
  summary: 'A GNSS receiver that sends NMEA 0183 GGA and RMC sentences',
  checkedAgainst: 'our emulator, which gpsd reads alike',
  line: { baud: 4800 },
  options: {},
  create(context) {
    const onLine = (line: string): void => {
      const fix = parseNmea(line);
      if (fix) context.report(readingsOf(fix, context.clock.utcMs()));
    };
    return {
      points: GNSS_POINTS,
      offlineAfterMs: GNSS_OFFLINE_AFTER_MS,
      close: watchLines(context, onLine, { head: /^\$/ }),
    };
  },
});
