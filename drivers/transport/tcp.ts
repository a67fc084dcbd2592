import { connect } from 'node:net';
import { BoresightError, messageOf, systemCodeOf } from '../../src/core/errors.js';
import { quote } from '../../src/core/text.js';
import { byteMsOf, type LineSettings, MOST_UNSENT_BYTES, type Transport } from './transport.js';

const CONNECT_LIMIT_MS = 3000;
/** Nothing else shows that a device which never answers has gone. */
const KEEP_ALIVE_MS = 5000;

const PROBLEMS: Record<string, string> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'the connection was reset',
  ENOTFOUND: 'no such host',
  EHOSTUNREACH: 'the host cannot be reached',
};

export function parseTcpAddress(address: string): { host: string; port: number } {
  const [, host, port] = /^tcp:\/\/([\w.-]+|\[[\da-f:.]+\]):(\d{1,5})\/?$/i.exec(address) ?? [];
  if (host === undefined || Number(port) < 1 || Number(port) > 65535) {
    throw new BoresightError('invalid', `${quote(address)} is no address; write tcp://HOST:PORT`);
  }
  return { host: host.replace(/^\[|\]$/g, ''), port: Number(port) };
}

/** `line` describes the serial line that may lie behind a terminal server, for time-outs. */
export function tcpTransport(address: string, line: LineSettings): Transport {
  const { host, port } = parseTcpAddress(address);
  return {
    name: address,
    byteMs: byteMsOf(line),
    open: (events) =>
      new Promise((resolve, reject) => {
        const socket = connect({ host, port, noDelay: true, timeout: CONNECT_LIMIT_MS });
        const lose = (reason: string): void => {
          reject(new Error(reason));
          events.lost(reason);
        };
        socket.on('timeout', () => socket.destroy(new Error('no answer to the connection')));
        socket.on('error', (e) => lose(PROBLEMS[systemCodeOf(e) ?? ''] ?? messageOf(e)));
        socket.on('close', () => lose('the connection was closed'));
        socket.on('data', (bytes) => events.data(bytes));
        socket.once('connect', () => {
          socket.setTimeout(0).setKeepAlive(true, KEEP_ALIVE_MS);
          resolve({
            write(bytes) {
              // A peer that takes nothing would otherwise gather commands and be given them late.
              if (socket.writableLength > MOST_UNSENT_BYTES) lose('the peer takes no more data');
              else socket.write(bytes);
            },
            close(reason) {
              if (socket.destroyed) return Promise.resolve();
              // Closing outright answers the peer's next bytes with a reset, which loses a last stop.
              if (reason === 'done')
                return new Promise((done) => socket.end().on('close', () => done()));
              // A reset drops what the kernel still holds, so no old command arrives later.
              if (socket.writableEnded) socket.destroy();
              else socket.resetAndDestroy();
              return Promise.resolve();
            },
          });
        });
      }),
  };
}
