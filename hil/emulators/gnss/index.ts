import { every, isoTime } from '../../../src/core/clock.js';
import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';

interface Solution {
  readonly fix: boolean;
  readonly time: string;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
}

/** Speaks each second. Its signals are the fix and the position; its time is the plant's. */
function receiver(
  { clock, signals, send }: EmulatorContext,
  textOf: (solution: Solution) => string,
): Omit<Emulator, 'receive'> {
  signals.declare({ fix: true, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 });
  const speak = (): void => {
    const text = textOf({
      fix: signals.get('fix') === true,
      time: isoTime(clock.utcMs()),
      latitudeDeg: Number(signals.get('latitudeDeg')),
      longitudeDeg: Number(signals.get('longitudeDeg')),
      altitudeM: Number(signals.get('altitudeM')),
    });
    if (text !== '') send(Buffer.from(text, 'latin1'));
  };
  return { stop: every(clock, 1000, speak) };
}

function sentence(...fields: (string | number)[]): string {
  const body = fields.join(',');
  let sum = 0;
  for (const character of body) sum ^= character.charCodeAt(0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

function degreesAndMinutes(deg: number, width: number, letters: string): string {
  const units = Math.round(Math.abs(deg) * 600_000);
  const packed = Math.floor(units / 600_000) * 100 + (units % 600_000) / 10_000;
  return `${packed.toFixed(4).padStart(width + 7, '0')},${letters.charAt(deg < 0 ? 1 : 0)}`;
}

const GEOID_M = 40;

function nmeaText({ fix, time, latitudeDeg, longitudeDeg, altitudeM }: Solution): string {
  const hhmmss = time.slice(11, 22).replaceAll(':', '');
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

function gpsdText({ fix, time, latitudeDeg, longitudeDeg, altitudeM }: Solution): string {
  const solution = { mode: 3, time, lat: latitudeDeg, lon: longitudeDeg, altHAE: altitudeM };
  return `${JSON.stringify({ class: 'TPV', ...(fix ? solution : { mode: 1 }) })}\r\n`;
}

export const gnssEmulators: readonly EmulatorDefinition[] = [
  {
    driver: 'nmea',
    create: (context) => ({ ...receiver(context, nmeaText), receive: () => undefined }),
  },
  {
    driver: 'gpsd',
    networkOnly: true,
    create(context) {
      let heard = '';
      const watching = (): boolean => /\?WATCH=\{[^}]*"enable":true/.test(heard);
      return {
        ...receiver(context, (solution) => (watching() ? gpsdText(solution) : '')),
        connected: () => void (heard = ''),
        receive: (bytes) => void (heard = (heard + bytes.toString('latin1')).slice(-256)),
      };
    },
  },
];
