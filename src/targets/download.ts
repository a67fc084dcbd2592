import { BoresightError, messageOf, systemCodeOf } from '../core/errors.js';
import { writeFileSafely } from '../core/files.js';
import { decodeText, MEGABYTE } from '../core/text.js';
import { answer, type Failure, failureOf, type Reading, type Request } from './reading.js';

export const MAX_DOWNLOAD_BYTES = 64 * MEGABYTE;

/** The request never reached the server. */
const UNREACHED = ['ENOTFOUND', 'EAI_AGAIN', 'ECONNREFUSED', 'ENETUNREACH', 'EHOSTUNREACH'];

/** CelesTrak counts a redirection among the answers at which a program must stop. */
export const followsRedirects = (url: string): boolean =>
  !/(^|\.)celestrak\.(org|com)\.?$/.test(new URL(url).hostname);

/** Any answer but 200 is `rejected`. */
async function bodyOf(url: string, label: string): Promise<Uint8Array> {
  const response = await fetch(url, {
    headers: { 'user-agent': 'Boresight' },
    redirect: followsRedirects(url) ? 'follow' : 'manual',
  });
  if (response.status !== 200) {
    throw new BoresightError('rejected', `${label}: the server answered ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_DOWNLOAD_BYTES) {
      const limit = `${MAX_DOWNLOAD_BYTES / MEGABYTE} MB`;
      throw new BoresightError('too-large', `${label}: over the limit of ${limit}`);
    }
  }
  return Buffer.concat(chunks);
}

/** An error page, or nothing, leaves the cached file as it was. */
export async function download(request: Request, url: string): Promise<Reading | Failure> {
  const { label, path } = request;
  try {
    const bytes = await bodyOf(url, label);
    const reading = answer(request, bytes);
    if (!('problem' in reading)) await writeFileSafely(path, decodeText(bytes, label));
    return reading;
  } catch (error) {
    if (error instanceof BoresightError) return failureOf(error);
    const cause = (error as Error).cause ?? error;
    const systemCode = systemCodeOf(cause) ?? '';
    const code = UNREACHED.includes(systemCode) ? 'offline' : 'failed';
    return { code, problem: `${label}: ${messageOf(cause) || systemCode}` };
  }
}
