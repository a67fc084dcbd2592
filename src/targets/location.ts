import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { BoresightError } from '../core/errors.js';
import { HOUR_MS } from '../sky/time.js';

/** CelesTrak blocks those who ask more often. */
export const REFRESH_MS = 2 * HOUR_MS;

export const isUrl = (elements: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(elements);

/** The URL, or else the full path, that a key of the config means. */
export function locate(elements: string, baseDir: string): string {
  if (!isUrl(elements)) return resolve(baseDir, elements);
  const url = URL.canParse(elements) ? new URL(elements) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url.href;
  throw new BoresightError('invalid', 'give a file, or an http or https URL with no password');
}

/** A query may hold a key. */
export const labelOfUrl = (url: string): string => url.replace(/[?#].*/, '');

/** Where a source's copy and its notes are kept, less their endings. */
export const copyStem = (dataDir: string, location: string): string =>
  join(dataDir, 'elements', createHash('sha256').update(location).digest('hex').slice(0, 16));
