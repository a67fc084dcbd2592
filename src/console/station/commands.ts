import type { Command, CommandResult, Role } from '../../api/types.js';
import { usePart } from './cell.js';
import { post, reasonOf } from './http.js';
import { sendOnStream } from './link.js';
import { catalogue, session, stationUtcMs, useLive } from './store.js';

const ROLES: readonly Role[] = ['viewer', 'operator', 'engineer'];
const GOOD_FOR_MS = 5000;

// The station answers a repeated id from memory, so no two pages may share one.
const pageId = crypto.getRandomValues(new Uint32Array(2)).join('-');
let sent = 0;

const failure = (message: string): CommandResult => ({
  ok: false,
  error: { code: 'offline', message },
});

export const makesSafe = ({ type, on }: Command): boolean =>
  type === 'stop' ||
  type === 'emergency-stop' ||
  type === 'commission-abort' ||
  type === 'service-stop' ||
  (type === 'transmit' && on === false) ||
  (type === 'lock-out' && on === true);

/**
 * A command held up on the network expires, so that it cannot act long after it was given. A stop
 * or a mute never does, and is tried over HTTP when the stream fails.
 */
export async function send(command: Command, goodForMs = GOOD_FOR_MS): Promise<CommandResult> {
  const id = `${pageId}-${++sent}`;
  if (!makesSafe(command)) {
    const expires = new Date(stationUtcMs() + goodForMs).toISOString();
    return sendOnStream({ ...command, id, expires }) ?? failure('there is no connection');
  }
  const result = await sendOnStream({ ...command, id });
  if (result && (result.ok || result.error.code !== 'timeout')) return result;
  return post<CommandResult>('commands', { ...command, id }).catch((e) => failure(reasonOf(e)));
}

/**
 * Why this user cannot give the command now, or `null`. This only disables buttons: the station
 * checks again.
 */
export function useWhyDisabled(command: Command): string | null {
  const role = usePart(session, ({ user }) => user?.role ?? 'viewer');
  const listed = usePart(catalogue, ({ commands }) => commands.get(command.type) ?? 'operator');
  const live = useLive();
  const needed = makesSafe(command) ? 'operator' : listed;
  if (ROLES.indexOf(role) < ROLES.indexOf(needed)) return `Needs the ${needed} role`;
  return live || makesSafe(command) ? null : 'No connection';
}
