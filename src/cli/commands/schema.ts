import type { Command } from 'commander';
import { z } from 'zod';
import { driversIn } from '../../assembly/config/load.js';
import { stationSchema } from '../../assembly/config/schema.js';
import { print } from '../output.js';

export function define(command: Command): void {
  command
    .option('-c, --config <file>', "include the drivers of this config's plug-ins")
    .option('--json', 'the output is JSON in any case')
    .action(({ config }: { config?: string }) => {
      const options = { io: 'input', target: 'draft-7', unrepresentable: 'any' } as const;
      const schema = z.toJSONSchema(stationSchema(driversIn(config)), options);
      print(JSON.stringify({ title: 'Boresight station', ...schema }, null, 2));
    });
}
