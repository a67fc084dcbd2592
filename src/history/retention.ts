import { MEGABYTE } from '../core/text.js';
import { HOURS, MINUTES, SECONDS } from './format.js';
import type { Sqlite } from './sqlite.js';

export interface Retention {
  readonly secondDays: number;
  readonly minuteDays: number;
  readonly maxSizeMB: number;
}

const DAY_S = 86_400;
/** Each pruning takes at most this much by age, so a clock far in the future wipes nothing at once. */
const BITE_S = 600;
const MOST_BITES_FOR_SIZE = 50;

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
    dropBefore(sql, table, Math.min(nowS - days * DAY_S, oldestS(sql, table) + BITE_S));
  byAge(DETAIL, retention.secondDays);
  for (const table of SUMMARIES) byAge(table, retention.minuteDays);

  const limitBytes = retention.maxSizeMB * MEGABYTE;
  for (let bites = 0; bites < MOST_BITES_FOR_SIZE; bites++) {
    if (bytesIn(sql, 'page_count') - bytesIn(sql, 'freelist_count') <= limitBytes) break;
    // Detail goes first, but its last minutes outlive the oldest summaries.
    const detailS = oldestS(sql, DETAIL);
    const summaryS = Math.min(...SUMMARIES.map((table) => oldestS(sql, table)));
    if (detailS < nowS - 2 * BITE_S) dropBefore(sql, DETAIL, detailS + BITE_S);
    else if (summaryS < nowS - 2 * HOURS.widthS) {
      for (const table of SUMMARIES) dropBefore(sql, table, summaryS + HOURS.widthS);
    } else dropBefore(sql, DETAIL, Math.min(detailS + BITE_S, nowS - MINUTES.widthS));
  }
  // Free pages are reused; they go back to the disk only after the limit has been lowered.
  if (bytesIn(sql, 'page_count') > limitBytes * 1.05) sql.exec('PRAGMA incremental_vacuum(2000)');
}
