import { type Cancel, every } from '../../../src/core/clock.js';
import { InputError } from '../../../src/core/validate.js';
import type { Aboard, Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';
import { type AttitudeSentence, type SensedAttitude, Sensor, type Solution } from './sensor.js';
import { attitudeSentence, positionSentences, withBadChecksums } from './sentences.js';

const USUAL_RATE_HZ = 20;
/** The share of a line that attitudes may take, after the position has had its own. */
const LINE_SHARE = 0.9;
const WIDEST: SensedAttitude = {
  time: '2000-01-01T00:00:00.000Z',
  valid: true,
  headingDeg: 100,
  pitchDeg: -10,
  rollDeg: -10,
};

/** How a device words what it measures. */
interface Wording {
  position(solution: Solution): string;
  attitude(sensed: SensedAttitude, sentences: readonly AttitudeSentence[]): string;
  spoilt(text: string): string;
}

const NMEA: Wording = {
  position: positionSentences,
  attitude: (sensed, sentences) => sentences.map((kind) => attitudeSentence(kind, sensed)).join(''),
  spoilt: withBadChecksums,
};

const report = (keys: object): string => `${JSON.stringify(keys)}\r\n`;

const GPSD: Wording = {
  position({ fix, time, latitudeDeg, longitudeDeg, altitudeM }) {
    const solution = { mode: 3, time, lat: latitudeDeg, lon: longitudeDeg, altHAE: altitudeM };
    return report({ class: 'TPV', ...(fix ? solution : { mode: 1 }) });
  },
  attitude({ time, valid, headingDeg, pitchDeg, rollDeg }, sentences) {
    const rounded = (deg: number): number => Number(deg.toFixed(3));
    const tilts = sentences.some((kind) => kind !== 'hdt' && kind !== 'ths');
    return report({
      class: 'ATT',
      device: '/dev/ttyS0',
      time,
      ...(valid && headingDeg !== null && { heading: rounded(headingDeg) }),
      ...(valid && tilts && { pitch: rounded(pitchDeg), roll: rounded(rollDeg) }),
    });
  },
  // gpsd drops a sentence whose checksum is wrong.
  spoilt: () => '',
};

type Say = (text: string, lateMs?: number) => void;

function sendAttitudes(
  { clock, random }: EmulatorContext,
  aboard: Aboard,
  sensor: Sensor,
  wording: Wording,
  say: Say,
): Cancel | undefined {
  const { givesAttitude, givesHeading, answerMs, byteMs } = aboard;
  const usual: AttitudeSentence[] = givesAttitude ? ['psxn'] : givesHeading ? ['hdt'] : [];
  const { sentences = usual, delayMs = aboard.delayMs, jitterMs } = sensor.settings;
  if (sentences.length === 0) return undefined;
  const sendingMs = wording.attitude(WIDEST, sentences).length * byteMs;
  const positionMs = aboard.givesPosition ? wording.position(sensor.solution()).length * byteMs : 0;
  const mostHz = Math.floor((LINE_SHARE * (1000 - positionMs)) / sendingMs);
  const { rateHz = Math.min(USUAL_RATE_HZ, mostHz) } = sensor.settings;
  if (rateHz > mostHz || mostHz < 1) {
    const problem = `the line holds ${Math.max(0, mostHz)} of these a second; raise the device's baud`;
    throw InputError.at(['options', 'sensor', 'rateHz'], problem);
  }
  // The way to the controller is a part of the delay, and the sensor makes up the rest.
  const agoMs = Math.max(0, delayMs - jitterMs / 2 - answerMs - sendingMs);
  return every(clock, 1000 / rateHz, () => {
    say(wording.attitude(sensor.attitude(aboard, agoMs), sentences), jitterMs * random.next());
  });
}

/** Gives its position each second, and aboard a platform its attitude too. Its time is the plant's. */
function speaker(
  context: EmulatorContext,
  wording: Wording,
  isHeard: () => boolean,
): Pick<Emulator, 'stop'> {
  const { clock, signals, send, aboard } = context;
  const sensor = new Sensor(context);
  const say: Say = (text, lateMs) => {
    const said = signals.get('badChecksums') === true ? wording.spoilt(text) : text;
    if (said === '' || signals.get('silent') === true || !isHeard()) return;
    send(Buffer.from(said, 'latin1'), lateMs);
  };
  const stops = [aboard && sendAttitudes(context, aboard, sensor, wording, say)];
  if (aboard?.givesPosition !== false) {
    stops.push(every(clock, 1000, () => say(wording.position(sensor.solution()))));
  }
  return { stop: () => stops.forEach((stop) => stop?.()) };
}

export const gnssEmulators: readonly EmulatorDefinition[] = [
  {
    driver: 'nmea',
    create: (context) => ({ ...speaker(context, NMEA, () => true), receive: () => undefined }),
  },
  {
    driver: 'gpsd',
    networkOnly: true,
    create(context) {
      let heard = '';
      return {
        ...speaker(context, GPSD, () => /\?WATCH=\{[^}]*"enable":true/.test(heard)),
        connected: () => void (heard = ''),
        receive: (bytes) => void (heard = (heard + bytes.toString('latin1')).slice(-256)),
      };
    },
  },
];
