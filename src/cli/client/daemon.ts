import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { localUrl } from '../../api/listen.js';
import type { CommandResult, Refusal } from '../../api/types.js';
import { BoresightError, messageOf, systemCodeOf } from '../../core/errors.js';
import { MEGABYTE, readTextFile } from '../../core/text.js';
import { readStationFile } from './station-file.js';

export const DEFAULT_URL = 'http://127.0.0.1:8080';
const ANSWER_MS = 60_000;

export interface DaemonOptions {
  readonly url?: string;
  readonly config?: string;
  readonly token?: string;
  readonly tokenFile?: string;
  readonly ca?: string;
}

/** Turns a refusal into an error, which decides the exit status. */
export const errorOf = ({ error }: Refusal): BoresightError =>
  new BoresightError(error.code, error.message.replace(/\p{Cc}/gu, ' '));

/** A running daemon, as seen over HTTP. */
export class Daemon {
  constructor(
    readonly url: string,
    /** Credentials and trust, for the WebSocket too. */
    readonly options: RequestOptions,
  ) {}

  async get<T>(name: string, parameters: Record<string, string> = {}): Promise<T> {
    return this.parse<T>(await this.getText(name, parameters));
  }

  async getText(name: string, parameters: Record<string, string>): Promise<string> {
    const { status, body } = await this.send(`${name}?${String(new URLSearchParams(parameters))}`);
    if (status !== 200) throw errorOf(this.result(body) as Refusal);
    return body;
  }

  async command(command: unknown): Promise<CommandResult> {
    return this.result((await this.send('commands', JSON.stringify(command))).body);
  }

  private parse<T>(body: string): T {
    try {
      return JSON.parse(body) as T;
    } catch {
      throw this.stranger();
    }
  }

  private result(body: string): CommandResult {
    const result = this.parse<CommandResult | null>(body);
    if (result?.ok !== true && typeof result?.error?.message !== 'string') throw this.stranger();
    if (!result.ok && result.error.code === 'unauthenticated') {
      const message = 'the daemon needs a valid token: set BORESIGHT_TOKEN, or give --token-file';
      return { ...result, error: { ...result.error, message } };
    }
    return result;
  }

  private stranger(): BoresightError {
    return new BoresightError('protocol', `what answers at ${this.url} is not Boresight`);
  }

  private async send(path: string, payload?: string): Promise<{ status?: number; body: string }> {
    const request = (this.url.startsWith('https:') ? httpsRequest : httpRequest)(
      `${this.url}/api/v1/${path}`,
      { ...this.options, method: payload === undefined ? 'GET' : 'POST', timeout: ANSWER_MS },
    );
    request.on('timeout', () => request.destroy(new Error(`silent for ${ANSWER_MS / 1000} s`)));
    try {
      const [response] = (await once(request.end(payload), 'response')) as [IncomingMessage];
      return { status: response.statusCode, body: await text(response) };
    } catch (error) {
      const code = systemCodeOf(error) ?? '';
      const why =
        code === 'ECONNREFUSED'
          ? 'is it running? Name another with --url or -c'
          : messageOf(error).trim();
      const remedy = /CERT|SIGNATURE/.test(code) ? '; give its certificate with --ca' : '';
      throw new BoresightError(
        'offline',
        `no answer from the daemon at ${this.url}: ${why}${remedy}`,
      );
    }
  }
}

function parseUrl(given: string): string {
  const full = given.includes('://') ? given : `http://${given}`;
  if (!/^https?:/i.test(full) || !URL.canParse(full)) {
    throw new BoresightError('invalid', `--url: give one such as ${DEFAULT_URL}`);
  }
  const { origin, pathname } = new URL(full);
  return origin + pathname.replace(/\/$/, '');
}

/** The config names the daemon's own certificate, so exactly that one is trusted, under any name. */
function trustOnly(certificate: string): RequestOptions & { allowPartialTrustChain: boolean } {
  const { fingerprint256 } = new X509Certificate(certificate);
  return {
    ca: certificate,
    allowPartialTrustChain: true,
    checkServerIdentity: (_, peer) =>
      peer.fingerprint256 === fingerprint256
        ? undefined
        : new Error("its certificate is not the config's"),
  };
}

async function locate({ url, config }: DaemonOptions): Promise<[string, RequestOptions]> {
  if (url !== undefined || config === undefined) {
    return [parseUrl(url ?? (process.env.BORESIGHT_URL || DEFAULT_URL)), {}];
  }
  const file = await readStationFile(config);
  const { host, port, tls } = file.config.http;
  const trust = tls ? trustOnly(readTextFile(resolve(file.baseDir, tls.cert), MEGABYTE)) : {};
  return [localUrl(tls ? 'https' : 'http', host, port), trust];
}

export async function findDaemon(given: DaemonOptions): Promise<Daemon> {
  const [url, options] = await locate(given);
  if (given.ca !== undefined) options.ca = readTextFile(given.ca, MEGABYTE);
  const inFile =
    given.tokenFile === undefined ? undefined : readTextFile(given.tokenFile, MEGABYTE);
  const token = (given.token ?? inFile ?? process.env.BORESIGHT_TOKEN)?.trim();
  if (token && !/^[\w-]+$/.test(token)) {
    throw new BoresightError(
      'invalid',
      'that is not a token; give the one line that "boresight access" printed',
    );
  }
  if (token) options.headers = { authorization: `Bearer ${token}` };
  return new Daemon(url, options);
}
