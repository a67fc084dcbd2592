import { wrap180 } from '../../core/angles.js';

/** What a modem can say that is acted on. A longitude of `null` could not be read. */
export type ModemMessage =
  | { readonly type: 'satellite'; readonly longitudeDeg: number | null }
  | { readonly type: 'find' }
  | { readonly type: 'status-every' | 'position-every'; readonly periodS: number };

const LONGEST_PERIOD_S = 86_400;

function numberIn(text: string | undefined, min: number, max: number): number | null {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text ?? '') ? Number(text) : NaN;
  return value >= min && value <= max ? value : null;
}

/** `null` for a message that is to be ignored. Extra fields and comments are ignored too. */
export function parseModemLine(line: string): ModemMessage | null {
  const [code, first] = line.replace(/#.*/s, '').trim().split(/\s+/);
  switch (code) {
    case 'S': {
      const longitudeDeg = numberIn(first, -360, 360);
      return {
        type: 'satellite',
        longitudeDeg: longitudeDeg === null ? null : wrap180(longitudeDeg),
      };
    }
    case 'F':
      return { type: 'find' };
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

export const positionLine = (latitudeDeg: number, longitudeDeg: number): string =>
  `w 1 ${latitudeDeg.toFixed(6)} ${wrap180(longitudeDeg).toFixed(6)} 0\n`;
