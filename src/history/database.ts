import type { TimeRange } from '../core/time-range.js';
import type { JournalEntry } from '../station/journal.js';
import type { AlarmCount } from '../station/ledger.js';
import {
  HOURS,
  MINUTES,
  prepareFormat,
  SECONDS,
  startOf,
  STEADY_EVERY_S,
  type Tier,
} from './format.js';
import { countAlarms, readJournal } from './journal-search.js';
import { isBearing, type Row, rowColumns, summarise } from './means.js';
import { prune, type Retention } from './retention.js';
import { readSamples } from './samples.js';
import { readSpans, readTopics, type SpanBatch, writeSpans } from './spans.js';
import { Sqlite } from './sqlite.js';
import type { HistorySample, JournalQuery, RecordedEntry, SamplesQuery } from './types.js';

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
  readonly spans?: SpanBatch;
}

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

  write({ seconds, journal, spans }: Batch): void {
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
        if (spans) writeSpans(this.sql, spans);
      });
    } catch (error) {
      // The ids and summaries of the failed transaction no longer exist.
      this.openS = openS;
      this.pointIds.clear();
      throw error;
    }
  }

  samples(query: SamplesQuery): HistorySample[] {
    return readSamples(this.sql, query, this.openS);
  }

  journal(query: JournalQuery): RecordedEntry[] {
    return readJournal(this.sql, query);
  }

  alarmCounts(query: TimeRange): AlarmCount[] {
    return countAlarms(this.sql, query);
  }

  spans(query: TimeRange & { topic: string }): { pieces: string[] } {
    return readSpans(this.sql, query);
  }

  topics(query: TimeRange & { prefix: string }): string[] {
    return readTopics(this.sql, query);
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
      this.summarise(SECONDS, MINUTES, openS);
      if (startOf(openS, HOURS) !== startOf(timeS, HOURS)) this.summarise(MINUTES, HOURS, openS);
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

  /** Writes the minute or the hour that `lastS` is the last recorded second of. */
  private summarise(tier: Tier, coarse: Tier, lastS: number): void {
    const { widthS } = coarse;
    const firstS = startOf(lastS, coarse);
    const points = this.sql.all<{ id: number; name: string; rows: string }>(
      `SELECT id, name, json_group_array(json_array(${rowColumns(tier)})) AS rows
       FROM ${tier.table} r CROSS JOIN points ON id = point
       WHERE timeS >= ? AND timeS < ? GROUP BY id`,
      tier === SECONDS ? firstS - STEADY_EVERY_S : firstS,
      firstS + widthS,
    );
    const summaries = points.flatMap(({ id, name, rows }) => {
      const ordered = (JSON.parse(rows) as Row[]).sort((a, b) => a[0] - b[0]);
      const endS = Math.max(lastS, ordered.at(-1)?.[0] ?? lastS) + 1;
      const grouping = { tier, firstS, endS, widthS, bearing: isBearing(name) };
      return summarise(ordered, grouping).map((row) => [id, ...row]);
    });
    this.sql.run(
      `INSERT OR REPLACE INTO ${coarse.table} (point, timeS, value, low, high, heldS)
       SELECT ${[0, 1, 2, 3, 4, 5].map((at) => `r.value ->> ${at}`).join()} FROM json_each(?) r`,
      JSON.stringify(summaries),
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
