import { httpTransport } from './http.js';
import { serialTransport } from './serial.js';
import { tcpTransport } from './tcp.js';
import { isNetworkPort, type LineSettings, type Transport } from './transport.js';
import { isUdpPort, udpTransport } from './udp.js';

export { isNetworkPort };

/** `port` is a `tcp://`, `udp://` or `http://` address, or the path of a serial port. Nothing opens yet. */
export function transportFor(port: string, line: LineSettings): Transport {
  if (isUdpPort(port)) return udpTransport(port);
  if (/^http:/i.test(port)) return httpTransport(port, line);
  return isNetworkPort(port) ? tcpTransport(port, line) : serialTransport(port, line);
}
