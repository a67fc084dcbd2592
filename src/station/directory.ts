import { BoresightError } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { quote } from '../core/text.js';
import type { Directory } from './types.js';

/** A live view of `items`. `kind` names them in errors. */
export function directoryOf<T>(kind: string, items: ReadonlyMap<string, T>): Directory<T> {
  return {
    has: (id) => items.has(id),
    all: () => [...items.values()],
    get(id) {
      const item = items.get(id);
      if (item !== undefined) return item;
      const remedy = suggest(id, [...items.keys()]);
      throw new BoresightError('not-found', `there is no ${kind} ${quote(id)}; ${remedy}`);
    },
  };
}
