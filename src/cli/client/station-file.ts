import { dirname, resolve } from 'node:path';
import type { StationConfig } from '../../assembly/config/schema.js';

export interface StationFile {
  readonly config: StationConfig;
  readonly baseDir: string;
}

/** The config's schema brings in every driver, so it is loaded only when a file is named. */
export async function readStationFile(path: string): Promise<StationFile> {
  const { loadConfig } = await import('../../assembly/config/load.js');
  return { config: loadConfig(path).value, baseDir: dirname(resolve(path)) };
}
