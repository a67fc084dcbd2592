import { stat } from 'node:fs/promises';
import { type Cancel, every } from '../core/clock.js';
import { BoresightError, messageOf } from '../core/errors.js';
import type { Station } from '../assembly/types.js';

const CHECK_EVERY_MS = 500;

async function fingerprintOf(path: string): Promise<string> {
  const file = await stat(path).catch(() => undefined);
  return `${file?.ino} ${file?.size} ${file?.mtimeMs}`;
}

/**
 * Calls `apply` when the config file changes, and on the `reload` command. `apply` rejects to
 * refuse the edit.
 */
export function watchConfig(station: Station, path: string, apply: () => Promise<void>): Cancel {
  const refused = station.alarms.define({
    id: 'station.config',
    severity: 'minor',
    action: 'Correct the file, or restart. The config from before the edit is still in force.',
  });

  async function attempt(): Promise<string | null> {
    let problem: string | null = null;
    try {
      await apply();
      station.journal.event('station', 'reloaded', 'The edited config is in force');
    } catch (error) {
      problem = messageOf(error);
    }
    refused.set(problem && `An edit of the config was refused: ${problem}`);
    return problem;
  }

  // Reloads run one after another, so that a slow older one cannot undo a newer one.
  let latest: Promise<string | null> = Promise.resolve(null);
  const reload = (): typeof latest => {
    latest = latest.then(attempt);
    return latest;
  };

  station.gate.register({
    type: 'reload',
    summary: 'Read the config file again',
    says: () => 'had the config read again',
    role: 'engineer',
    fields: {},
    async run() {
      const problem = await reload();
      if (problem !== null) throw new BoresightError('invalid', problem);
    },
  });

  let loaded: string | undefined;
  let seen: string | undefined;
  let stopped = false;
  let busy = false;
  async function check(): Promise<void> {
    // On a stalled disk, checks would otherwise pile up.
    if (busy) return;
    busy = true;
    const now = await fingerprintOf(path);
    loaded ??= now;
    // An editor may still be writing: wait until the file has looked the same twice.
    if (now !== loaded && now === seen && !stopped) {
      loaded = now;
      await reload();
    }
    seen = now;
    busy = false;
  }
  void check();
  const stop = every(station.clock, CHECK_EVERY_MS, () => void check());
  return () => {
    stopped = true;
    stop();
  };
}
