import { useLayoutEffect, useReducer, useRef } from 'preact/hooks';

/** A value that components can watch. */
export class Cell<T> {
  private readonly watchers = new Set<(value: T) => void>();

  constructor(public value: T) {}

  set(value: T): void {
    if (value === this.value) return;
    this.value = value;
    for (const watcher of this.watchers) watcher(value);
  }

  watch(watcher: (value: T) => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }
}

/** Renders again only when the chosen part changes, so `choose` must not build a new object. */
export function usePart<T, Part>(cell: Cell<T>, choose: (value: T) => Part): Part {
  const [, renderAgain] = useReducer<number, void>((count) => count + 1, 0);
  const part = choose(cell.value);
  const shown = useRef({ choose, part });
  shown.current = { choose, part };
  useLayoutEffect(() => {
    const compare = (): void => {
      if (!Object.is(shown.current.choose(cell.value), shown.current.part)) renderAgain();
    };
    compare();
    return cell.watch(compare);
  }, [cell]);
  return part;
}

export const useCell = <T>(cell: Cell<T>): T => usePart(cell, (value) => value);
