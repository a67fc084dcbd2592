import { isUdpPort, udpTransport } from '../snmp/udp.js';
import { serialTransport } from './serial.js';
import { tcpTransport } from './tcp.js';
import { isNetworkPort, type LineSettings, type Transport } from './transport.js';

export { isNetworkPort };

/** `port` is `tcp://HOST:PORT`, `udp://HOST:PORT` or the path of a serial port. Nothing opens yet. */
export function transportFor(port: string, line: LineSettings): Transport {
  if (isUdpPort(port)) return udpTransport(port);
  return isNetworkPort(port) ? tcpTransport(port, line) : serialTransport(port, line);
}
