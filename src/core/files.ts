import { copyFileSync, existsSync, renameSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';

export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder, and needs no such step.
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** After a power cut the file holds the old text or the new, never a part of either. */
export async function writeFileSafely(path: string, text: string | Buffer): Promise<void> {
  const draft = `${path}.tmp`;
  try {
    const file = await open(draft, 'w');
    await file
      .writeFile(text)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
  await syncFolder(dirname(path));
}

function asideName(path: string): string {
  let count = 1;
  while (existsSync(`${path}.corrupt-${count}`)) count++;
  return `${path}.corrupt-${count}`;
}

/** Keeps a copy of a damaged file. Returns the copy's path. */
export function copyAside(path: string): string {
  const aside = asideName(path);
  copyFileSync(path, aside);
  return aside;
}

/** Renames a damaged file, and its companions with these endings. Returns the new path. */
export function setAside(path: string, endings: readonly string[] = []): string {
  const aside = asideName(path);
  for (const ending of [...endings, '']) {
    if (existsSync(path + ending)) renameSync(path + ending, aside + ending);
  }
  return aside;
}
