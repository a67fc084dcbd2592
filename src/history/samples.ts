import { isoTime } from '../core/clock.js';
import { SECONDS, startOf, STEADY_EVERY_S, type Tier, TIERS } from './format.js';
import { isBearing, type Row, rowColumns, summarise } from './means.js';
import type { Sqlite } from './sqlite.js';
import type { HistorySample, SamplesQuery } from './types.js';

/** Past this many rows a coarser tier answers, unless the caller wants that many samples. */
const MOST_ROWS = 20_000;

interface Stretch {
  readonly tier: Tier;
  readonly firstS: number;
  readonly lastS: number;
}

interface Series {
  readonly sql: Sqlite;
  readonly point: number;
  readonly bearing: boolean;
  /** The latest second written, whose minute and hour are not summarised yet. */
  readonly openS: number;
}

/** The finest tier that reaches back far enough and is not too long to read. */
function stretchFor({ sql, openS }: Series, query: SamplesQuery): Stretch | undefined {
  const { fromUtcMs, toUtcMs, maxSamples } = query;
  const held = TIERS.flatMap((tier) => {
    const firstS = sql.number(`SELECT min(timeS) FROM ${tier.table}`);
    const lastS = sql.number(`SELECT max(timeS) FROM ${tier.table}`);
    return firstS === null || lastS === null ? [] : [{ tier, firstS, lastS }];
  });
  for (const [index, { tier, firstS: oldestS, lastS: newestS }] of held.entries()) {
    const { widthS } = tier;
    const fromS = widthS === 1 ? Math.ceil(fromUtcMs / 1000) : fromUtcMs / 1000;
    const firstS = Math.max(oldestS, startOf(fromS, tier));
    const lastS = Math.min(Math.max(newestS, openS), Math.floor(toUtcMs / 1000));
    const coarser = held[index + 1];
    if (coarser === undefined) return { tier, firstS, lastS };
    const reaches = fromS >= oldestS || coarser.firstS + coarser.tier.widthS > oldestS;
    const fits = (lastS - firstS) / widthS <= Math.max(maxSamples, MOST_ROWS);
    if (reaches && fits) return { tier, firstS, lastS };
  }
  return undefined;
}

/** The minute or hour that is still being recorded is worked out from the tier below. */
function rowsOf(series: Series, { tier, firstS, lastS }: Stretch): Row[] {
  const { sql, point, bearing, openS } = series;
  const { table, widthS } = tier;
  const stored = sql.list<Row>(
    `WITH RECURSIVE slots(timeS) AS (
       SELECT CAST(?1 AS INTEGER)
       UNION ALL SELECT timeS + ${widthS} FROM slots WHERE timeS + ${widthS} <= ?2)
     SELECT json_group_array(json_array(${rowColumns(tier)}))
     FROM slots CROSS JOIN ${table} r ON r.timeS = slots.timeS AND r.point = ?3`,
    tier === SECONDS ? firstS - STEADY_EVERY_S : firstS,
    lastS,
    point,
  );
  const finer = TIERS[TIERS.indexOf(tier) - 1];
  const startS = startOf(openS, tier);
  if (finer === undefined || startS < firstS || startS > lastS) return stored;
  const parts = rowsOf(series, { tier: finer, firstS: startS, lastS: openS });
  const open = summarise(parts, { tier: finer, firstS: startS, endS: openS + 1, widthS, bearing });
  return [
    ...stored.filter(([timeS]) => timeS < startS),
    ...open,
    ...stored.filter(([timeS]) => timeS > startS),
  ];
}

function sampleOf([timeS, value, low, high]: Row): HistorySample {
  const time = isoTime(timeS * 1000);
  if (value === null) return { time, value };
  const [min, max] = [low ?? value, high ?? value];
  return min === max ? { time, value } : { time, value, min, max };
}

export function readSamples(
  sql: Sqlite,
  query: SamplesQuery,
  openS: number | null,
): HistorySample[] {
  const point = sql.number('SELECT id FROM points WHERE name = ?', query.point);
  if (point === null) return [];
  const bearing = isBearing(query.point);
  const series = { sql, point, bearing, openS: openS ?? 0 };
  const stretch = stretchFor(series, query);
  if (stretch === undefined || stretch.lastS < stretch.firstS) return [];
  const { tier, firstS, lastS } = stretch;
  const rows = rowsOf(series, stretch);
  const slots = Math.floor((lastS - firstS) / tier.widthS) + 1;
  if (tier === SECONDS && slots <= query.maxSamples) {
    return rows.filter(([timeS]) => timeS >= firstS).map(sampleOf);
  }
  // A mean stands at the start of its interval, so the latest reading follows the last one.
  const endsNow = lastS === openS && query.maxSamples > 1;
  const widthS = tier.widthS * Math.ceil(slots / (query.maxSamples - Number(endsNow)));
  const means = summarise(rows, { tier, firstS, endS: lastS + 1, widthS, bearing });
  const latest = endsNow && rowsOf(series, { tier: SECONDS, firstS: lastS, lastS }).at(-1);
  if (latest && latest[0] > (means.at(-1)?.[0] ?? Infinity)) means.push(latest);
  return means.map(sampleOf);
}
