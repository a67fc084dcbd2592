import { BoresightError } from '../core/errors.js';
import type { Sqlite } from './sqlite.js';

export interface Tier {
  readonly table: string;
  readonly widthS: number;
}

export const SECONDS: Tier = { table: 'seconds', widthS: 1 };
export const MINUTES: Tier = { table: 'minutes', widthS: 60 };
export const HOURS: Tier = { table: 'hours', widthS: 3600 };
export const TIERS = [SECONDS, MINUTES, HOURS];

/** A steady point is still recorded this often, so that a longer gap always means an outage. */
export const STEADY_EVERY_S = 10;

export const startOf = (timeS: number, { widthS }: Tier): number =>
  Math.floor(timeS / widthS) * widthS;

/**
 * Rows are ordered by time first, so that writing only appends and pruning only trims: both touch
 * few pages of an SD card. `low` and `high` are null where they equal `value`.
 */
const readingsTable = ({ table }: Tier): string => `
  CREATE TABLE ${table} (
    timeS INTEGER NOT NULL, point INTEGER NOT NULL, value REAL, low REAL, high REAL,
    PRIMARY KEY (timeS, point)
  ) WITHOUT ROWID;`;

/** Step N takes a file from format N to N + 1. A released step is never edited. */
const MIGRATIONS = [
  `CREATE TABLE points (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
   ${TIERS.map(readingsTable).join('')}
   CREATE TABLE journal (
     timeMs INTEGER NOT NULL, kind TEXT NOT NULL, type TEXT NOT NULL, subject TEXT NOT NULL,
     message TEXT NOT NULL, data TEXT
   );
   CREATE INDEX journalByTime ON journal (timeMs);`,
  // `heldS` is how long a summary's value was known; a row of format 1 counts for its whole width.
  `ALTER TABLE minutes ADD COLUMN heldS INTEGER;
   ALTER TABLE hours ADD COLUMN heldS INTEGER;
   CREATE VIRTUAL TABLE journalWords USING fts5 (
     kind, type, subject, message, content = journal, columnsize = 0,
     tokenize = 'unicode61 remove_diacritics 2'
   );
   INSERT INTO journalWords (journalWords) VALUES ('rebuild');
   CREATE TRIGGER journalAdded AFTER INSERT ON journal BEGIN
     INSERT INTO journalWords (rowid, kind, type, subject, message)
     VALUES (new.rowid, new.kind, new.type, new.subject, new.message);
   END;
   CREATE TRIGGER journalPruned AFTER DELETE ON journal BEGIN
     INSERT INTO journalWords (journalWords, rowid, kind, type, subject, message)
     VALUES ('delete', old.rowid, old.kind, old.type, old.subject, old.message);
   END;
   CREATE INDEX raisings ON journal (timeMs, subject) WHERE kind = 'alarm' AND type = 'raised';
   CREATE TABLE spans (
     topic TEXT NOT NULL, fromMs INTEGER NOT NULL, toMs INTEGER NOT NULL, value TEXT NOT NULL
   );
   CREATE UNIQUE INDEX spansByTopic ON spans (topic, fromMs);
   CREATE INDEX spansByEnd ON spans (toMs);
   CREATE TABLE openSpans (
     topic TEXT NOT NULL, fromMs INTEGER NOT NULL, toMs INTEGER NOT NULL, value TEXT NOT NULL
   );`,
];

export function prepareFormat(sql: Sqlite): void {
  const version = sql.number('PRAGMA user_version') ?? 0;
  if (version > MIGRATIONS.length) {
    throw new BoresightError('unsupported', `its format (${version}) is from a newer release`);
  }
  sql.exec(`
    PRAGMA auto_vacuum = INCREMENTAL;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    PRAGMA wal_autocheckpoint = 250;
    PRAGMA journal_size_limit = 2000000;`);
  MIGRATIONS.forEach((migration, from) => {
    if (from < version) return;
    sql.transaction(() => sql.exec(`${migration} PRAGMA user_version = ${from + 1};`));
  });
}
