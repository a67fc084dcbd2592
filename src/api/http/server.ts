import { createServer, IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { BoresightError, ERROR_STATUS } from '../../core/errors.js';
import { packagePath } from '../../core/package-files.js';
import { nextTurn } from '../../core/slack.js';
import type { History } from '../../history/types.js';
import type { Station } from '../../assembly/types.js';
import { type Access, type Caller, sourceOf } from '../access/access.js';
import { LIMITS } from '../limits.js';
import { closeServer, listen, localUrl, type Service } from '../listen.js';
import { readTls } from '../secrets.js';
import { SocketPool } from '../socket-pool.js';
import { refusal, submitBytes } from '../wire.js';
import { createApp, sendResult } from './app.js';
import { addConsoleFiles } from './console-files.js';
import { credentialsOf, siteGuard } from './guard.js';
import { Metrics } from './metrics.js';
import { describeApi } from './openapi.js';
import { addReadRoutes, sendJson } from './read-routes.js';
import { builtInReads, type Read } from './reads.js';
import { addSessionRoutes } from './session-routes.js';
import { LiveFeed } from './stream.js';

const STREAM_PATH = '/api/v1/stream';

/**
 * Some clients offer an upgrade to HTTP/2 with each request. Node would treat that as a WebSocket
 * upgrade.
 */
class Request extends IncomingMessage {}
Object.defineProperty(Request.prototype, 'upgrade', {
  get(this: Request) {
    return this.headers.upgrade?.toLowerCase() === 'websocket';
  },
  set: () => undefined,
});

const SERVER_OPTIONS = {
  IncomingMessage: Request,
  headersTimeout: 10_000,
  requestTimeout: 20_000,
  connectionsCheckingInterval: 5000,
  keepAliveTimeout: 65_000,
};
/** Ends a download that nobody reads. */
const SILENCE_MS = 120_000;

function createHttpServer({ config, baseDir }: Station): Server {
  const { tls } = config.http;
  const server = tls
    ? createTlsServer({ ...SERVER_OPTIONS, ...readTls('http', tls, baseDir) })
    : createServer(SERVER_OPTIONS);
  return server.setTimeout(SILENCE_MS);
}

function refuseUpgrade(socket: Socket, error: unknown): void {
  const result = refusal(error);
  const status = ERROR_STATUS[result.error.code];
  const body = JSON.stringify(result);
  socket.write(
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n` +
      `Content-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
  );
  socket.destroySoon();
}

/** The routes that need a caller. The hook runs before a body is read. */
function addGuardedRoutes(
  app: FastifyInstance,
  station: Station,
  reads: readonly Read[],
  metrics: Metrics,
  identify: (request: IncomingMessage) => Promise<Caller>,
): void {
  app.decorateRequest('caller', null);
  app.addHook('onRequest', async (request) => {
    request.setDecorator('caller', await identify(request.raw));
    // A read can wait for the control tick. A command never does.
    if (request.method === 'GET') await nextTurn();
  });

  app.post<{ Body?: Buffer }>('/api/v1/commands', async (request, reply) => {
    const caller = request.getDecorator<Caller>('caller');
    if (caller.via === 'anonymous') {
      throw new BoresightError('unauthenticated', 'commands need a login or a token');
    }
    const bytes = request.body ?? Buffer.of();
    return sendResult(reply, await submitBytes(station.gate, bytes, sourceOf('http', caller)));
  });
  app.get('/api/v1/state', (_, reply) => sendJson(reply, station.snapshot()));
  app.get(STREAM_PATH, () => {
    throw new BoresightError('invalid', 'this is a WebSocket; connect with a WebSocket client');
  });
  let description: object | undefined;
  app.get('/api/v1/openapi.json', () => {
    description ??= describeApi(station, reads);
    return description;
  });
  app.get('/metrics', async (_, reply) =>
    reply.type('text/plain; version=0.0.4; charset=utf-8').send(await metrics.render()),
  );
  addReadRoutes(app, reads);
}

export async function startHttp(
  station: Station,
  access: Access,
  history?: History,
): Promise<Service> {
  const { config, log } = station;
  const server = createHttpServer(station);
  const unauthenticated = new SocketPool(LIMITS.connections);
  const authenticated = new SocketPool(LIMITS.connections);
  const identify = async (request: IncomingMessage): Promise<Caller> => {
    const caller = await access.identify(credentialsOf(request, config));
    if (caller.via !== 'anonymous') {
      unauthenticated.release(request.socket);
      authenticated.add(request.socket);
    }
    return caller;
  };
  server.on('connection', (socket: Socket) => unauthenticated.add(socket));

  const stream = new LiveFeed(station);
  const checkSite = siteGuard(config);
  const upgrade = async (request: IncomingMessage, socket: Socket, head: Buffer): Promise<void> => {
    checkSite(request);
    if (request.url?.replace(/\?.*/, '') !== STREAM_PATH) {
      throw new BoresightError('not-found', `the only WebSocket is ${STREAM_PATH}`);
    }
    const caller = await identify(request);
    await nextTurn();
    stream.accept(request, socket, head, caller);
    unauthenticated.release(socket);
    authenticated.release(socket);
  };
  server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
    socket.on('error', () => socket.destroy());
    upgrade(request, socket, head).catch((error: unknown) => refuseUpgrade(socket, error));
  });

  const metrics = new Metrics(station);
  const close = async (): Promise<void> => {
    metrics.close();
    stream.close();
    unauthenticated.destroyAll();
    authenticated.destroyAll();
    await closeServer(server);
  };
  try {
    const app = createApp(server, config, log);
    const reads = [...builtInReads(station, history), ...station.queries];
    app.get('/healthz', () => ({ ok: true }));
    addSessionRoutes(app, access, config);
    addConsoleFiles(app, packagePath('dist', 'console'));
    await app.register((guarded, _, done) => {
      addGuardedRoutes(guarded, station, reads, metrics, identify);
      done();
    });
    await app.ready();
    const port = await listen(server, 'http', config.http);
    server.on('error', (error) => log.error({}, `http: ${error.message}`));
    return { url: localUrl(config.http.tls ? 'https' : 'http', config.http.host, port), close };
  } catch (error) {
    await close();
    throw error;
  }
}
