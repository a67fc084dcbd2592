import { type Command, Option } from 'commander';
import { destination, pino, stdTimeFunctions } from 'pino';
import type { Logger } from '../../core/log.js';
import { MEGABYTE } from '../../core/text.js';
import { favourSmallHeap, untilEnded } from '../lifetime.js';

/** JSON lines on standard error. A reader that stalls loses lines; it never stalls the station. */
function createLog(level: string): Logger {
  const output = destination({ fd: 2, sync: false, maxLength: MEGABYTE });
  output.on('error', () => undefined);
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({ level, base: undefined, timestamp: stdTimeFunctions.isoTime, formatters }, output);
}

export function define(command: Command): void {
  command
    .requiredOption('-c, --config <file>', "the station's config")
    .addOption(
      new Option('--log-level <level>').choices(['debug', 'info', 'warn', 'error']).default('info'),
    )
    .action(async ({ config, logLevel }: { config: string; logLevel: string }) => {
      favourSmallHeap();
      const ended = untilEnded();
      const log = createLog(logLevel);
      const { startDaemon } = await import('../../daemon/daemon.js');
      const daemon = await startDaemon(config, { log });
      const { error } = await ended;
      if (error !== undefined) log.error({ err: error }, 'Stopping after an internal error');
      await daemon.stop();
      // A device's driver may still hold a handle, and systemd must see the process end.
      process.exit(error === undefined ? 0 : 1);
    });
}
