import { z } from 'zod';
import { defineDriver } from '../driver.js';
import { watchLines } from '../transport/lines.js';
import { type Fix, GNSS_OFFLINE_AFTER_MS, GNSS_POINTS, readingsOf } from './fix.js';

const WATCH = Buffer.from('?WATCH={"enable":true,"json":true}\n');

const reportSchema = z.object({
  class: z.literal('TPV'),
  mode: z.number(),
  time: z.string().optional(),
  lat: z.number().optional(),
  lon: z.number().optional(),
  altHAE: z.number().optional(),
});

/** A time-position-velocity report; `undefined` for any other line. */
export function parseGpsd(line: string): Fix | undefined {
  let report;
  try {
    report = reportSchema.safeParse(JSON.parse(line)).data;
  } catch {
    return undefined;
  }
  if (report === undefined) return undefined;
  const { mode, time, lat: latitudeDeg, lon: longitudeDeg, altHAE: altitudeM } = report;
  const utcMs = time === undefined ? undefined : Date.parse(time);
  return { valid: mode >= 2, latitudeDeg, longitudeDeg, altitudeM, utcMs };
}

export const gpsd = defineDriver({
  name: 'gpsd',
  summary: 'A GNSS receiver behind gpsd, usually at tcp://127.0.0.1:2947',
  checkedAgainst: 'gpsd 3.22',
  options: {},
  create(context) {
    const onLine = (line: string): void => {
      const fix = parseGpsd(line);
      if (fix) context.report(readingsOf(fix, context.clock.utcMs()));
    };
    context.onConnect(() => context.bus.exchange({ request: WATCH }));
    return {
      points: GNSS_POINTS,
      offlineAfterMs: GNSS_OFFLINE_AFTER_MS,
      close: watchLines(context, onLine, { maxBytes: 16_384, head: /^\{/ }),
    };
  },
});
