import type { Refusal } from '../../api/types.js';

export type Parameters = Readonly<Record<string, string | number | undefined>>;

const TIME_LIMIT_MS = 20_000;

/** The station answered, and said no. */
export class Refused extends Error {}

export function addressOf(route: string, parameters: Parameters = {}): string {
  const url = new URL(`api/v1/${route}`, document.baseURI);
  for (const [key, value] of Object.entries(parameters)) {
    if (value !== undefined) url.searchParams.set(key, String(value));
  }
  return url.href;
}

async function call<Answer>(
  address: string,
  init: RequestInit,
  limitMs = TIME_LIMIT_MS,
): Promise<Answer> {
  const response = await fetch(address, { ...init, signal: AbortSignal.timeout(limitMs) });
  const answer: unknown = await response.json();
  if (!response.ok) throw new Refused((answer as Refusal).error.message);
  return answer as Answer;
}

export const get = <Answer>(route: string, parameters?: Parameters): Promise<Answer> =>
  call(addressOf(route, parameters), {});

export const post = <Answer>(route: string, body: object = {}, limitMs?: number): Promise<Answer> =>
  call(addressOf(route), { method: 'POST', body: JSON.stringify(body) }, limitMs);

export const reasonOf = (error: unknown): string =>
  error instanceof Refused ? error.message : 'the station did not answer';
