import { MEGABYTE } from '../core/text.js';
import { HOURS, MINUTES, SECONDS } from './format.js';
import type { Sqlite } from './sqlite.js';

export interface Retention {
  readonly secondDays: number;
  readonly minuteDays: number;
  readonly maxSizeMB: number;
}

const DAY_S = 86_400;
/**
 * One pruning deletes at most this span of old records, so a clock that jumps far ahead cannot wipe
 * the history.
 */
const STEP_S = 600;
const MOST_STEPS_FOR_SIZE = 50;

interface Table {
  readonly name: string;
  readonly column: string;
  readonly unitsPerS: number;
}

const tierTable = (name: string): Table => ({ name, column: 'timeS', unitsPerS: 1 });
const DETAIL = tierTable(SECONDS.table);
const SUMMARIES: readonly Table[] = [
  tierTable(MINUTES.table),
  tierTable(HOURS.table),
  { name: 'journal', column: 'timeMs', unitsPerS: 1000 },
  { name: 'spans', column: 'toMs', unitsPerS: 1000 },
];

function oldestS(sql: Sqlite, { name, column, unitsPerS }: Table): number {
  return (sql.number(`SELECT min(${column}) FROM ${name}`) ?? Infinity) / unitsPerS;
}

function dropBefore(sql: Sqlite, { name, column, unitsPerS }: Table, timeS: number): void {
  if (Number.isFinite(timeS)) sql.run(`DELETE FROM ${name} WHERE ${column} < ?`, timeS * unitsPerS);
}

function bytesIn(sql: Sqlite, pages: 'page_count' | 'freelist_count'): number {
  return (sql.number(`PRAGMA ${pages}`) ?? 0) * (sql.number('PRAGMA page_size') ?? 0);
}

/** Drops what is too old, then the oldest until the file fits. Called about once a minute. */
export function prune(sql: Sqlite, nowS: number, retention: Retention): void {
  const byAge = (table: Table, days: number): void =>
    dropBefore(sql, table, Math.min(nowS - days * DAY_S, oldestS(sql, table) + STEP_S));
  byAge(DETAIL, retention.secondDays);
  for (const table of SUMMARIES) byAge(table, retention.minuteDays);

  const limitBytes = retention.maxSizeMB * MEGABYTE;
  for (let steps = 0; steps < MOST_STEPS_FOR_SIZE; steps++) {
    if (bytesIn(sql, 'page_count') - bytesIn(sql, 'freelist_count') <= limitBytes) break;
    // Per-second readings go first, except the latest 20 minutes, which are kept in preference to
    // old summaries.
    const detailS = oldestS(sql, DETAIL);
    const summaryS = Math.min(...SUMMARIES.map((table) => oldestS(sql, table)));
    if (detailS < nowS - 2 * STEP_S) dropBefore(sql, DETAIL, detailS + STEP_S);
    else if (summaryS < nowS - 2 * HOURS.widthS) {
      for (const table of SUMMARIES) dropBefore(sql, table, summaryS + HOURS.widthS);
    } else dropBefore(sql, DETAIL, Math.min(detailS + STEP_S, nowS - MINUTES.widthS));
  }
  // Free pages are reused; they go back to the disk only after the limit has been lowered.
  if (bytesIn(sql, 'page_count') > limitBytes * 1.05) sql.exec('PRAGMA incremental_vacuum(2000)');
}
