import { resolve } from 'node:path';
import { InputError, underKey } from '../../src/core/validate.js';
import { createTarget } from '../../src/sky/create-target.js';
import { nextPass } from '../../src/sky/passes.js';
import type { Site, Target } from '../../src/sky/target.js';
import type { SatelliteSpecOf } from './spec.js';

type Spec = SatelliteSpecOf<'file'>;

/** The keys of a target that takes its orbit from a file. */
export interface OrbitFile {
  readonly elements: string;
  readonly sat?: string | number;
}

function orbitFile(baseDir: string, file: string, sat: Spec['sat']): OrbitFile {
  return { elements: resolve(baseDir, file), ...(sat !== undefined && { sat }) };
}

/** The true orbit, and for a low one the time from the start to the end of its first pass. */
export function readOrbit(
  spec: Spec,
  site: Site,
  baseDir: string,
  startUtcMs: number,
): { target: Target; setsAtMs: number | undefined; lacks: (elapsedMs: number) => string | null } {
  const keys = orbitFile(baseDir, spec.file, spec.sat);
  const target = underKey(['file'], () => createTarget('the satellite', keys, site, baseDir));
  const lacks = (elapsedMs: number): string | null => {
    const utcMs = startUtcMs + elapsedMs;
    return target.lookAt(utcMs) === null ? target.whyUnknown(utcMs) : null;
  };
  const lack = lacks(0);
  if (lack !== null)
    throw InputError.at(['file'], `at the scenario's start, ${lack}; change start`);
  const losUtcMs = target.motion === 'orbit' ? nextPass(target, startUtcMs, 0)?.losUtcMs : null;
  return { target, setsAtMs: losUtcMs ? losUtcMs - startUtcMs : undefined, lacks };
}

/** The file that the station is given. If it is not the true orbit's, it is read here too, so that an error names the right key. */
export function knownFileOf(spec: Spec, site: Site, baseDir: string): OrbitFile {
  const keys = orbitFile(baseDir, spec.knownFile ?? spec.file, spec.knownSat ?? spec.sat);
  if (spec.knownFile === undefined && spec.knownSat === undefined) return keys;
  underKey(['knownFile'], () => createTarget('the satellite', keys, site, baseDir));
  return keys;
}
