import { statSync } from 'node:fs';
import { messageOf } from '../../src/core/errors.js';
import { readBytes, writeBytes } from './serial-bytes.js';
import { byteMsOf, type LineSettings, MOST_UNSENT_BYTES, type Transport } from './transport.js';

function explain(error: unknown): string {
  const message = messageOf(error).replace(/^Error:? /, '');
  if (/No such file/i.test(message)) return 'no such port';
  if (/Permission denied/i.test(message)) return 'permission denied; join the dialout group';
  if (/Cannot lock|busy/i.test(message)) return 'another program has the port open';
  return message;
}

/** Changes when an adapter that was plugged in again takes over the path. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino, rdev } = statSync(path);
    return `${dev} ${ino} ${rdev}`;
  } catch {
    return undefined;
  }
}

export function serialTransport(path: string, line: LineSettings): Transport {
  return {
    name: path,
    byteMs: byteMsOf(line),
    async open(events) {
      // Loaded here so that simulations and `check` do not pay for the native module.
      const { SerialPort } = await import('serialport');
      const { baud: baudRate, dataBits, parity, stopBits } = line;
      const identity = identityOf(path);
      const port = new SerialPort({
        path,
        baudRate,
        dataBits,
        parity,
        stopBits,
        autoOpen: false,
        // DTR stays up on closing. Its rise at the next opening would reset an Arduino.
        hupcl: false,
      });
      port.on('error', (error) => events.lost(explain(error)));
      port.on('close', () => events.lost('the port was disconnected'));
      await new Promise<void>((resolve, reject) => {
        port.open((error) => (error ? reject(new Error(explain(error))) : resolve()));
      });
      readBytes(port, (bytes) => events.data(bytes));
      return {
        write(bytes) {
          // A port that takes nothing would otherwise gather commands and deliver them late.
          if (port.writableLength > MOST_UNSENT_BYTES) events.lost('the port takes no more data');
          else if (port.isOpen) writeBytes(port, bytes);
        },
        isIntact: () => identityOf(path) === identity,
        close: (reason) =>
          new Promise((resolve) => {
            if (!port.isOpen) return resolve();
            const close = (): void => port.close(() => resolve());
            // Let a last stop or mute reach the operating system first.
            if (reason === 'lost' || port.writableLength === 0) close();
            else port.write(Buffer.alloc(0), close);
          }),
      };
    },
  };
}
