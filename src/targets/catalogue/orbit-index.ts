import type { GoodEntry, Identity } from '../../sky/formats/entry.js';
import { spelling } from '../../sky/names.js';
import { type PackedObjects, unpackedAt } from '../../sky/packed.js';

/** The objects of one source, in a form that is small and passes quickly between processes. */
export interface IndexData extends PackedObjects {
  /** Each name's {@link searchKey}, with a line end before and after it. */
  readonly keys: string;
  readonly keyStarts: Uint32Array;
}

export const searchKey = (name: string | null): string => spelling(name).replaceAll(' ', '');

/** The last row of a rising list whose value is not above `value`. */
function rowAtOrBelow(list: ArrayLike<number>, value: number): number {
  let low = -1;
  let high = list.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((list[middle] as number) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The packed objects must be in order of their numbers. */
export function indexOf(packed: PackedObjects, objects: readonly Identity[]): IndexData {
  const keys = objects.map(({ name }) => searchKey(name));
  const keyStarts = new Uint32Array(keys.length);
  for (let row = 1; row < keys.length; row++) {
    keyStarts[row] = (keyStarts[row - 1] as number) + (keys[row - 1] as string).length + 1;
  }
  return { ...packed, keys: `\n${keys.join('\n')}\n`, keyStarts };
}

export function numbered(index: IndexData, sat: number): GoodEntry[] {
  const row = rowAtOrBelow(index.sats, sat);
  return index.sats[row] === sat ? [unpackedAt(index, row)] : [];
}

/** Up to `most` objects whose names hold a key, those that are nothing else first. */
export function named(index: IndexData, key: string, most: number): GoodEntry[] {
  const rows = new Set<number>();
  for (const wanted of key === '' ? [] : [`\n${key}\n`, key]) {
    let at = index.keys.indexOf(wanted);
    for (; at >= 0 && rows.size < most; at = index.keys.indexOf(wanted, at + 1)) {
      rows.add(rowAtOrBelow(index.keyStarts, at));
    }
  }
  return [...rows].map((row) => unpackedAt(index, row));
}
