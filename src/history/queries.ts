import { isoTime } from '../core/clock.js';
import type { Json } from '../core/values.js';
import type { JournalEntry } from '../station/journal.js';
import { type Tier, TIERS } from './format.js';
import type { Sqlite } from './sqlite.js';
import type { History, HistorySample } from './types.js';

export type SamplesQuery = Parameters<History['samples']>[0];
export type JournalQuery = Parameters<History['journal']>[0];

/** Past this many rows a coarser tier answers, unless the caller wants that many samples. */
const MOST_ROWS = 20_000;

interface Span {
  readonly tier: Tier;
  readonly firstS: number;
  readonly lastS: number;
}

/** The finest tier that reaches back far enough and is not too long to read. */
function spanFor(sql: Sqlite, { fromUtcMs, toUtcMs, maxSamples }: SamplesQuery): Span | undefined {
  const held = TIERS.flatMap((tier) => {
    const firstS = sql.number(`SELECT min(timeS) FROM ${tier.table}`);
    const lastS = sql.number(`SELECT max(timeS) FROM ${tier.table}`);
    return firstS === null || lastS === null ? [] : [{ tier, firstS, lastS }];
  });
  for (const [index, { tier, firstS: oldestS, lastS: newestS }] of held.entries()) {
    const { widthS } = tier;
    const fromS = widthS === 1 ? Math.ceil(fromUtcMs / 1000) : fromUtcMs / 1000;
    const firstS = Math.max(oldestS, Math.floor(fromS / widthS) * widthS);
    const lastS = Math.min(newestS, Math.floor(toUtcMs / 1000));
    const coarser = held[index + 1];
    if (coarser === undefined) return { tier, firstS, lastS };
    const reaches = fromS >= oldestS || coarser.firstS + coarser.tier.widthS > oldestS;
    const fits = (lastS - firstS) / widthS <= Math.max(maxSamples, MOST_ROWS);
    if (reaches && fits) return { tier, firstS, lastS };
  }
  return undefined;
}

export function readSamples(sql: Sqlite, query: SamplesQuery): HistorySample[] {
  const point = sql.number('SELECT id FROM points WHERE name = ?', query.point);
  const span = spanFor(sql, query);
  if (point === null || span === undefined || span.lastS < span.firstS) return [];
  const { tier, firstS, lastS } = span;
  const slots = Math.floor((lastS - firstS) / tier.widthS) + 1;
  const groupS = tier.widthS * Math.ceil(slots / query.maxSamples);
  const rows = sql.all<{ timeS: number; value: number | null; min: number; max: number }>(
    `WITH RECURSIVE slots(timeS) AS (
       SELECT CAST(?1 AS INTEGER)
       UNION ALL SELECT timeS + ${tier.widthS} FROM slots WHERE timeS + ${tier.widthS} <= ?2)
     SELECT min(r.timeS) AS timeS, avg(value) AS value,
            min(coalesce(low, value)) AS min, max(coalesce(high, value)) AS max
     FROM slots CROSS JOIN ${tier.table} r ON r.timeS = slots.timeS AND r.point = ?3
     GROUP BY CAST((r.timeS - ?1) / ?4 AS INTEGER) ORDER BY 1`,
    firstS,
    lastS,
    point,
    groupS,
  );
  return rows.map(({ timeS, value, min, max }) => {
    const time = isoTime(timeS * 1000);
    return value === null || min === max ? { time, value } : { time, value, min, max };
  });
}

export function readJournal(sql: Sqlite, query: JournalQuery): JournalEntry[] {
  type Row = Omit<JournalEntry, 'time' | 'data'> & { timeMs: number; data: string | null };
  const rows = sql.all<Row>(
    `SELECT * FROM journal
     WHERE timeMs BETWEEN ?1 AND ?2 AND (?3 IS NULL OR kind = ?3) AND (?4 IS NULL OR subject = ?4)
     ORDER BY timeMs DESC, rowid DESC LIMIT ?5`,
    query.fromUtcMs,
    query.toUtcMs,
    query.kind ?? null,
    query.subject ?? null,
    query.limit,
  );
  return rows.map(({ timeMs, kind, type, subject, message, data }) => ({
    time: isoTime(timeMs),
    kind,
    type,
    subject,
    message,
    ...(data !== null && { data: JSON.parse(data) as Json }),
  }));
}
