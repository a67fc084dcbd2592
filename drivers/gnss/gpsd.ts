import { z } from 'zod';
import { defineDriver } from '../driver.js';
import { watchLines } from '../transport/lines.js';
import { ATTITUDE_POINTS, type AttitudeMessage, AttitudeReader } from './attitude.js';
import { type Fix, GNSS_OFFLINE_AFTER_MS, GNSS_POINTS, readingsOf } from './fix.js';

const WATCH = Buffer.from('?WATCH={"enable":true,"json":true}\n');

const reportSchema = z.discriminatedUnion('class', [
  z.object({
    class: z.literal('TPV'),
    mode: z.number(),
    status: z.number().optional(),
    time: z.string().optional(),
    lat: z.number().optional(),
    lon: z.number().optional(),
    altHAE: z.number().optional(),
  }),
  z.object({
    class: z.enum(['ATT', 'IMU']),
    device: z.string().optional(),
    heading: z.number().optional(),
    pitch: z.number().optional(),
    roll: z.number().optional(),
    mag_st: z.string().optional(),
    pitch_st: z.string().optional(),
    roll_st: z.string().optional(),
  }),
]);

/** A fix by dead reckoning alone, and a simulated one. */
const UNMEASURED = [5, 8];
/** A compass's letters for an alarm. Those for a warning are M and O, and N is normal. */
const ALARM = /^[CLPV]/;

const unlessAlarm = (deg: number | undefined, status = ''): number | undefined =>
  deg !== undefined && ALARM.test(status) ? NaN : deg;

/** A report of position or of attitude; `undefined` for any other line. */
export function parseGpsd(line: string): { fix?: Fix; attitude?: AttitudeMessage } | undefined {
  let report;
  try {
    report = reportSchema.safeParse(JSON.parse(line)).data;
  } catch {
    return undefined;
  }
  if (report === undefined) return undefined;
  if (report.class === 'TPV') {
    const { mode, status = 1, time, lat, lon, altHAE } = report;
    const valid = mode >= 2 && !UNMEASURED.includes(status);
    const utcMs = time === undefined ? undefined : Date.parse(time);
    return { fix: { valid, latitudeDeg: lat, longitudeDeg: lon, altitudeM: altHAE, utcMs } };
  }
  return {
    attitude: {
      source: `${report.class} ${report.device}`,
      // IMU is sent at once, while ATT may wait for the end of the receiver's cycle.
      rank: report.class === 'IMU' ? 2 : 1,
      headingDeg: unlessAlarm(report.heading, report.mag_st),
      pitchDeg: unlessAlarm(report.pitch, report.pitch_st),
      rollDeg: unlessAlarm(report.roll, report.roll_st),
    },
  };
}

export const gpsd = defineDriver({
  name: 'gpsd',
  summary: 'A GNSS receiver, compass or motion sensor behind gpsd, usually at tcp://127.0.0.1:2947',
  checkedAgainst: 'gpsd 3.22',
  options: {},
  create(context) {
    const { clock, report } = context;
    const reader = new AttitudeReader();
    const onLine = (line: string): void => {
      const { fix, attitude } = parseGpsd(line) ?? {};
      if (fix) report(readingsOf(fix, clock.utcMs()));
      if (attitude) report(reader.read(attitude, clock.monotonicMs()));
    };
    context.onConnect(() => context.bus.exchange({ request: WATCH }));
    return {
      points: { ...GNSS_POINTS, ...ATTITUDE_POINTS },
      offlineAfterMs: GNSS_OFFLINE_AFTER_MS,
      close: watchLines(context, onLine, { maxBytes: 16_384, head: /^\{/ }),
    };
  },
});
