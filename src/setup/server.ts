import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { resolve } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { ROTATOR_MODELS } from '../../drivers/rotator/models.js';
import { createApp } from '../api/http/app.js';
import { addConsoleFiles } from '../api/http/console-files.js';
import { closeServer, listen, localUrl } from '../api/listen.js';
import { parseJson } from '../api/wire.js';
import { BoresightError } from '../core/errors.js';
import type { Logger } from '../core/log.js';
import { packagePath } from '../core/package-files.js';
import { validate } from '../core/validate.js';
import { baudSchema, choicesSchema, FEEDS, placeSchema } from './choices.js';
import { draftConfig, type Housing, saveConfig } from './config-text.js';
import { findRotator, listPorts, refuseRadioPort } from './ports.js';
import { checkAxis, readGnss } from './trials.js';
import type { SetupOffer } from '../api/setup-types.js';

/** Set-up has no login, so it is never offered to another machine. */
const HOST = '127.0.0.1';
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-real-ip'];

const portRequest = z.strictObject({ port: placeSchema, baud: baudSchema });
const moveRequest = z.strictObject({
  choices: choicesSchema,
  axis: z.enum(['azimuth', 'elevation']),
});
const finalChoices = choicesSchema.required({ site: true, port: true });

export interface SetupServer {
  readonly url: string;
  /** Resolves once the config is written. */
  readonly saved: Promise<void>;
  /** Stops any move, and frees the port. */
  close(): Promise<void>;
}

/** Lets one thing at a time use the equipment, and stops it on request. */
class Trials {
  private current: { abort: AbortController; ended: Promise<unknown> } | null = null;

  refuseIfBusy(): void {
    if (this.current)
      throw new BoresightError('refused', 'another check is under way; stop it first');
  }

  run<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    this.refuseIfBusy();
    const abort = new AbortController();
    const result = work(abort.signal).finally(() => (this.current = null));
    this.current = { abort, ended: result.catch(() => undefined) };
    return result;
  }

  async stop(): Promise<void> {
    this.current?.abort.abort(new BoresightError('superseded', 'it was stopped'));
    await this.current?.ended;
  }
}

function offerFor(path: string): SetupOffer {
  return {
    configFile: resolve(path),
    ports: listPorts(),
    // The others need their gearing typed into the file before a station may run.
    models: [...ROTATOR_MODELS]
      .filter(([, { gearing }]) => !gearing)
      .map(([name, { driver, azimuth, elevation }]) => ({ name, driver, azimuth, elevation })),
    feeds: [...FEEDS].map(([id, title]) => ({ id, title })),
  };
}

function addStep<Body>(
  app: FastifyInstance,
  name: string,
  schema: z.ZodType<Body>,
  run: (body: Body) => object,
): void {
  app.post<{ Body?: Buffer }>(`/api/v1/setup/${name}`, ({ body }) =>
    run(validate(schema, parseJson(body ?? Buffer.of()))),
  );
}

async function checkPortIsFree(port: number): Promise<void> {
  const server = createTcpServer();
  await listen(server, 'rotctld', { host: HOST, port });
  await closeServer(server);
}

/** Serves the pages that write a first config to `path`. */
export async function startSetup(
  path: string,
  housing: Housing,
  log: Logger,
): Promise<SetupServer> {
  const server = createServer();
  const app = createApp(server, { http: { host: HOST, names: [], origins: [] } }, log);
  const trials = new Trials();
  let httpPort = housing.httpPort ?? 8080;
  let onSaved = (): void => undefined;
  const saved = new Promise<void>((done) => (onSaved = done));

  app.addHook('onRequest', ({ headers }, _, done) => {
    const isProxied = PROXY_HEADERS.some((name) => name in headers);
    done(
      isProxied ? new BoresightError('forbidden', 'set-up is for this machine only') : undefined,
    );
  });
  addConsoleFiles(app, packagePath('dist', 'console'), 'setup.html');
  app.get('/api/v1/setup', () => offerFor(path));
  app.get('/api/v1/state', () => {
    throw new BoresightError(
      'refused',
      'the station is not set up yet; open this address in a browser',
    );
  });
  addStep(app, 'find', portRequest, ({ port, baud }) =>
    trials.run((signal) => findRotator(port, baud, signal)),
  );
  addStep(app, 'gnss', portRequest, ({ port }) => trials.run((signal) => readGnss(port, signal)));
  addStep(app, 'move', moveRequest, ({ choices, axis }) => {
    if (choices.port === undefined) throw new BoresightError('invalid', 'choose a port first');
    return trials.run((signal) => checkAxis(choices, axis, signal));
  });
  addStep(app, 'stop', z.object({}), () => trials.stop().then(() => ({})));
  addStep(app, 'preview', finalChoices, (choices) => ({
    text: draftConfig(choices, { ...housing, httpPort }).text,
  }));
  addStep(app, 'save', finalChoices, async (choices) => {
    const { text, config } = draftConfig(choices, { ...housing, httpPort });
    for (const { port } of Object.values(config.devices)) refuseRadioPort(port);
    await checkPortIsFree(choices.rotctldPort);
    trials.refuseIfBusy();
    saveConfig(path, text);
    return {};
  });
  app.addHook('onResponse', ({ routeOptions }, { statusCode }, done) => {
    if (routeOptions.url === '/api/v1/setup/save' && statusCode === 200) onSaved();
    done();
  });

  await app.ready();
  httpPort = await listen(server, 'set-up', { host: HOST, port: httpPort });
  return {
    url: localUrl('http', HOST, httpPort),
    saved,
    async close() {
      const closed = closeServer(server);
      server.closeAllConnections();
      await Promise.all([trials.stop(), closed]);
    },
  };
}
