import { Observer } from '../../sky/earth.js';
import { orbitTarget } from '../../sky/orbit-data.js';
import { findOrbitPasses } from '../../sky/orbit-passes.js';
import { type PackedObjects, unpackedAt } from '../../sky/packed.js';
import { findPasses, isKnownWithin } from '../../sky/passes.js';
import type { Pass, Site, Target } from '../../sky/target.js';
import { DAY_MS } from '../../sky/time.js';

export interface Search {
  readonly site: Site;
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
  readonly minElDeg: number;
  readonly withAzimuths: boolean;
}

/** The passes of some objects, in flat arrays, since there may be millions. `NaN` stands for none. */
export interface Batch {
  /** For each pass: the object's row, AOS, LOS and the highest elevation; then perhaps both azimuths. */
  readonly passes: Float64Array;
  /** For each object. */
  readonly ageDays: Float64Array;
  /** How many objects have no data for the time, and how many have old data. */
  readonly lost: number;
  readonly old: number;
}

export const numbersAPass = ({ withAzimuths }: Search): number => (withAzimuths ? 6 : 4);

interface Subject {
  readonly target: Target;
  readonly passes?: () => Pass[];
}

export function searchSubjects(subjects: Iterable<Subject>, search: Search): Batch {
  const { fromUtcMs, toUtcMs, minElDeg, withAzimuths } = search;
  const numbers: number[] = [];
  const ageDays: number[] = [];
  let lost = 0;
  let old = 0;
  for (const { target, passes } of subjects) {
    const status = target.elementsAt(fromUtcMs);
    const row = ageDays.push((fromUtcMs - (status?.epochUtcMs ?? NaN)) / DAY_MS) - 1;
    if (!isKnownWithin(target, fromUtcMs, toUtcMs)) {
      lost++;
      continue;
    }
    if (status && status.health !== 'fresh') old++;
    const azimuthAt = (utcMs: number | null): number =>
      utcMs === null ? NaN : (target.lookAt(utcMs)?.azDeg ?? NaN);
    for (const pass of passes?.() ?? findPasses(target, fromUtcMs, toUtcMs, minElDeg)) {
      numbers.push(row, pass.aosUtcMs ?? NaN, pass.losUtcMs ?? NaN, pass.maxElDeg);
      if (withAzimuths) numbers.push(azimuthAt(pass.aosUtcMs), azimuthAt(pass.losUtcMs));
    }
  }
  return { passes: Float64Array.from(numbers), ageDays: Float64Array.from(ageDays), lost, old };
}

function* subjectsOf(objects: PackedObjects, search: Search): Generator<Subject> {
  const { site, fromUtcMs, toUtcMs, minElDeg } = search;
  const observer = new Observer(site);
  for (let row = 0; row < objects.sats.length; row++) {
    const { data } = unpackedAt(objects, row);
    const target = orbitTarget('', site, data);
    if (data.kind !== 'mean-elements') yield { target };
    else
      yield { target, passes: () => findOrbitPasses(data, observer, fromUtcMs, toUtcMs, minElDeg) };
  }
}

export const searchObjects = (objects: PackedObjects, search: Search): Batch =>
  searchSubjects(subjectsOf(objects, search), search);
