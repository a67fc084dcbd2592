// A station with nothing but a motion sensor, and the motions that it is tried on.
import { MemoryLine } from '../../drivers/transport/memory.js';
import { parseConfig } from '../../src/assembly/config/load.js';
import { createStation } from '../../src/assembly/station.js';
import { wrap180, wrap360 } from '../../src/core/angles.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';

export const ANGLES = ['headingDeg', 'pitchDeg', 'rollDeg'];
export const SOURCE = { channel: 'script', name: 'mate', role: 'operator' };
const FAST_LINE = { baud: 1e9, dataBits: 8, parity: 'none', stopBits: 1 };

export function signed(body) {
  const sum = Buffer.from(body, 'latin1').reduce((a, b) => a ^ b, 0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}`;
}

export const psxn = ({ rollDeg, pitchDeg, headingDeg }) =>
  signed(
    `PSXN,23,${rollDeg.toFixed(2)},${pitchDeg.toFixed(2)},${wrap360(headingDeg).toFixed(2)},0.00`,
  );

export function gga({ latitudeDeg, longitudeDeg }, quality = 1) {
  const angle = (deg, width, letters) => {
    const minutes = Math.round(Math.abs(deg) * 6e7) / 1e6;
    const whole = String(Math.floor(minutes / 60)).padStart(width, '0');
    return `${whole}${(minutes % 60).toFixed(6).padStart(9, '0')},${letters[deg < 0 ? 1 : 0]}`;
  };
  const place = `${angle(latitudeDeg, 2, 'NS')},${angle(longitudeDeg, 3, 'EW')}`;
  return signed(`INGGA,000000.00,${place},${quality},12,0.7,10.0,M,0.0,M,,`);
}

const swing = (s, deg, periodS) => deg * Math.sin((2 * Math.PI * s) / periodS);

export const swell = (s) => ({
  headingDeg: 359.8 + swing(s, 0.5, 11),
  pitchDeg: swing(s, 2, 9) + swing(s, 1.2, 7.3) + swing(s, 0.5, 5.1),
  rollDeg: -2 + swing(s, 0.7, 13),
});

/** Each minute it turns by 120° at 6°/s, a rate that it takes 3 s to reach. */
export function storm(s) {
  const ramp = (t) => (t < 0 ? 0 : t < 3 ? t * t : 6 * t - 9);
  return {
    headingDeg: 300 + 120 * Math.floor(s / 60) + ramp((s % 60) - 30) - ramp((s % 60) - 50),
    pitchDeg: swing(s, 8, 6),
    rollDeg: swing(s, 15, 8),
  };
}

export async function aboard(keys = {}, { store, clock = new SimClock() } = {}) {
  const config = parseConfig({
    station: { id: 'ship', latitudeDeg: 48, longitudeDeg: 0 },
    devices: { mru: { driver: 'nmea', port: 'mru' } },
    platform: { attitude: 'mru' },
    ...keys,
  });
  const lines = {};
  const transportFor = (port) => {
    lines[port] = new MemoryLine(clock, FAST_LINE);
    return lines[port].transport;
  };
  const station = createStation(config, { clock, store, transportFor });
  station.start();
  await clock.advance(0);
  const random = new Random(1);
  const startMs = clock.monotonicMs();
  const nowS = () => (clock.monotonicMs() - startMs) / 1000;
  const source = station.platform.attitude;
  const send = (text, delayMs = 0, port = 'mru') =>
    lines[port].reply(Buffer.from(`${text}\r\n`, 'latin1'), delayMs);
  return {
    clock,
    station,
    source,
    send,
    nowS,
    command: (command) => clock.settle(station.gate.submit(command, SOURCE)),
    alarms: () => station.alarms.list().flatMap(({ id, active }) => (active ? id : [])),

    /**
     * Sends `motion` for a while. It gives the share of the time with a problem, and for each time
     * `aheadS` the RMS and the largest error of the worst angle. `say` may spoil or drop a line.
     */
    async sail(motion, forS, options = {}) {
      const { hz = 20, noiseDeg = 0.05, lateMs = () => 0, say = psxn, aheadS = [0] } = options;
      const squares = aheadS.map(() => [0, 0, 0]);
      const worstDeg = aheadS.map(() => 0);
      const looks = Math.ceil(10 / hz);
      let known = 0;
      for (let reading = 0; reading < forS * hz; reading++) {
        const truth = motion(nowS());
        const read = ANGLES.map((angle) => [angle, truth[angle] + noiseDeg * random.gaussian()]);
        const text = say(Object.fromEntries(read), reading);
        const isLost = reading % options.loseEvery === 3;
        if (text && !isLost) send(text, 30 + lateMs(random, reading));
        for (let look = 0; look < looks; look++) {
          await clock.advance(1000 / hz / looks);
          if (source.problem !== null) continue;
          known++;
          aheadS.forEach((s, at) => {
            const given = source.attitudeAt(clock.monotonicMs() + 1000 * s);
            const then = motion(nowS() + s);
            ANGLES.forEach((angle, which) => {
              const errorDeg = Math.abs(wrap180(given[angle] - then[angle]));
              squares[at][which] += errorDeg ** 2;
              worstDeg[at] = Math.max(worstDeg[at], errorDeg);
            });
          });
        }
      }
      return {
        problemShare: 1 - known / (Math.ceil(forS * hz) * looks),
        rmsDeg: squares.map((sums) => Math.sqrt(Math.max(...sums) / known)),
        worstDeg,
      };
    },
  };
}
