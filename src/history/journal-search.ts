import { isoTime } from '../core/clock.js';
import type { TimeRange } from '../core/time-range.js';
import type { Json } from '../core/values.js';
import type { AlarmCount } from '../station/ledger.js';
import type { Sqlite } from './sqlite.js';
import type { JournalQuery, RecordedEntry } from './types.js';

type Row = Omit<RecordedEntry, 'time' | 'data'> & { timeMs: number; data: string | null };

const FILTER = `timeMs BETWEEN ?1 AND ?2
  AND (?3 IS NULL OR j.kind = ?3) AND (?4 IS NULL OR j.subject = ?4)`;

const isWord = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

/** Nothing that a user types may be taken for the index's own syntax. */
const quoted = (text: string): string => `"${text.replace(/["\p{Cc}]/gu, ' ')}"`;

/** The index narrows by kind and subject too, or a common word would have every entry read. */
function matchOf(search: string, { kind, subject }: JournalQuery): string | null {
  const words = search.split(/\s+/).filter(isWord);
  if (words.length === 0) return null;
  return [
    ...words.map((word) => `{type subject message}: ${quoted(word)}*`),
    ...(kind === undefined ? [] : [`kind: ${quoted(kind)}`]),
    ...(subject !== undefined && isWord(subject) ? [`subject: ${quoted(subject)}`] : []),
  ].join(' AND ');
}

function byTime(sql: Sqlite, query: JournalQuery): Row[] {
  const { fromUtcMs, toUtcMs, kind = null, subject = null, limit, before = null } = query;
  const beforeMs =
    before === null ? toUtcMs : sql.number('SELECT timeMs FROM journal WHERE rowid = ?', before);
  // An entry that has been pruned has nothing older left.
  if (beforeMs === null) return [];
  return sql.all<Row>(
    `SELECT rowid AS id, * FROM journal j
     WHERE ${FILTER} AND (?6 IS NULL OR timeMs < ?7 OR rowid < ?6)
     ORDER BY timeMs DESC, rowid DESC LIMIT ?5`,
    fromUtcMs,
    Math.min(toUtcMs, beforeMs),
    kind,
    subject,
    limit,
    before,
    beforeMs,
  );
}

/** In the order of recording, which the index gives with no sorting. */
function byWords(sql: Sqlite, query: JournalQuery, match: string | null): Row[] {
  const { fromUtcMs, toUtcMs, kind = null, subject = null, limit, before } = query;
  const [bounds] =
    before === undefined
      ? sql.all<{ first: number | null; last: number | null }>(
          `SELECT min(rowid) AS first, max(rowid) AS last FROM journal WHERE timeMs BETWEEN ? AND ?`,
          fromUtcMs,
          toUtcMs,
        )
      : [{ first: 0, last: before - 1 }];
  if (match === null || bounds?.last == null) return [];
  return sql.all<Row>(
    `SELECT j.rowid AS id, j.* FROM journalWords w CROSS JOIN journal j ON j.rowid = w.rowid
     WHERE journalWords MATCH ?6
       AND w.rowid BETWEEN CAST(?7 AS INTEGER) AND CAST(?8 AS INTEGER) AND ${FILTER}
     ORDER BY w.rowid DESC LIMIT ?5`,
    fromUtcMs,
    toUtcMs,
    kind,
    subject,
    limit,
    match,
    bounds.first,
    bounds.last,
  );
}

export function readJournal(sql: Sqlite, query: JournalQuery): RecordedEntry[] {
  const search = query.search?.trim();
  const rows = search ? byWords(sql, query, matchOf(search, query)) : byTime(sql, query);
  return rows.map(({ id, timeMs, kind, type, subject, message, data }) => ({
    id,
    time: isoTime(timeMs),
    kind,
    type,
    subject,
    message,
    ...(data !== null && { data: JSON.parse(data) as Json }),
  }));
}

export function countAlarms(sql: Sqlite, { fromUtcMs, toUtcMs }: TimeRange): AlarmCount[] {
  const rows = sql.all<Omit<AlarmCount, 'last'> & { timeMs: number }>(
    `SELECT alarm, count, timeMs, data ->> 'severity' AS severity, message
     FROM (SELECT subject AS alarm, count(*) AS count, max(rowid) AS id
           FROM journal INDEXED BY raisings
           WHERE kind = 'alarm' AND type = 'raised' AND timeMs BETWEEN ? AND ? GROUP BY subject)
     JOIN journal ON journal.rowid = id
     ORDER BY count DESC, alarm`,
    fromUtcMs,
    toUtcMs,
  );
  return rows.map(({ alarm, count, timeMs, severity, message }) => {
    return { alarm, count, last: isoTime(timeMs), severity, message };
  });
}
