import type { Json, PointView, StationState, StreamMessage } from '../../api/types.js';

type Tree = Readonly<Record<string, unknown>>;

/** These points come from the config, so they stay valid while the connection is down. */
const STRUCTURE =
  /^(station\.id|chains\.[^.]+\.(antenna|units)|devices\.[^.]+\.driver|graph\.(nodes|edges)|redundancy\.[^.]+\.spare)$/;

const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Branches that no change touches stay the same objects, so their views are not drawn again. */
function withChanges(state: StationState, changes: Readonly<Record<string, Json>>): StationState {
  const root: Record<string, unknown> = { ...state };
  const copies = new Set<unknown>();
  for (const [name, value] of Object.entries(changes)) {
    const keys = name.split('.');
    const leaf = keys.pop() ?? name;
    let branch = root;
    for (const key of keys) {
      if (!copies.has(branch[key])) {
        branch[key] = { ...(branch[key] as Tree) };
        copies.add(branch[key]);
      }
      branch = branch[key] as Record<string, unknown>;
    }
    branch[leaf] = value;
  }
  return root as unknown as StationState;
}

/** The state after one more message of the stream. */
export function applyMessage(state: StationState, message: StreamMessage): StationState {
  switch (message.type) {
    case 'state':
      return message.state as unknown as StationState;
    case 'alarms':
      return { ...state, alarms: message.alarms };
    case 'changes':
      return withChanges(state, { ...message.changes, 'station.time': message.time });
    case 'heartbeat':
      return withChanges(state, { 'station.time': message.time });
    default:
      return state;
  }
}

/** The same station with every reading unknown, so that none can be taken for a live one. */
export function withoutReadings(state: StationState, points: readonly PointView[]): StationState {
  // A point whose value is an object looks like a branch, but must become `null` as a whole.
  const names = new Set(points.map(({ name }) => name));
  const blank = (value: unknown, name: string): unknown => {
    if (STRUCTURE.test(name)) return value;
    if (!isTree(value) || names.has(name)) return null;
    const prefix = name && `${name}.`;
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, blank(v, prefix + k)]));
  };
  return { ...(blank(state, '') as StationState), alarms: [] };
}

/** A point's name is its path in the state. */
export function valueAt(state: StationState, name: string): Json {
  const value = name
    .split('.')
    .reduce<unknown>((tree, key) => (isTree(tree) ? tree[key] : null), state);
  return (value ?? null) as Json;
}
