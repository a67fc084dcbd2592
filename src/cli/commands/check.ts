import type { Command } from 'commander';
import { checkConfig } from '../../daemon/check.js';
import { print, printJson, printNote } from '../output.js';

export function define(command: Command): void {
  command
    .requiredOption('-c, --config <file>', "the station's config")
    .option('--json', 'print the result as JSON')
    .action(({ config, json }: { config: string; json?: boolean }) => {
      const { file, warnings } = checkConfig(config);
      const { station, devices, antennas, chains, targets } = file.value;
      const names = Object.entries({ devices, antennas, chains, targets }).map(
        ([kind, items]) => [kind, Object.keys(items)] as const,
      );
      if (json) return printJson({ ok: true, station, ...Object.fromEntries(names), warnings });
      for (const warning of warnings) printNote(`warning: ${warning}`);
      print(`${config} is valid: station ${station.id}`);
      for (const [kind, ids] of names) if (ids.length > 0) print(`  ${kind}: ${ids.join(', ')}`);
    });
}
