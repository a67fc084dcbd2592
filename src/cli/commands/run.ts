import { type Command, Option } from 'commander';
import { untilEnded } from '../lifetime.js';
import { runStation } from '../run-station.js';

export function define(command: Command): void {
  command
    .requiredOption('-c, --config <file>', "the station's config")
    .addOption(
      new Option('--log-level <level>').choices(['debug', 'info', 'warn', 'error']).default('info'),
    )
    .action(({ config, logLevel }: { config: string; logLevel: string }) =>
      runStation(config, logLevel, untilEnded()),
    );
}
