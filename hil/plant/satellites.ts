import { applyOffset, cosDeg, sinDeg, wrap180, wrap360 } from '../../src/core/angles.js';
import type { Direction, Offset } from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import { suggest } from '../../src/core/suggest.js';
import { InputError } from '../../src/core/validate.js';
import { fromDb } from '../../src/link/units.js';
import { formatTle } from '../../src/sky/formats/tle.js';
import type { MeanElements } from '../../src/sky/mean-elements.js';
import { refracted } from '../../src/sky/refraction.js';
import type { Site, Target } from '../../src/sky/target.js';
import { geosynchronousElements, withManoeuvre } from './geosynchronous.js';
import { designPass } from './low-orbit.js';
import { knownFileOf, type OrbitFile, readOrbit } from './orbit-file.js';
import { orbitOf, sight, type Sighting } from './orbit.js';
import { pick } from './seeded.js';
import type { SatelliteSpec } from './spec.js';

/** Where something is seen, refraction included, at a time since the start. */
export type Course = (elapsedMs: number) => Sighting;

export interface Satellite {
  readonly at: Course;
  /** The beacon's clear-sky power on the beam axis, in mW. */
  powerMw(sighting: Sighting): number;
  /** What the station is told, where that is not its own config: a direction, or a TLE. */
  readonly known?: Direction | string | undefined;
  /** An orbit file that the station is given instead. `known` is then only where the dish starts. */
  readonly knownFile?: OrbitFile | undefined;
  /** The end of its one pass. */
  readonly setsAtMs?: number | undefined;
  /** Why its orbit file does not reach this far into the run, or `null`. */
  readonly lacks?: ((elapsedMs: number) => string | null) | undefined;
}

export interface SkySetup {
  readonly site: Site;
  /** The folder that orbit files are relative to. */
  readonly baseDir: string;
  readonly startUtcMs: number;
  readonly random: Random;
  /** The unit of `startErrorHpbw`. */
  readonly beamwidthDeg: number;
  /** The station's own target of this name. */
  readonly configured: Target | undefined;
  readonly others: ReadonlyMap<string, Satellite>;
  /** Turns a course as seen from `site` into the one that a moving station sees. */
  readonly underWay: (course: Course) => Course;
}

/** From the range that is kept for objects outside the catalogue. */
const CATALOGUE_NUMBER = 89_999;
const NOWHERE: Sighting = { azDeg: 0, elDeg: -90, rangeKm: null };

const toward = (bearingDeg: number, sizeDeg: number): Offset => ({
  crossElDeg: sizeDeg * sinDeg(bearingDeg),
  elDeg: sizeDeg * cosDeg(bearingDeg),
});

/** Joins exact positions by straight lines, which is true to 0.00001° for what moves slowly. */
function interpolated(exact: Course, stepMs: number): Course {
  let fromMs = NaN;
  let [from, to] = [NOWHERE, NOWHERE];
  return (elapsedMs) => {
    if (!(elapsedMs >= fromMs && elapsedMs <= fromMs + stepMs)) {
      fromMs = Math.floor(elapsedMs / stepMs) * stepMs;
      [from, to] = [exact(fromMs), exact(fromMs + stepMs)];
    }
    const part = (elapsedMs - fromMs) / stepMs;
    return {
      azDeg: wrap360(from.azDeg + part * wrap180(to.azDeg - from.azDeg)),
      elDeg: from.elDeg + part * (to.elDeg - from.elDeg),
      rangeKm: from.rangeKm,
    };
  };
}

export function courseOfTarget(target: Target, startUtcMs: number): Course {
  const exact: Course = (elapsedMs) => {
    const look = target.lookAt(startUtcMs + elapsedMs);
    return look === null ? NOWHERE : target.apparent ? look : refracted(look);
  };
  return target.motion === 'orbit' ? exact : interpolated(exact, 5000);
}

