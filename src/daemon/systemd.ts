import { execFile } from 'node:child_process';
import type { Station } from '../assembly/types.js';
import type { Cancel } from '../core/clock.js';

interface Notifier extends Pick<Station, 'clock' | 'log'> {
  onTick(listener: () => void): Cancel;
}

/**
 * Tells systemd that the daemon is ready, and feeds its watchdog from the control tick, so that a
 * hung loop means a restart. Node has no datagram Unix sockets, hence the helper program.
 */
export function notifySystemd(station: Notifier): Cancel {
  if (!process.env.NOTIFY_SOCKET) return () => undefined;
  const notify = (message: string): void => {
    execFile('systemd-notify', [message], { timeout: 10_000 }, (error) => {
      if (error) station.log.warn({ cause: error.message }, 'systemd could not be notified');
    });
  };
  notify('READY=1');
  const periodMs = Number(process.env.WATCHDOG_USEC) / 1000 / 3;
  if (!(periodMs > 0)) return () => undefined;
  let fedAtMs = station.clock.monotonicMs();
  return station.onTick(() => {
    if (station.clock.monotonicMs() - fedAtMs < periodMs) return;
    fedAtMs = station.clock.monotonicMs();
    notify('WATCHDOG=1');
  });
}
