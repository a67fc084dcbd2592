import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { BoresightError, messageOf, systemCodeOf } from '../../src/core/errors.js';
import { quote } from '../../src/core/text.js';
import type { Transport } from './transport.js';

export const isUdpPort = (port: string): boolean => /^udp:\/\//i.test(port);

export function parseUdpAddress(address: string): { host: string; port: number } {
  const [, host, port] = /^udp:\/\/([\w.-]+|\[[\da-f:.]+\]):(\d{1,5})\/?$/i.exec(address) ?? [];
  if (host === undefined || Number(port) < 1 || Number(port) > 65535) {
    throw new BoresightError('invalid', `${quote(address)} is no address; write udp://HOST:PORT`);
  }
  return { host: host.replace(/^\[|\]$/g, ''), port: Number(port) };
}

/** The address behind a name. IPv4 comes first, because much equipment listens on nothing else. */
export async function findHost(host: string): Promise<{ address: string; type: 'udp4' | 'udp6' }> {
  try {
    const { address, family } = await lookup(host, { verbatim: false });
    return { address, type: family === 6 ? 'udp6' : 'udp4' };
  } catch (error) {
    const cause = systemCodeOf(error) === 'ENOTFOUND' ? 'no such host' : messageOf(error);
    throw new BoresightError('offline', cause);
  }
}

/** Each write is one datagram, and so is each piece of data. Only the named peer is heard. */
export function udpTransport(name: string): Transport {
  const { host, port } = parseUdpAddress(name);
  return {
    name,
    byteMs: 0,
    async open(events) {
      const { address, type } = await findHost(host);
      const socket = createSocket(type);
      let closed: Promise<void> | undefined;
      const close = (): Promise<void> => (closed ??= new Promise((done) => socket.close(done)));
      try {
        await new Promise<void>((resolve, reject) => {
          // The listener stays, and swallows later errors: a datagram that bounces is only silence.
          socket.on('error', reject).on('connect', resolve).connect(port, address);
        });
      } catch {
        await close();
        throw new Error('the host cannot be reached');
      }
      socket.on('message', (bytes) => events.data(bytes));
      return {
        write(bytes) {
          if (closed === undefined) socket.send(bytes);
        },
        close,
      };
    },
  };
}
