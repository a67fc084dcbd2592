import type { Server } from 'node:http';
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import { BoresightError, ERROR_STATUS } from '../../core/errors.js';
import type { Logger } from '../../core/log.js';
import { quote } from '../../core/text.js';
import { LIMITS } from '../limits.js';
import type { CommandResult } from '../types.js';
import { refusal, tooLarge } from '../wire.js';
import { siteGuard, type SiteKeys } from './guard.js';

const HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; " +
    "form-action 'self'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

export function sendResult(reply: FastifyReply, result: CommandResult): FastifyReply {
  const status = result.ok ? 200 : ERROR_STATUS[result.error.code];
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  return reply.code(status).send(result);
}

function explain(error: FastifyError, log: Logger): BoresightError {
  if (error instanceof BoresightError) return error;
  if (error.statusCode === 413) return tooLarge();
  if ((error.statusCode ?? 500) < 500) return new BoresightError('invalid', error.message);
  log.error({ err: error }, 'a request failed');
  return new BoresightError('failed', "the request failed; the daemon's log has the cause");
}

/** zod checks all input. Giving fastify these keeps it from loading compilers of its own. */
const noCompiler = (): never => {
  throw new Error('routes take no JSON Schema');
};

/** What every route shares: limits, site checks, headers and the form of a refusal. */
export function createApp(server: Server, config: SiteKeys, log: Logger): FastifyInstance {
  const app = Fastify({
    serverFactory: (handler) => server.on('request', handler),
    bodyLimit: LIMITS.commandBytes,
    frameworkErrors: (error, _, reply) => void sendResult(reply, refusal(explain(error, log))),
    schemaController: {
      compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler },
    },
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  const checkSite = siteGuard(config);
  app.addHook('onRequest', (request, reply, done) => {
    reply.headers(HEADERS);
    checkSite(request.raw);
    // Every body is read as JSON, whatever its content type. The Origin check keeps other sites'
    // forms out.
    delete request.raw.headers['content-type'];
    if (request.headers.origin !== undefined) {
      reply.header('access-control-allow-origin', request.headers.origin);
    }
    done();
  });
  app.options('/*', (_, reply) =>
    reply.header('access-control-allow-headers', 'authorization, content-type').code(204).send(),
  );

  app.setErrorHandler((error: FastifyError, _, reply) => {
    // If we closed the connection while the client is still sending, it would never read the error.
    reply.removeHeader('connection');
    return sendResult(reply, refusal(explain(error, log)));
  });
  app.setNotFoundHandler(({ method, url }, reply) => {
    const route = `${method} ${quote(url.replace(/\?.*/, ''))}`;
    const message = `there is no ${route}; /api/v1/openapi.json lists the routes`;
    return sendResult(reply, refusal(new BoresightError('not-found', message)));
  });
  return app;
}
