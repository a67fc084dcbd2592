import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { messageOf } from '../core/errors.js';
import { readSecret } from '../core/secret.js';
import { MEGABYTE, readTextFile } from '../core/text.js';
import { InputError, type KeyPath, underKey } from '../core/validate.js';
import type { ExternalBrokerConfig } from '../assembly/config/services.js';

export type TlsFiles = Partial<Record<'ca' | 'cert' | 'key', string>>;

const readFileAt = (path: KeyPath, baseDir: string, file: string): string =>
  underKey(path, () => readTextFile(resolve(baseDir, file), MEGABYTE));

/** The contents of a section's TLS files, proved to belong together. */
export function readTls(section: string, files: TlsFiles, baseDir: string): TlsFiles {
  const path = [section, 'tls'];
  const pem: TlsFiles = {};
  for (const key of ['ca', 'cert', 'key'] as const) {
    if (files[key] === undefined) continue;
    pem[key] = readFileAt([...path, key], baseDir, files[key]);
    if (!pem[key].includes('-----BEGIN ')) {
      throw InputError.at([...path, key], 'this is not a PEM file; convert it with openssl');
    }
  }
  if ((pem.cert === undefined) !== (pem.key === undefined)) {
    throw InputError.at(path, 'give both cert and key, or neither');
  }
  try {
    createSecureContext(pem);
  } catch (error) {
    const remedy = 'give a certificate and its own key, with no passphrase';
    throw InputError.at(path, `these files cannot be used (${messageOf(error)}); ${remedy}`);
  }
  return pem;
}

/** All that it takes to connect to an external broker. */
export interface BrokerLogin extends TlsFiles {
  /** Without credentials, so it may be shown. */
  readonly url: string;
  readonly username?: string;
  readonly password?: string;
}

type BrokerSettings = Omit<ExternalBrokerConfig, 'host' | 'port' | 'periodS'>;

function fromUrl(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    return part;
  }
}

export function readBrokerLogin(config: BrokerSettings, baseDir: string): BrokerLogin {
  const url = new URL(config.url);
  const username = config.username ?? fromUrl(url.username);
  const password =
    underKey(['mqtt'], () => readSecret(config, 'password', baseDir)) ?? fromUrl(url.password);
  if (password !== undefined && username === undefined) {
    throw InputError.at(['mqtt', 'username'], 'missing; a password needs one');
  }
  if (config.tls && !['mqtts:', 'wss:'].includes(url.protocol)) {
    throw InputError.at(['mqtt', 'url'], 'tls is given, so begin this with mqtts:// or wss://');
  }
  const tls = config.tls && readTls('mqtt', config.tls, baseDir);
  const path = url.pathname === '/' ? '' : url.pathname;
  return { url: `${url.protocol}//${url.host}${path}`, username, password, ...tls };
}
