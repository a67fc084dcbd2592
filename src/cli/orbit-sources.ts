import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { systemClock } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { Site } from '../sky/target.js';
import { PASTED_KEY, pastedSchema } from '../targets/catalogue/pasted.js';
import { download } from '../targets/download.js';
import { copyStem, isUrl, labelOfUrl, locate, REFRESH_MS } from '../targets/location.js';
import { SourceNotes } from '../targets/source-notes.js';
import { readStationFile } from './client/station-file.js';
import { printNote } from './output.js';

/** Orbit data in a file, or as text. */
export type OrbitSource = { readonly label: string } & ({ path: string } | { text: string });

const cacheFolder = (): string =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'boresight');

/** A script may run a command every minute, so a server is asked no more often than the daemon would. */
export async function fetched(given: string): Promise<OrbitSource> {
  const url = locate(given, '.');
  const label = labelOfUrl(url);
  const stem = copyStem(cacheFolder(), url);
  const path = `${stem}.txt`;
  const notes = new SourceNotes(`${stem}.json`);
  const askedUtcMs = notes.requestedUtcMs;
  if (Math.abs(systemClock.utcMs() - (askedUtcMs ?? -Infinity)) >= REFRESH_MS) {
    notes.requestedUtcMs = systemClock.utcMs();
    await notes.save();
    const reading = await download({ path, label, sats: [] }, url);
    const failure = 'problem' in reading ? reading : undefined;
    notes.refusal = failure?.problem;
    if (failure?.code === 'offline') notes.requestedUtcMs = askedUtcMs;
    await notes.save();
  }
  const wait =
    notes.requestedUtcMs === askedUtcMs && askedUtcMs === null
      ? ''
      : '; it is asked at most once in two hours';
  const problem = `${notes.refusal ?? `${label}: nothing was downloaded`}${wait}`;
  if (!existsSync(path)) throw new BoresightError('failed', problem);
  if (notes.refusal !== undefined) printNote(`Warning: ${problem}. The last copy is used.`);
  return { label, path };
}

function pastedIn(dataDir: string): OrbitSource[] {
  const path = join(dataDir, 'state', `${PASTED_KEY}.json`);
  if (!existsSync(path)) return [];
  try {
    const { texts } = pastedSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
    return texts.map(({ source, text }) => ({ label: source, text }));
  } catch {
    printNote(`Left out: ${path} cannot be read`);
    return [];
  }
}

/** A station's site and its catalogue. Of a feed it takes the daemon's copy, if there is one. */
export async function stationOrbits(
  file: string,
): Promise<{ site: Site; sources: () => Promise<OrbitSource[]> }> {
  const { config, baseDir } = await readStationFile(file);
  const dataDir = resolve(baseDir, config.dataDir);
  const given = [
    ...Object.values(config.catalogue),
    ...Object.values(config.targets).flatMap(({ elements }) => elements ?? []),
  ];
  const sources = async (): Promise<OrbitSource[]> => {
    const found = pastedIn(dataDir);
    for (const location of new Set(given.map((each) => locate(each, baseDir)))) {
      const copy = `${copyStem(dataDir, location)}.txt`;
      if (!isUrl(location)) found.push({ label: location, path: location });
      else if (existsSync(copy)) found.push({ label: labelOfUrl(location), path: copy });
      else found.push(await fetched(location));
    }
    return found;
  };
  const { latitudeDeg, longitudeDeg, altitudeM } = config.station;
  return { site: { latitudeDeg, longitudeDeg, altitudeM }, sources };
}
