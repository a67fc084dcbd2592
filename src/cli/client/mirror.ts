import type { Json, Snapshot, StreamMessage } from '../../api/types.js';

function withValue(tree: unknown, [key, ...rest]: string[], value: Json): unknown {
  if (key === undefined) return value;
  const branch = (tree ?? {}) as Record<string, unknown>;
  return { ...branch, [key]: withValue(branch[key], rest, value) };
}

/** The state after one more message of the stream. */
export function applyMessage(
  state: Snapshot | undefined,
  message: StreamMessage,
): Snapshot | undefined {
  if (message.type === 'state') return message.state;
  if (!state) return undefined;
  if (message.type === 'alarms') return { ...state, alarms: message.alarms };
  if (message.type !== 'changes' && message.type !== 'heartbeat') return state;
  const changes = { ...('changes' in message && message.changes), 'station.time': message.time };
  return Object.entries(changes).reduce(
    (tree, [name, value]) => withValue(tree, name.split('.'), value) as Snapshot,
    state,
  );
}
