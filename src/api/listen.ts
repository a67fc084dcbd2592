import { once } from 'node:events';
import { type AddressInfo, isIPv6, type Server } from 'node:net';
import { BoresightError, messageOf, systemCodeOf } from '../core/errors.js';

const PROBLEMS: Record<string, string> = {
  EADDRINUSE: 'the port is in use; stop the program that has it, or choose another port',
  EACCES: 'permission denied; choose a port above 1023',
  EADDRNOTAVAIL: 'this machine has no such address; correct the host',
  ENOTFOUND: 'the host is not known; give an address of this machine',
};

const hostAndPort = (host: string, port: number): string =>
  `${isIPv6(host) ? `[${host}]` : host}:${port}`;

/** Opens the port and gives its number, or says in plain words why it cannot. */
export async function listen(
  server: Server,
  what: string,
  { host, port }: { host: string; port: number },
): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const problem = PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error);
    const where = hostAndPort(host, port);
    throw new BoresightError('failed', `${what} cannot listen on ${where}: ${problem}`);
  }
  return (server.address() as AddressInfo).port;
}

export const closeServer = (server: Server): Promise<void> =>
  new Promise((resolve) => server.close(() => resolve()));

/** The URL by which this machine reaches a listener of its own. */
export function localUrl(scheme: string, host: string, port: number): string {
  const wildcard = host === '0.0.0.0' || host === '::';
  return `${scheme}://${hostAndPort(wildcard ? '127.0.0.1' : host, port)}`;
}

export interface Service {
  readonly url: string;
  close(): Promise<void>;
}
