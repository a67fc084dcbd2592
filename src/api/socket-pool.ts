import type { Socket } from 'node:net';

/** A TLS socket and the plain one beneath it are different objects with the same peer. */
const peerOf = (socket: Socket): string => `${socket.remoteAddress} ${socket.remotePort}`;

/**
 * Bounds a kind of connection by closing the oldest. Refusing the newest would let a heap of idle
 * connections keep an operator from stopping an antenna.
 */
export class SocketPool {
  private readonly sockets = new Map<string, Socket>();

  constructor(private readonly limit: number) {}

  add(socket: Socket): void {
    const peer = peerOf(socket);
    if (!this.sockets.delete(peer)) socket.once('close', () => this.sockets.delete(peer));
    this.sockets.set(peer, socket);
    for (const [oldest, victim] of this.sockets) {
      if (this.sockets.size <= this.limit) break;
      this.sockets.delete(oldest);
      victim.destroy();
    }
  }

  release(socket: Socket): void {
    this.sockets.delete(peerOf(socket));
  }

  destroyAll(): void {
    for (const socket of this.sockets.values()) socket.destroy();
  }
}
