import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Clock } from '../core/clock.js';
import { hasCode, messageOf } from '../core/errors.js';
import { FileStore } from '../history/file-store.js';
import { lockDataDir } from '../history/lock.js';
import { STORAGE_POINTS } from '../history/points.js';
import { Recorder } from '../history/recorder.js';
import { keeperThread } from '../history/thread.js';
import type { History } from '../history/types.js';
import type { Station } from '../assembly/types.js';

/**
 * The data folder: its lock, the store and the history. A failing disk raises alarms, but does not
 * stop the daemon.
 */
export class Storage {
  readonly store: FileStore;
  private readonly unlock: (() => void) | undefined;
  private readonly damage: string[] = [];
  private recorder: Recorder | undefined;

  /** Throws only if another daemon has the folder. */
  constructor(
    private readonly dataDir: string,
    clock: Clock,
  ) {
    try {
      mkdirSync(dataDir, { recursive: true });
      this.unlock = lockDataDir(dataDir);
    } catch (error) {
      if (hasCode(error, 'refused')) throw error;
      this.damage.push(`${dataDir} could not be locked: ${messageOf(error)}`);
    }
    this.store = new FileStore(join(dataDir, 'state'), clock);
  }

  record(station: Station): History {
    const { store } = this;
    const send = keeperThread(join(this.dataDir, 'history.db'), station.config.history);
    const recorder = new Recorder(station, send);
    this.recorder = recorder;
    const failing = station.alarms.define({
      id: 'station.storage',
      severity: 'major',
      action: 'Free some disk space or replace the card. Tracking goes on, but is not recorded.',
    });
    const damaged = station.alarms.define({
      id: 'station.storage-damaged',
      severity: 'major',
      action:
        'Check the card, and that orders and lock-outs are as they should be; then acknowledge.',
    });
    const { notStored } = station.points.defineAll('station', STORAGE_POINTS);
    const damageLists = [this.damage, store.damage, recorder.damage];
    station.alarms.onChange(({ id, acknowledged }) => {
      if (id !== 'station.storage-damaged' || !acknowledged) return;
      for (const list of damageLists) list.length = 0;
    });
    station.onTick(() => {
      notStored.set(store.failure, 'good');
      const failure = store.failure ?? recorder.failure;
      failing.set(failure && `Cannot write to ${this.dataDir}: ${failure}`);
      damaged.set(damageLists.flat().join('; ') || null);
    });
    return recorder;
  }

  async close(): Promise<void> {
    await Promise.all([this.store.close(), this.recorder?.close()]);
    this.unlock?.();
  }
}
