import { serialTransport } from './serial.js';
import { tcpTransport } from './tcp.js';
import type { LineSettings, Transport } from './transport.js';

export const isNetworkPort = (port: string): boolean => /^[a-z]+:\/\//i.test(port);

/** `port` is `tcp://HOST:PORT` or the path of a serial port. Nothing opens yet. */
export function transportFor(port: string, line: LineSettings): Transport {
  return isNetworkPort(port) ? tcpTransport(port, line) : serialTransport(port, line);
}
