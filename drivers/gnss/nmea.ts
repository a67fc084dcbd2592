import { defineDriver } from '../driver.js';
import { watchLines } from '../transport/lines.js';
import { ATTITUDE_POINTS, AttitudeReader } from './attitude.js';
import { GNSS_OFFLINE_AFTER_MS, GNSS_POINTS, readingsOf } from './fix.js';
import { type Faults, parseSentence } from './sentences.js';

/** A fault stands until the same kind of sentence withdraws it, or has not been heard for this long. */
const FAULT_STANDS_MS = 30_000;

export const nmea = defineDriver({
  name: 'nmea',
  summary: 'A GNSS receiver, compass or motion sensor that sends NMEA 0183 sentences',
  checkedAgainst: "our emulator, whose fixes gpsd reads alike, and a Seapath's recording",
  line: { baud: 4800 },
  options: {},
  create(context) {
    const { clock, report } = context;
    const reader = new AttitudeReader();
    const stated = new Map<string, { faults: Faults; untilMs: number }>();
    const isFaulty = (part: keyof Faults, nowMs: number): boolean => {
      for (const { faults, untilMs } of stated.values()) {
        if (faults[part] && nowMs < untilMs) return true;
      }
      return false;
    };
    const onLine = (line: string): void => {
      const { fix, attitude, faults } = parseSentence(line) ?? {};
      const nowMs = clock.monotonicMs();
      if (faults) stated.set(attitude?.source ?? '', { faults, untilMs: nowMs + FAULT_STANDS_MS });
      if (fix) {
        const valid = fix.valid && !isFaulty('position', nowMs);
        report(readingsOf({ ...fix, valid }, clock.utcMs()));
      }
      if (!attitude) return;
      const readings = reader.read(attitude, nowMs);
      if ('headingDeg' in readings && isFaulty('heading', nowMs)) readings.headingDeg = null;
      if ('pitchDeg' in readings && isFaulty('tilt', nowMs)) {
        readings.pitchDeg = null;
        readings.rollDeg = null;
      }
      report(readings);
    };
    return {
      points: { ...GNSS_POINTS, ...ATTITUDE_POINTS },
      offlineAfterMs: GNSS_OFFLINE_AFTER_MS,
      close: watchLines(context, onLine, { head: /^\$/ }),
    };
  },
});
