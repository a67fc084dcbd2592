import type { JournalEntry } from '../station/journal.js';
import { HOURS, MINUTES, prepareFormat, SECONDS, type Tier } from './format.js';
import { type JournalQuery, readJournal, readSamples, type SamplesQuery } from './queries.js';
import { prune, type Retention } from './retention.js';
import { Sqlite } from './sqlite.js';
import type { HistorySample } from './types.js';

/** A point's last value in one second, and its extremes in that second if they differ. */
export type Reading = [
  point: string,
  value: number | null,
  low: number | null,
  high: number | null,
];

export interface Batch {
  readonly seconds: { readonly timeS: number; readonly readings: Reading[] }[];
  readonly journal: JournalEntry[];
}

const startOf = (timeS: number, { widthS }: Tier): number => Math.floor(timeS / widthS) * widthS;

/** The history file. Every call blocks, so the daemon keeps it on a thread of its own. */
export class HistoryDatabase {
  private readonly sql: Sqlite;
  private readonly pointIds = new Map<string, number>();
  /** The latest second written, whose minute and hour are not summarised yet. */
  private openS: number | null;

  constructor(
    path: string,
    private readonly retention: Retention,
  ) {
    this.sql = new Sqlite(path);
    try {
      prepareFormat(this.sql);
      this.openS = this.sql.number('SELECT max(timeS) FROM seconds');
    } catch (error) {
      this.sql.close();
      throw error;
    }
  }

  write({ seconds, journal }: Batch): void {
    const { openS } = this;
    try {
      this.sql.transaction(() => {
        for (const { timeS, readings } of seconds) this.writeSecond(timeS, readings);
        for (const { time, kind, type, subject, message, data } of journal) {
          const values = [
            Date.parse(time),
            kind,
            type,
            subject,
            message,
            JSON.stringify(data) ?? null,
          ];
          this.sql.run('INSERT INTO journal VALUES (?, ?, ?, ?, ?, ?)', ...values);
        }
      });
    } catch (error) {
      // The ids and summaries of the failed transaction no longer exist.
      this.openS = openS;
      this.pointIds.clear();
      throw error;
    }
  }

  samples(query: SamplesQuery): HistorySample[] {
    try {
      this.sql.transaction(() => this.summariseOpen(true));
    } catch {
      // With the disk full the last minute is missing from long trends; the rest still reads.
    }
    return readSamples(this.sql, query);
  }

  journal(query: JournalQuery): JournalEntry[] {
    return readJournal(this.sql, query);
  }

  close(): void {
    try {
      // The binding may keep the file open until its statements are collected.
      this.sql.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // The write-ahead log then stays beside the file, and SQLite reads it at the next start.
    }
    this.sql.close();
  }

  private writeSecond(timeS: number, readings: readonly Reading[]): void {
    const { openS } = this;
    if (openS !== null && startOf(openS, MINUTES) !== startOf(timeS, MINUTES)) {
      this.summariseOpen(startOf(openS, HOURS) !== startOf(timeS, HOURS));
      prune(this.sql, timeS, this.retention);
    }
    this.openS = timeS;
    const rows = readings.map(([point, ...values]) => [this.idOf(point), ...values]);
    // After the clock steps back, a second is written twice. Keep the newer value and the extremes
    // of both.
    this.sql.run(
      `INSERT INTO seconds
       SELECT ?, r.value ->> 0, r.value ->> 1, r.value ->> 2, r.value ->> 3
       FROM json_each(?) r WHERE true
       ON CONFLICT DO UPDATE SET
         value = coalesce(excluded.value, value),
         low = min(coalesce(low, value, excluded.value), coalesce(excluded.low, excluded.value, value)),
         high = max(coalesce(high, value, excluded.value), coalesce(excluded.high, excluded.value, value))`,
      timeS,
      JSON.stringify(rows),
    );
  }

  private summariseOpen(hourToo: boolean): void {
    if (this.openS === null) return;
    this.summarise(SECONDS, MINUTES, this.openS);
    if (hourToo) this.summarise(MINUTES, HOURS, this.openS);
  }

  private summarise(fine: Tier, coarse: Tier, timeS: number): void {
    this.sql.run(
      `INSERT OR REPLACE INTO ${coarse.table}
       SELECT ?1, point, avg(value), min(coalesce(low, value)), max(coalesce(high, value))
       FROM ${fine.table} WHERE timeS >= ?1 AND timeS < ?1 + ${coarse.widthS} GROUP BY point`,
      startOf(timeS, coarse),
    );
  }

  private idOf(name: string): number {
    let id = this.pointIds.get(name);
    if (id === undefined) {
      this.sql.run('INSERT OR IGNORE INTO points (name) VALUES (?)', name);
      id = this.sql.number('SELECT id FROM points WHERE name = ?', name) as number;
      this.pointIds.set(name, id);
    }
    return id;
  }
}
