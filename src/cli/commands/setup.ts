import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { every, systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { silentLog } from '../../core/log.js';
import { notifySystemd } from '../../daemon/systemd.js';
import { untilEnded } from '../lifetime.js';
import { integerIn } from '../options.js';
import { print, printNote } from '../output.js';
import { runStation } from '../run-station.js';

interface Flags {
  config: string;
  httpPort: number;
  dataDir?: string;
}

/** False if it was interrupted before a config was written. */
async function setUp(
  { config, httpPort, dataDir }: Flags,
  ended: Promise<unknown>,
): Promise<boolean> {
  if (!existsSync(dirname(config)))
    throw new BoresightError('invalid', `${config}: no such folder`);
  const { startSetup } = await import('../../setup/server.js');
  const setup = await startSetup(
    config,
    { httpPort, dataDir: dataDir && resolve(dataDir) },
    silentLog,
  );
  print(`Open ${setup.url} in a browser on this machine to set the station up.`);
  const stopFeeding = notifySystemd({
    clock: systemClock,
    log: silentLog,
    onTick: (listener) => every(systemClock, 1000, listener),
  });
  const isSaved = await Promise.race([setup.saved.then(() => true), ended.then(() => false)]);
  await setup.close();
  stopFeeding();
  return isSaved;
}

export function define(command: Command): void {
  command
    .option(
      '-c, --config <file>',
      'the file to write; if it exists, it is just run',
      'station.yaml',
    )
    .option(
      '--http-port <port>',
      'for the set-up, and then the console',
      integerIn(0, 65_535),
      8080,
    )
    .option('--data-dir <folder>', 'for history and state (default: data, beside the file)')
    .action(async (flags: Flags) => {
      const ended = untilEnded();
      if (existsSync(flags.config) || (await setUp(flags, ended))) {
        printNote(`Running ${flags.config}.`);
        return runStation(flags.config, 'info', ended);
      }
      const { error } = await ended;
      if (error !== undefined) throw error as Error;
    });
}
