export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export const EARLIEST_UTC_MS = Date.UTC(1957, 0, 1);
export const LATEST_UTC_MS = Date.UTC(2200, 0, 1);

const DATE = String.raw`(\d{4})[-/](?:(\d{3})|(\d\d?)[-/](\d\d?))`;
const CLOCK = String.raw`(?:T| +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d*)?))?`;
const ZONE = String.raw` ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?)`;
const TIME = new RegExp(`^${DATE}(?:${CLOCK})?(?:${ZONE})?$`, 'i');

/**
 * An ISO 8601 time, by date or by day of the year, in UTC unless it names an offset. Parts of a
 * millisecond are kept. `null` for anything else, such as 30 February.
 */
export function parseUtc(text: string): number | null {
  const match = TIME.exec(text.trim());
  if (!match) return null;
  const part = (index: number): number => Number(match[index]?.replace(',', '.') ?? 0);
  const month = match[2] ? 0 : part(3) - 1;
  const day = new Date(Date.UTC(part(1), month, match[2] ? part(2) : part(4)));
  if (day.getUTCFullYear() !== part(1) || (!match[2] && day.getUTCMonth() !== month)) return null;
  if (part(5) > 23 || part(6) > 59 || part(7) >= 61 || part(9) > 14 || part(10) > 59) return null;
  const offsetMinutes = (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10));
  const minutes = part(5) * 60 + part(6) - offsetMinutes;
  const utcMs = day.getTime() + minutes * MINUTE_MS + part(7) * 1000;
  return utcMs >= EARLIEST_UTC_MS && utcMs < LATEST_UTC_MS ? utcMs : null;
}

/** The months that began just after a leap second, since TAI − UTC was 32 s in 1999. */
const LEAPS_UTC_MS = ['2006-01', '2009-01', '2012-07', '2015-07', '2017-01'].map(Date.parse);

/** How far each time system is ahead of TAI. TDB keeps within 2 ms of TT. */
const AHEAD_OF_TAI_MS = new Map([
  ['TAI', 0],
  ['GPS', -19_000],
  ['TT', 32_184],
  ['TDB', 32_184],
]);

export const TIME_SYSTEMS = ['UTC', 'UT1', ...AHEAD_OF_TAI_MS.keys()];

/** UTC from a reading in one of the {@link TIME_SYSTEMS}, from 1999 on. UT1 is taken as UTC. */
export function utcFrom(system: string, readingMs: number): number {
  const aheadMs = AHEAD_OF_TAI_MS.get(system);
  if (aheadMs === undefined) return readingMs;
  let utcMs = readingMs - aheadMs - 32_000;
  for (const leapUtcMs of LEAPS_UTC_MS) if (utcMs >= leapUtcMs + 1000) utcMs -= 1000;
  return utcMs;
}
