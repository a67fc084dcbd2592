import type { TimeRange } from '../core/time-range.js';
import type { Json } from '../core/values.js';
import type { Span } from '../station/ledger.js';
import type { Sqlite } from './sqlite.js';

/**
 * Open spans are rewritten at each write, so they have a small table of their own: that touches one
 * or two pages of an SD card.
 */
export interface SpanBatch {
  readonly ended: Span[];
  readonly open: Span[];
}

const BOTH = '(SELECT * FROM spans UNION ALL SELECT * FROM openSpans)';

const rowsOf = (spans: readonly Span[]): string =>
  JSON.stringify(
    spans.map(({ topic, fromUtcMs, toUtcMs, value }) => {
      return [topic, Math.round(fromUtcMs), Math.round(toUtcMs), JSON.stringify(value)];
    }),
  );

const ROWS =
  'SELECT r.value ->> 0, r.value ->> 1, r.value ->> 2, r.value ->> 3 FROM json_each(?) r';

/** A mark, which has no length, never takes the place of a span that began at the same moment. */
const KEEP_LATEST = `ON CONFLICT DO UPDATE SET toMs = excluded.toMs, value = excluded.value
  WHERE excluded.toMs > excluded.fromMs OR toMs = fromMs`;

export function writeSpans(sql: Sqlite, { ended, open }: SpanBatch): void {
  if (open.length > 0 || sql.number('SELECT count(*) FROM openSpans') !== 0) {
    const openRows = rowsOf(open);
    // One that a crash left open ends where it was last written.
    sql.run(
      `INSERT INTO spans SELECT * FROM openSpans
       WHERE (topic, fromMs) NOT IN (SELECT r.value ->> 0, r.value ->> 1 FROM json_each(?) r)
       ${KEEP_LATEST}`,
      openRows,
    );
    sql.run('DELETE FROM openSpans');
    sql.run(`INSERT INTO openSpans ${ROWS}`, openRows);
  }
  if (ended.length > 0)
    sql.run(`INSERT INTO spans ${ROWS} WHERE true ${KEEP_LATEST}`, rowsOf(ended));
}

export function readSpans(sql: Sqlite, query: TimeRange & { topic: string }): Span[] {
  const { topic } = query;
  const rows = sql.list<[fromUtcMs: number, toUtcMs: number, value: Json]>(
    `SELECT json_group_array(json_array(fromMs, toMs, json(value))) FROM ${BOTH}
     WHERE topic = ?1 AND fromMs < ?3 AND fromMs >= coalesce(
       (SELECT fromMs FROM spans WHERE topic = ?1 AND fromMs < ?2 AND toMs > fromMs
        ORDER BY fromMs DESC LIMIT 1), 0)`,
    topic,
    query.fromUtcMs,
    query.toUtcMs,
  );
  rows.sort((a, b) => a[0] - b[0]);
  return rows.map(([fromUtcMs, toUtcMs, value]) => ({ topic, fromUtcMs, toUtcMs, value }));
}

export function readTopics(sql: Sqlite, query: TimeRange & { prefix: string }): string[] {
  const rows = sql.all<{ topic: string }>(
    `SELECT DISTINCT topic FROM ${BOTH}
     WHERE topic >= ?1 AND topic < ?1 || '~' AND toMs > ?2 AND fromMs < ?3 ORDER BY topic`,
    query.prefix,
    query.fromUtcMs,
    query.toUtcMs,
  );
  return rows.map(({ topic }) => topic);
}
