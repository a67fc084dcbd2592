import type { ClientRequest } from 'node:http';
import { BoresightError, messageOf } from '../../src/core/errors.js';
import { quote } from '../../src/core/text.js';
import { parseTcpAddress, tcpTransport } from './tcp.js';
import type { LineSettings, Transport } from './transport.js';

const LONGEST_BODY = 2048;
const PATH = /^\/[!-~]*$/;

/**
 * A device's own web server, as a line: each request is a path to GET, and the body is its answer.
 * Small servers close after each page, so every request has a connection of its own.
 */
export function httpTransport(address: string, line: LineSettings): Transport {
  const [, name, number = '80'] =
    /^http:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?\/?$/i.exec(address) ?? [];
  if (name === undefined) {
    throw new BoresightError(
      'invalid',
      `${quote(address)} is no address; write http://HOST or http://HOST:PORT`,
    );
  }
  const socket = `tcp://${name}:${number}`;
  const { host, port } = parseTcpAddress(socket);
  return {
    name: address,
    byteMs: 0,
    async open(events) {
      const { get } = await import('node:http');
      // A first connection shows whether the server is there at all.
      const trial = await tcpTransport(socket, line).open({
        data: () => undefined,
        lost: () => undefined,
      });
      await trial.close('lost');
      let pending: ClientRequest | undefined;
      const abandon = (): void => {
        const old = pending;
        pending = undefined;
        old?.destroy();
      };
      return {
        write(bytes) {
          abandon();
          const path = bytes.toString('latin1').trim();
          if (!PATH.test(path)) return events.lost('this driver does not speak HTTP; use tcp://');
          const lose = (reason: string): void => void (request === pending && events.lost(reason));
          const request = get({ host, port, path, agent: false }, (response) => {
            if (response.statusCode !== 200)
              return lose(`its web server answered ${response.statusCode}`);
            let body = '';
            response.setEncoding('latin1').on('error', (error) => lose(messageOf(error)));
            response.on('data', (text: string) => {
              body += text;
              if (body.length > LONGEST_BODY) lose('its web server gave a page, not a value');
            });
            response.on('end', () => {
              if (request === pending) events.data(Buffer.from(`${body.trim()}\n`, 'latin1'));
            });
          });
          pending = request.on('error', (error) => lose(messageOf(error)));
        },
        close(reason) {
          const last = pending;
          if (reason === 'done' && last && !last.destroyed) {
            return new Promise((done) => last.on('close', done));
          }
          abandon();
          return Promise.resolve();
        },
      };
    },
  };
}
