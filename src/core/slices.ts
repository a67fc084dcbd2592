/** Long work in short pieces, so that the control tick and the ports get their turns between. */
import { longTurn, nextTurn } from './slack.js';

/** About a millisecond or two of light work. */
const ITEMS_A_TURN = 500;
/** Joining more than this, and writing it to a socket, is no short piece. */
const BYTES_A_TURN = 2_000_000;

export { nextTurn };

/** The first slice is done at once, so a short list takes no turn at all. */
export async function forEachInSlices<Item>(
  items: Iterable<Item>,
  work: (item: Item) => void,
  itemsATurn = ITEMS_A_TURN,
): Promise<void> {
  let count = 0;
  for (const item of items) {
    if (count > 0 && count % itemsATurn === 0) await nextTurn();
    count++;
    work(item);
  }
}

/** A long list for another thread, which would otherwise have to take it all in one turn. */
export function packList(list: readonly unknown[]): string[] {
  return Array.from({ length: Math.ceil(list.length / ITEMS_A_TURN) }, (_, slice) =>
    JSON.stringify(list.slice(slice * ITEMS_A_TURN, (slice + 1) * ITEMS_A_TURN)),
  );
}

export async function unpackList(pieces: readonly string[]): Promise<unknown[]> {
  const list: unknown[] = [];
  await forEachInSlices(pieces, (piece) => list.push(...(JSON.parse(piece) as unknown[])), 2);
  return list;
}

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Pieces of JSON, with `null` wherever a turn should pass. Looks `depth` objects deep for long lists. */
function* jsonPieces(value: unknown, depth: number): Generator<string | null> {
  if (Array.isArray(value) && value.length > ITEMS_A_TURN) {
    for (let at = 0; at < value.length; at += ITEMS_A_TURN) {
      yield (
        (at === 0 ? '[' : ',') + JSON.stringify(value.slice(at, at + ITEMS_A_TURN)).slice(1, -1)
      );
      yield null;
    }
    yield ']';
  } else if (depth > 0 && isPlain(value)) {
    let count = 0;
    yield '{';
    for (const key of Object.keys(value)) {
      if (value[key] === undefined) continue;
      yield `${count === 0 ? '' : ','}${JSON.stringify(key)}:`;
      yield* jsonPieces(value[key], depth - 1);
      if (++count % ITEMS_A_TURN === 0) yield null;
    }
    yield '}';
  } else yield JSON.stringify(value) ?? 'null';
}

/** The bytes of `JSON.stringify(value)`, for a value that may be large and that nothing changes. */
export async function jsonInSlices(value: unknown): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let text = '';
  for (const piece of jsonPieces(value, 3)) {
    if (piece !== null) text += piece;
    else {
      chunks.push(Buffer.from(text));
      text = '';
      await nextTurn();
    }
  }
  if (chunks.reduce((sum, { length }) => sum + length, 0) > BYTES_A_TURN) await longTurn();
  return Buffer.concat([...chunks, Buffer.from(text)]);
}
