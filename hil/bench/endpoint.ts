import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { ReadStream } from 'node:tty';
import { isNetworkPort } from '../../drivers/transport/index.js';
import { serialTransport } from '../../drivers/transport/serial.js';
import { parseTcpAddress } from '../../drivers/transport/tcp.js';
import type { LineSettings } from '../../drivers/transport/transport.js';
import { isUdpPort } from '../../drivers/transport/udp.js';
import { BoresightError, messageOf, systemCodeOf } from '../../src/core/errors.js';
import { Listeners } from '../../src/core/listeners.js';
import { UdpEndpoint } from './udp-endpoint.js';

export const PTY = 'pty';
export const ANY_TCP_PORT = 'tcp://127.0.0.1:0';

/** A reader this far behind loses bytes, as it would on a wire. */
const MOST_UNREAD_BYTES = 4 * 1024 * 1024;

/** The device's end of a port that another program opens. */
export interface Endpoint {
  /** What the other program must open. */
  readonly address: string;
  readonly data: Listeners<Buffer>;
  /** A client has connected. Only TCP can tell. */
  readonly connected: Listeners;
  write(bytes: Buffer): void;
  /** Drops the client, where there is a connection to drop. */
  hangUp?(): void;
  close(): Promise<void>;
}

interface NativePty {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
}

function openPty(): Endpoint {
  let pair: ReturnType<NativePty['open']>;
  try {
    // The package's own open() reads the far end itself, which would take the client's bytes.
    const binary = `@lydell/node-pty-${process.platform}-${process.arch}/pty.node`;
    const library = createRequire(import.meta.url).resolve('@lydell/node-pty');
    pair = (createRequire(library)(binary) as NativePty).open(80, 24);
    execFileSync('stty', ['raw', '-echo'], { stdio: [pair.slave, 'ignore', 'ignore'] });
  } catch (error) {
    throw new BoresightError('failed', `no pseudo-terminal (${messageOf(error)}); serve on TCP`);
  }
  const data = new Listeners<Buffer>();
  const reader = new ReadStream(pair.master);
  reader.on('data', (bytes) => data.emit(bytes)).on('error', () => undefined);
  return {
    address: pair.pty,
    data,
    connected: new Listeners(),
    write(bytes) {
      try {
        if (!reader.destroyed) writeSync(pair.master, bytes);
      } catch (error) {
        // With nobody reading, the terminal fills up.
        if (systemCodeOf(error) !== 'EAGAIN') throw error;
      }
    },
    close() {
      // The far end was held open so that clients could come and go.
      reader.destroy();
      closeSync(pair.slave);
      return Promise.resolve();
    },
  };
}

/** As on a terminal server, a new client takes the line from the one before. */
async function listen(address: string): Promise<Endpoint> {
  const isAnyPort = /:0\/?$/.test(address);
  const { host, port } = parseTcpAddress(address.replace(/:0\/?$/, ':1'));
  const data = new Listeners<Buffer>();
  const connected = new Listeners();
  let client: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    client?.destroy();
    client = socket.on('data', (bytes) => data.emit(bytes)).on('error', () => socket.destroy());
    connected.emit();
  });
  try {
    await once(server.listen(isAnyPort ? 0 : port, host), 'listening');
  } catch (error) {
    const isTaken = systemCodeOf(error) === 'EADDRINUSE';
    const problem = isTaken ? 'the port is in use; choose another' : messageOf(error);
    throw new BoresightError('failed', `cannot listen on ${address}: ${problem}`);
  }
  return {
    address: address.replace(/\d+\/?$/, String((server.address() as AddressInfo).port)),
    data,
    connected,
    write(bytes) {
      if (client?.writable && client.writableLength < MOST_UNREAD_BYTES) client.write(bytes);
    },
    hangUp: () => client?.destroy(),
    close() {
      client?.destroy();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

async function openSerial(path: string, line: LineSettings): Promise<Endpoint> {
  const data = new Listeners<Buffer>();
  const connection = await serialTransport(path, line)
    .open({ data: (bytes) => data.emit(bytes), lost: () => undefined })
    .catch((error: unknown) => {
      throw new BoresightError('failed', `cannot open ${path}: ${messageOf(error)}`);
    });
  return {
    address: path,
    data,
    connected: new Listeners(),
    write: (bytes) => connection.write(bytes),
    close: () => connection.close('lost'),
  };
}

export const isSerialPort = (where: string): boolean => where !== PTY && !isNetworkPort(where);

/** `where` is `pty`, a `tcp://` or `udp://` address (port 0 for a free one) or a serial port. */
export async function openEndpoint(where: string, line: LineSettings): Promise<Endpoint> {
  if (where === PTY) return openPty();
  if (isUdpPort(where)) return UdpEndpoint.open(where);
  return isSerialPort(where) ? openSerial(where, line) : listen(where);
}
