import { createServer, type Socket } from 'node:net';
import { messageOf } from '../core/errors.js';
import { addressMatcher, isLoopback, type ListenerConfig } from '../core/listener.js';
import type { Logger } from '../core/log.js';
import { closeServer, listen } from './listen.js';

export const LINE_LIMITS = { clients: 32, lineBytes: 1024, unsentBytes: 256 * 1024 };

/** After this many lines in a row, the control loop is given a turn. */
const LINES_A_TURN = 100;
const KEEP_ALIVE_MS = 30_000;

/** Any web page can make a browser send HTTP or TLS here, with lines of its choice inside. */
const isFromBrowser = (line: string): boolean =>
  line.startsWith('\x16') || /^[\w-]+ \S+ HTTP\/\d/.test(line);

export interface LineClient {
  readonly address: string;
  /** Sends the text as it is: add the line end. Does nothing once the client has gone. */
  send(text: string): void;
  /** Hangs up once what was sent has left. */
  close(): void;
}

export interface LineSession {
  /**
   * Takes each non-empty line, without its line end. If it returns a promise, the next line waits
   * for that.
   */
  onLine(line: string): Promise<void> | void;
  /** Whether this text is a whole request, though no line end has come. */
  needsNoEnd?(text: string): boolean;
  onClose?(): void;
}

export interface LineServerSetup {
  /** For errors and the log, such as `rotctld of dish`. */
  readonly name: string;
  readonly listener: ListenerConfig;
  readonly log: Logger;
  accept(client: LineClient): LineSession;
}

export interface LineServer {
  readonly port: number;
  close(): Promise<void>;
}

class Connection {
  private unread = '';
  private busy = false;
  private first = true;
  private readonly session: LineSession;

  constructor(
    private readonly socket: Socket,
    private readonly address: string,
    private readonly setup: LineServerSetup,
  ) {
    this.session = setup.accept({
      address,
      send: (text) => this.send(text),
      close: () => socket.destroySoon(),
    });
    socket.setEncoding('latin1');
    socket.on('data', (text: string) => {
      this.unread += text;
      void this.work();
    });
    socket.on('end', () => void this.work());
    socket.on('close', () => this.session.onClose?.());
  }

  private send(text: string): void {
    if (!this.socket.writable) return;
    this.socket.write(text, 'latin1');
    if (this.socket.writableLength > LINE_LIMITS.unsentBytes) this.drop('it does not read');
  }

  private drop(why: string): void {
    this.setup.log.warn({ address: this.address }, `${this.setup.name} dropped a client: ${why}`);
    this.socket.destroy();
  }

  /** A line cut off by a hang-up is never given: `P 180 4` may have been `P 180 45`. */
  private nextLine(): string | undefined {
    this.unread = this.unread.replace(/^[\r\n]+/, '');
    if (this.session.needsNoEnd?.(this.unread)) this.unread += '\n';
    const end = this.unread.search(/[\r\n]/);
    if ((end < 0 ? this.unread.length : end) > LINE_LIMITS.lineBytes) {
      throw new Error(`a line is over the limit of ${LINE_LIMITS.lineBytes} bytes`);
    }
    if (end < 0) return undefined;
    const line = this.unread.slice(0, end);
    this.unread = this.unread.slice(end + 1);
    if (this.first && isFromBrowser(line)) throw new Error('it speaks HTTP');
    this.first = false;
    return line;
  }

  private async work(): Promise<void> {
    const { socket } = this;
    if (this.busy) {
      socket.pause();
      return;
    }
    this.busy = true;
    try {
      for (let count = 1; socket.writable; count++) {
        const line = this.nextLine();
        if (line === undefined) break;
        const answering = this.session.onLine(line);
        if (answering) await answering;
        if (count % LINES_A_TURN === 0) await new Promise(setImmediate);
      }
    } catch (error) {
      this.drop(messageOf(error));
    }
    this.busy = false;
    if (socket.readableEnded) socket.destroySoon();
    else socket.resume();
  }
}

/**
 * A TCP server for a line protocol that has no credentials. It applies the allow-list and the
 * limits.
 */
export async function startLineServer(setup: LineServerSetup): Promise<LineServer> {
  const { name, listener, log } = setup;
  const admits = listener.allow ? addressMatcher(listener.allow) : isLoopback;
  const sockets = new Set<Socket>();
  const server = createServer(
    { noDelay: true, allowHalfOpen: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS },
    (socket) => {
      const address = socket.remoteAddress ?? '';
      socket.on('error', () => socket.destroy());
      if (!admits(address) || sockets.size >= LINE_LIMITS.clients) {
        const why = admits(address) ? `it has ${sockets.size} already` : 'not on the allow-list';
        log.warn({ address }, `${name} refused a client: ${why}`);
        socket.destroy();
        return;
      }
      sockets.add(socket.on('close', () => sockets.delete(socket)));
      new Connection(socket, address, setup);
    },
  );
  const port = await listen(server, name, listener);
  server.on('error', (error) => log.error({}, `${name}: ${error.message}`));
  return {
    port,
    close() {
      for (const socket of sockets) socket.destroy();
      return closeServer(server);
    },
  };
}
