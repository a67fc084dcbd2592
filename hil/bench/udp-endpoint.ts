import { createSocket, type RemoteInfo } from 'node:dgram';
import { once } from 'node:events';
import { findHost, parseUdpAddress } from '../../drivers/transport/udp.js';
import { BoresightError, messageOf, systemCodeOf } from '../../src/core/errors.js';
import { Listeners } from '../../src/core/listeners.js';

export const ANY_UDP_PORT = 'udp://127.0.0.1:0';

/** A UDP port that stands for an emulated device. Answers go to whoever asked last. */
export class UdpEndpoint {
  readonly data = new Listeners<Buffer>();
  readonly connected = new Listeners();
  private client: RemoteInfo | undefined;

  private constructor(
    readonly address: string,
    private readonly socket: ReturnType<typeof createSocket>,
  ) {
    socket.on('error', () => undefined);
    socket.on('message', (bytes, sender) => {
      this.client = sender;
      this.data.emit(bytes);
    });
  }

  static async open(where: string): Promise<UdpEndpoint> {
    const isAnyPort = /:0\/?$/.test(where);
    const { host, port } = parseUdpAddress(where.replace(/:0\/?$/, ':1'));
    const { address, type } = await findHost(host);
    const socket = createSocket(type);
    try {
      await once(socket.bind(isAnyPort ? 0 : port, address), 'listening');
    } catch (error) {
      socket.close();
      const isTaken = systemCodeOf(error) === 'EADDRINUSE';
      const problem = isTaken ? 'the port is in use; choose another' : messageOf(error);
      throw new BoresightError('failed', `cannot listen on ${where}: ${problem}`);
    }
    return new UdpEndpoint(where.replace(/\d+\/?$/, String(socket.address().port)), socket);
  }

  write(bytes: Buffer): void {
    if (this.client?.port) this.socket.send(bytes, this.client.port, this.client.address);
  }

  close(): Promise<void> {
    this.client = undefined;
    return new Promise((done) => this.socket.close(done));
  }
}
