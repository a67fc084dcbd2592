import type { Command } from 'commander';
import { z } from 'zod';
import { builtInDrivers } from '../../../drivers/index.js';
import { stationSchema } from '../../assembly/config/schema.js';
import { print } from '../output.js';

export function define(command: Command): void {
  command.option('--json', 'the output is JSON in any case').action(() => {
    const options = { io: 'input', target: 'draft-7', unrepresentable: 'any' } as const;
    const schema = z.toJSONSchema(stationSchema(builtInDrivers), options);
    print(JSON.stringify({ title: 'Boresight station', ...schema }, null, 2));
  });
}
