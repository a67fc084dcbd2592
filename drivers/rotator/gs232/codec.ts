import { ascii, decimal, garbled, type Position } from '../common.js';

export const ASK_BOTH = ascii('C2\r');
export const STOP = ascii('S\r');

const digits = (deg: number): string => String(Math.round(deg) + 0).padStart(3, '0');

/** The protocol has no sign, so a negative azimuth goes as its bearing. */
export function encodeMove({ azDeg, elDeg }: Position): Buffer {
  const azimuth = digits(Math.round(azDeg) < 0 ? azDeg + 360 : azDeg);
  return ascii(elDeg === undefined ? `M${azimuth}\r` : `W${azimuth} ${digits(elDeg)}\r`);
}

// Fields have a fixed width, which is all that tells a whole number from a cut one. K3NG firmware
// puts its padding before a minus sign: `EL=00-5`, or `-000-5` in the A format.
const DECIMALS = String.raw`(?:[.,]\d{1,4})?`;
const FIELD_A = String.raw`([+-](?:0\d{3}|0{1,3}-\d{1,2})${DECIMALS})`;
const FIELD_B = String.raw`( *(?:[+-]?\d{3}|0*-\d\d|0+-\d)${DECIMALS}| *[+-]?\d{1,2}[.,]\d{1,4}| \d\d|  \d)`;
const FORMAT_A = new RegExp(String.raw`^[ ?>]*${FIELD_A} *${FIELD_A}? *$`);
const FORMAT_B = new RegExp(String.raw`AZ *=${FIELD_B} *(?:EL *=${FIELD_B})? *$`);
/** Some home-made controllers write four digits, of which the first is always 0. */
const WIDE_AZIMUTH = /AZ=0(\d{3}) *EL=0?(\d{3}) *$/;
const MEANT_AS_POSITION = /AZ|EL|\+0/;

function angle(field: string): number {
  const minus = field.lastIndexOf('-');
  return decimal(minus < 0 ? field : field.slice(minus)) + 0;
}

/**
 * The answer to a position query, in either format, whichever model was named. Acknowledgements,
 * `?>` and other chatter are skipped. Elevation is left out where the line has none.
 */
export function parsePosition(received: Buffer): Position | undefined {
  const lines = received.toString('latin1').split(/[\r\n]/);
  lines.pop();
  let spoilt = false;
  for (const line of lines) {
    const match = FORMAT_B.exec(line) ?? WIDE_AZIMUTH.exec(line) ?? FORMAT_A.exec(line);
    if (match === null) {
      spoilt ||= MEANT_AS_POSITION.test(line);
      continue;
    }
    const azDeg = angle(match[1] as string);
    return match[2] === undefined ? { azDeg } : { azDeg, elDeg: angle(match[2]) };
  }
  if (spoilt) throw garbled();
  return undefined;
}
