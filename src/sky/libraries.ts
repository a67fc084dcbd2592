import { createRequire } from 'node:module';
import type * as Astronomy from 'astronomy-engine';
import type * as Csv from 'csv-parse/sync';
import type * as Xml from 'fast-xml-parser';

const require = createRequire(import.meta.url);

/** Most runs need none of these, and each costs start-up time and memory. */
function onFirstUse<T>(name: string): () => T {
  let library: T | undefined;
  return () => (library ??= require(name) as T);
}

export const astronomy = onFirstUse<typeof Astronomy>('astronomy-engine');
export const csv = onFirstUse<typeof Csv>('csv-parse/sync');
export const xml = onFirstUse<typeof Xml>('fast-xml-parser');
