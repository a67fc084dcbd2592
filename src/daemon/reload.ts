import { stat } from 'node:fs/promises';
import { type Cancel, every } from '../core/clock.js';
import { BoresightError, messageOf } from '../core/errors.js';
import type { Station } from '../assembly/types.js';

const CHECK_EVERY_MS = 500;

async function fingerprintOf(path: string): Promise<string> {
  const file = await stat(path).catch(() => undefined);
  return `${file?.ino} ${file?.size} ${file?.mtimeMs}`;
}

/** Calls `apply` when the config file changes, and on the `reload` command. It rejects to refuse. */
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

  // In turn, so that a slow reading of an older edit cannot undo a newer one.
  let latest: Promise<string | null> = Promise.resolve(null);
  const reload = (): typeof latest => (latest = latest.then(attempt));

  station.gate.register({
    type: 'reload',
    summary: 'Read the config file again',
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
    // Looks at a stalled disk must not pile up.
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
