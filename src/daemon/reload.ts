import { stat } from 'node:fs/promises';
import { type Cancel, every } from '../core/clock.js';
import { BoresightError, messageOf } from '../core/errors.js';
import type { Station } from '../station/types.js';

const CHECK_EVERY_MS = 500;

async function fingerprintOf(path: string): Promise<string> {
  const file = await stat(path).catch(() => undefined);
  return `${file?.ino} ${file?.size} ${file?.mtimeMs}`;
}

/** Calls `apply` when the config file changes, and on the `reload` command. It throws to refuse. */
export function watchConfig(station: Station, path: string, apply: () => void): Cancel {
  const refused = station.alarms.define({
    id: 'station.config',
    severity: 'minor',
    action: 'Correct the file, or restart. The config from before the edit is still in force.',
  });

  function reload(): string | null {
    let problem: string | null = null;
    try {
      apply();
      station.journal.event('station', 'reloaded', 'The edited config is in force');
    } catch (error) {
      problem = messageOf(error);
    }
    refused.set(problem && `An edit of the config was refused: ${problem}`);
    return problem;
  }

  station.gate.register({
    type: 'reload',
    summary: 'Read the config file again',
    role: 'engineer',
    fields: {},
    run() {
      const problem = reload();
      if (problem !== null) throw new BoresightError('invalid', problem);
    },
  });

  let loaded: string | undefined;
  let seen: string | undefined;
  let stopped = false;
  async function check(): Promise<void> {
    const now = await fingerprintOf(path);
    loaded ??= now;
    // An editor may still be writing: wait until the file has looked the same twice.
    if (now !== loaded && now === seen && !stopped) {
      loaded = now;
      reload();
    }
    seen = now;
  }
  void check();
  const stop = every(station.clock, CHECK_EVERY_MS, () => void check());
  return () => {
    stopped = true;
    stop();
  };
}
