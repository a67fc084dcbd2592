import { destination, pino, stdTimeFunctions } from 'pino';
import { systemClock, within } from '../core/clock.js';
import type { Logger } from '../core/log.js';
import { MEGABYTE } from '../core/text.js';
import { favourSmallHeap, startSparingly, type untilEnded } from './lifetime.js';

const LAST_LINES_MS = 1000;

/** JSON lines on standard error. A reader that stalls loses lines; it never stalls the station. */
function openLog(level: string): { log: Logger; close(): Promise<void> } {
  // Taking `process.stderr` makes a pipe non-blocking, so that no thread hangs in a write to it.
  const { fd } = process.stderr.on('error', () => undefined);
  const output = destination({ fd, sync: false, maxLength: MEGABYTE });
  output.on('error', () => undefined);
  const formatters = { level: (label: string) => ({ level: label }) };
  const options = { level, base: undefined, timestamp: stdTimeFunctions.isoTime, formatters };
  const log = pino(options, output);
  return {
    log,
    // Close the log ourselves. Otherwise it is flushed at exit, which would wait for ever on a
    // stalled reader.
    async close() {
      log.level = 'silent';
      const closed = new Promise((resolve) => output.on('close', resolve));
      output.end();
      await within(systemClock, LAST_LINES_MS, closed);
      output.destroy();
    },
  };
}

/** Runs the daemon until `ended`, and then ends the process. */
export async function runStation(
  config: string,
  logLevel: string,
  ended: ReturnType<typeof untilEnded>,
): Promise<never> {
  favourSmallHeap();
  const logging = openLog(logLevel);
  const { log } = logging;
  const daemon = await startSparingly(async () => {
    const { startDaemon } = await import('../daemon/daemon.js');
    return startDaemon(config, { log });
  });
  const { error } = await ended;
  if (error !== undefined) log.error({ err: error }, 'Stopping after an internal error');
  await daemon.stop();
  await logging.close();
  // A device's driver may still hold a handle, and systemd must see the process end.
  process.exit(error === undefined ? 0 : 1);
}
