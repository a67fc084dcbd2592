import type { Entry } from './entry.js';
import { readTle } from './tle.js';

export function readEntries(text: string): Iterable<Entry> {
  return readTle(text);
}
