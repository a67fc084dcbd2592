import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { BoresightError, messageOf } from '../core/errors.js';
import { Sqlite } from './sqlite.js';

/**
 * Claims a data folder, and returns the function that frees it. SQLite's lock is the operating
 * system's, so it goes with the process however that ends, and none is ever left over.
 */
export function lockDataDir(dataDir: string, mended = false): () => void {
  const path = join(dataDir, 'lock');
  const lock = new Sqlite(path);
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return () => lock.close();
  } catch (error) {
    lock.close();
    if (/locked|busy/i.test(messageOf(error))) {
      const remedy = 'stop it, or give this one another dataDir';
      throw new BoresightError('refused', `another daemon is using ${dataDir}; ${remedy}`);
    }
    if (mended) throw error;
    // The file should be empty; only the lock on it means anything.
    truncateSync(path);
    return lockDataDir(dataDir, true);
  }
}
