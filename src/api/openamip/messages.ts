import { wrap180 } from '../../core/angles.js';
import type { Polarisation } from '../../equipment/polarisation.js';
import type { StationState } from '../state.js';

type Place = Readonly<Record<'latitudeDeg' | 'longitudeDeg' | 'altitudeM', number>>;
export type PlatformState = NonNullable<StationState['platform']>;

export interface Satellite {
  readonly longitudeDeg: number;
  /** How far an inclined orbit takes it north and south. */
  readonly maxLatitudeDeg: number;
  /** How far its polarisation is turned from the usual. */
  readonly skewDeg: number;
}

/** What a modem can say that is acted on. A `null` could not be read. */
export type ModemMessage =
  | { readonly type: 'satellite'; readonly satellite: Satellite | null }
  | { readonly type: 'polarisation'; readonly transmit: Polarisation | null }
  | { readonly type: 'lock'; readonly mayTransmit: boolean }
  | { readonly type: 'find' | 'transmit-test' | 'other-orbit' }
  | { readonly type: 'status-every' | 'position-every'; readonly periodS: number };

const LONGEST_PERIOD_S = 86_400;
const POLARISATIONS = new Map<string | undefined, Polarisation>([
  ['H', 'horizontal'],
  ['V', 'vertical'],
  ['L', 'left'],
  ['R', 'right'],
]);

function numberIn(text: string | undefined, min: number, max: number): number | null {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text ?? '') ? Number(text) : NaN;
  return value >= min && value <= max ? value : null;
}

function satelliteOf([longitude, latitude = '0', skew = '0']: string[]): Satellite | null {
  const longitudeDeg = numberIn(longitude, -360, 360);
  const latitudeDeg = numberIn(latitude, -90, 90);
  const skewDeg = numberIn(skew, -360, 360);
  if (longitudeDeg === null || latitudeDeg === null || skewDeg === null) return null;
  return { longitudeDeg: wrap180(longitudeDeg), maxLatitudeDeg: Math.abs(latitudeDeg), skewDeg };
}

/** `null` for a message that is to be ignored. Extra fields and comments are ignored too. */
export function parseModemLine(line: string): ModemMessage | null {
  const [code, ...fields] = line.replace(/#.*/s, '').trim().split(/\s+/);
  const [first, second] = fields;
  switch (code) {
    case 'S':
      return { type: 'satellite', satellite: satelliteOf(fields) };
    case 'P':
      return { type: 'polarisation', transmit: POLARISATIONS.get(second?.toUpperCase()) ?? null };
    case 'L':
      // Older modems send only the first field, which is their receiver's lock.
      return { type: 'lock', mayTransmit: second === undefined || second === '1' };
    case 'F':
      return { type: 'find' };
    case 'N':
      return { type: 'transmit-test' };
    case 'G':
      return { type: 'other-orbit' };
    case 'A':
    case 'W': {
      const periodS = numberIn(first ?? '0', 0, LONGEST_PERIOD_S);
      if (periodS === null) return null;
      return { type: code === 'A' ? 'status-every' : 'position-every', periodS };
    }
    default:
      return null;
  }
}

export const statusLine = (functional: boolean, mayTransmit: boolean): string =>
  `s ${Number(functional)} ${Number(mayTransmit)}\n`;

/** The answer to `G`: not functional, may not transmit, no searches, not safe for a test. */
export const OTHER_ORBIT_REFUSED = 'g 0 0 0 0\n';

const placeFields = ({ latitudeDeg, longitudeDeg }: Place): string =>
  `${latitudeDeg.toFixed(6)} ${wrap180(longitudeDeg).toFixed(6)}`;

/** Valid, latitude, longitude, and a GPS time of 0 for "not given". */
export const positionLine = (place: Place): string => `w 1 ${placeFields(place)} 0\n`;

/** On a platform there follow altitude, heading, speed in m/s, pitch, roll and yaw. */
export function movingPositionLine(place: Place, platform: PlatformState): string {
  const { latitudeDeg, headingDeg, courseDeg, speedMS, pitchDeg, rollDeg } = platform;
  const motion = [place.altitudeM, courseDeg ?? headingDeg, speedMS, pitchDeg, rollDeg, headingDeg];
  const fields = motion.map((value) => (value ?? 0).toFixed(1)).join(' ');
  return `w ${Number(latitudeDeg !== null)} ${placeFields(place)} 0 ${fields}\n`;
}