function findCourse(
  spec: SatelliteSpec,
  { site, baseDir, startUtcMs, random, configured, others }: SkySetup,
): Pick<Satellite, 'at' | 'setsAtMs' | 'lacks'> & { elements?: MeanElements } {
  switch (spec.orbit) {
    case 'geosynchronous': {
      const elements = geosynchronousElements(spec, startUtcMs, random);
      const free = orbitOf(elements);
      const orbit = spec.manoeuvre ? withManoeuvre(free, spec.manoeuvre, startUtcMs) : free;
      const exact: Course = (ms) => refracted(sight(site, orbit, startUtcMs + ms));
      return { at: interpolated(exact, 30_000), elements };
    }
    case 'pass': {
      const { elements, losUtcMs } = designPass(spec, site, startUtcMs, random);
      const orbit = orbitOf(elements);
      const at: Course = (ms) => refracted(sight(site, orbit, startUtcMs + ms));
      return { at, elements, setsAtMs: losUtcMs - startUtcMs };
    }
    case 'file': {
      const { target, setsAtMs, lacks } = readOrbit(spec, site, baseDir, startUtcMs);
      return { at: courseOfTarget(target, startUtcMs), setsAtMs, lacks };
    }
    case 'drifting': {
      const headingDeg = pick(spec.headingDeg, random);
      const moved = (ms: number): Offset => toward(headingDeg, (spec.driftDegMin * ms) / 60_000);
      return { at: (ms) => ({ ...applyOffset(spec, moved(ms)), rangeKm: null }) };
    }
    case 'beside': {
      const other = others.get(spec.of);
      if (!other) throw InputError.at(['of'], `not known; ${suggest(spec.of, [...others.keys()])}`);
      return { at: (ms) => ({ ...other.at(ms), ...applyOffset(other.at(ms), spec) }) };
    }
    case 'as-configured':
      if (configured) return { at: courseOfTarget(configured, startUtcMs) };
      throw InputError.at(['orbit'], 'the station has no target of this name; add one');
  }
}

function tleOffBy(elements: MeanElements, errorS: number): string {
  const meanAnomalyDeg =
    elements.meanAnomalyDeg + (errorS * elements.meanMotionRevDay * 360) / 86_400;
  return `${formatTle(CATALOGUE_NUMBER, { ...elements, meanAnomalyDeg }).join('\n')}\n`;
}

function knownOf(spec: SatelliteSpec): 'direction' | 'elements' | 'nothing' {
  if (spec.orbit === 'file') return spec.known ?? (spec.knownFile ? 'elements' : 'direction');
  return 'known' in spec ? spec.known : 'nothing';
}

/** True where the plant, and not the station's config, says where the target is. */
export const isTold = (spec: SatelliteSpec): boolean => knownOf(spec) !== 'nothing';

export function createSatellite(spec: SatelliteSpec, setup: SkySetup): Satellite {
  const { at: fromSite, elements, setsAtMs, lacks } = findCourse(spec, setup);
  // A neighbour follows a satellite that has been moved already.
  const at = spec.orbit === 'beside' ? fromSite : setup.underWay(fromSite);
  const random = setup.random.fork('known');
  let known: Satellite['known'];
  let knownFile: OrbitFile | undefined;
  if ('startErrorHpbw' in spec && knownOf(spec) === 'direction') {
    const errorDeg = pick(spec.startErrorHpbw, random) * setup.beamwidthDeg;
    known = applyOffset(at(0), toward(random.between(0, 360), errorDeg));
  } else if (spec.orbit === 'file' && knownOf(spec) === 'elements') {
    known = at(0);
    knownFile = knownFileOf(spec, setup.site, setup.baseDir);
  } else if ('elementsErrorS' in spec && spec.known === 'elements' && elements) {
    known = tleOffBy(elements, random.next() < 0.5 ? spec.elementsErrorS : -spec.elementsErrorS);
  }
  const peakMw = fromDb(spec.levelDbm);
  const { levelAtRangeKm } = spec;
  const powerMw = ({ elDeg, rangeKm }: Sighting): number => {
    if (elDeg < 0) return 0;
    return levelAtRangeKm && rangeKm ? peakMw * (levelAtRangeKm / rangeKm) ** 2 : peakMw;
  };
  return { at, powerMw, known, knownFile, setsAtMs, lacks };
}
