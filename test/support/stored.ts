import { readFileSync } from 'node:fs';

/** Restarts a rig's station on a file that version 1 of its format holds. */
export async function restartOn(rig, key) {
  const file = new URL(`../fixtures/stored/day-version-1/${key}.json`, import.meta.url);
  await rig.store.write(key, JSON.parse(readFileSync(file, 'utf8')));
  await rig.restart(1);
}
