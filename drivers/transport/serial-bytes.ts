/**
 * Moves a serial port's bytes on this thread where the system allows it. The port never blocks, and
 * the library's own way, through Node's thread pool, wakes the process three times for each read.
 */
import { readSync, writeSync } from 'node:fs';
import type { SerialPort } from 'serialport';
import { systemCodeOf } from '../../src/core/errors.js';

/** What the library has on Linux and macOS, and not on Windows. */
interface Polled {
  readonly fd: number | null;
  readonly poller: { once(event: 'readable', listener: (error: Error | null) => void): unknown };
}

const TRY_AGAIN = ['EAGAIN', 'EINTR'];
const scratch = Buffer.alloc(4096);

const polledOf = ({ port }: SerialPort): Polled | undefined =>
  port && 'poller' in port ? port : undefined;

/** What has arrived, or `null` if the port has gone. */
function take(fd: number): Buffer | null {
  try {
    const count = readSync(fd, scratch, 0, scratch.length, null);
    return count === 0 ? null : Buffer.from(scratch.subarray(0, count));
  } catch (error) {
    return TRY_AGAIN.includes(systemCodeOf(error) ?? '') ? Buffer.alloc(0) : null;
  }
}

/** A port that has gone is closed, as the library would close it. */
export function readBytes(port: SerialPort, onBytes: (bytes: Buffer) => void): void {
  const polled = polledOf(port);
  if (!polled) return void port.on('data', onBytes);
  const onReadable = (error: Error | null): void => {
    if (!port.isOpen || polled.fd === null) return;
    const bytes = error ? null : take(polled.fd);
    if (bytes === null) return port.close();
    polled.poller.once('readable', onReadable);
    if (bytes.length > 0) onBytes(bytes);
  };
  polled.poller.once('readable', onReadable);
}

/** What the port does not take at once is left to the library, which also reports any error. */
export function writeBytes(port: SerialPort, bytes: Uint8Array): void {
  const fd = polledOf(port)?.fd ?? null;
  let count = 0;
  try {
    if (fd !== null && port.writableLength === 0) count = writeSync(fd, bytes);
  } catch {
    // The library tries again.
  }
  if (count < bytes.length) port.write(bytes.subarray(count));
}
