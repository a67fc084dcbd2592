import type { TimeRange } from '../core/time-range.js';
import type { TopicSpan } from '../station/ledger.js';
import type { Sqlite } from './sqlite.js';

/**
 * Open spans are rewritten at each write, so they have a small table of their own: that touches one
 * or two pages of an SD card.
 */
export interface SpanBatch {
  readonly ended: TopicSpan[];
  readonly open: TopicSpan[];
}

const SPANS_A_PIECE = 500;

const rowsOf = (spans: readonly TopicSpan[]): string =>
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

/** A year has tens of thousands, so SQLite writes their JSON, in pieces for `unpackList`. */
export function readSpans(sql: Sqlite, query: TimeRange & { topic: string }): { pieces: string[] } {
  const { topic, fromUtcMs, toUtcMs } = query;
  const pieces: string[] = [];
  let nextMs =
    sql.number(
      `SELECT fromMs FROM spans WHERE topic = ? AND fromMs < ? AND toMs > fromMs
       ORDER BY fromMs DESC LIMIT 1`,
      topic,
      fromUtcMs,
    ) ?? 0;
  const wanted = 'WHERE topic = ?1 AND fromMs >= ?2 AND fromMs < ?3';
  for (;;) {
    const [piece] = sql.all<{ lastMs: number | null; text: string }>(
      `SELECT max(fromMs) AS lastMs, group_concat(
         '{"fromUtcMs":' || fromMs || ',"toUtcMs":' || toMs || ',"value":' || value || '}') AS text
       FROM (SELECT * FROM spans ${wanted} UNION ALL SELECT * FROM openSpans ${wanted}
             ORDER BY fromMs LIMIT ${SPANS_A_PIECE})`,
      topic,
      nextMs,
      toUtcMs,
    );
    if (piece?.lastMs == null) return { pieces };
    pieces.push(`[${piece.text}]`);
    nextMs = piece.lastMs + 1;
  }
}

/** It steps from topic to topic in the index, and so reads few of the spans. */
export function readTopics(sql: Sqlite, query: TimeRange & { prefix: string }): string[] {
  const rows = sql.all<{ topic: string }>(
    `WITH RECURSIVE known(name) AS (
       SELECT min(topic) FROM spans WHERE topic >= ?1
       UNION ALL SELECT (SELECT min(topic) FROM spans WHERE topic > name) FROM known
       WHERE instr(name, ?1) = 1)
     SELECT name AS topic FROM known WHERE instr(name, ?1) = 1
       AND (SELECT toMs FROM spans WHERE topic = name AND fromMs < ?3 ORDER BY fromMs DESC LIMIT 1) > ?2
     UNION SELECT topic FROM openSpans WHERE instr(topic, ?1) = 1 AND toMs > ?2 AND fromMs < ?3`,
    query.prefix,
    query.fromUtcMs,
    query.toUtcMs,
  );
  return rows.map(({ topic }) => topic);
}
