import { geosynchronousElements, withManoeuvre } from '../../hil/plant/geosynchronous.js';
import { orbitOf, sight } from '../../hil/plant/orbit.js';
import { offsetBetween } from '../../src/core/angles.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';
import { meanElementsTarget } from '../../src/sky/mean-elements.js';
import { refracted } from '../../src/sky/refraction.js';
import { fixedTarget } from '../../src/sky/target.js';
import { distance } from '../../src/tracking/beam.js';
import { UPRIGHT } from '../../src/mount/geometry/frame.js';
import { createEstimator } from '../../src/tracking/estimation/create-estimator.js';
import { Prediction } from '../../src/tracking/prediction.js';

export const HOUR_MS = 3_600_000;
const START_UTC_MS = Date.UTC(2027, 0, 10);
const SITE = { latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 };
const BEAM_DEG = 0.2;
const NOISE = 0.025;

/**
 * An estimator that is fed noisy peakings of an inclined satellite. The truth is SGP4, which shares
 * nothing with the numerical model. Times are in hours from the start, and misses in beamwidths.
 */
export function peakings({ seed = 1, burn, bias, toldAheadDeg, learnt, fromH = 0 } = {}) {
  const random = new Random(seed);
  const spec = { longitudeDeg: 16, inclinationDeg: 3, eccentricity: 0.0004 };
  const elements = geosynchronousElements(spec, START_UTC_MS, random);
  const orbit = burn ? withManoeuvre(orbitOf(elements), burn, START_UTC_MS) : orbitOf(elements);
  const seenAt = (hours) => {
    const { azDeg, elDeg } = refracted(sight(SITE, orbit, START_UTC_MS + hours * HOUR_MS));
    const { azDeg: azBiasDeg = 0, elDeg: elBiasDeg = 0 } = bias?.(hours) ?? {};
    return { azDeg: azDeg + azBiasDeg, elDeg: elDeg + elBiasDeg };
  };
  const told = { ...elements, meanAnomalyDeg: elements.meanAnomalyDeg + toldAheadDeg };
  const target =
    toldAheadDeg === undefined
      ? fixedTarget('bird', seenAt(0))
      : meanElementsTarget('bird', SITE, told);
  const prediction = new Prediction(target, true);
  const clock = new SimClock(START_UTC_MS + fromH * HOUR_MS);
  const reports = [];
  const mount = { geometry: { frame: UPRIGHT } };
  const setup = {
    clock,
    mount,
    site: SITE,
    beamwidthDeg: BEAM_DEG,
    report: (e) => reports.push(e),
  };
  const estimator = createEstimator(setup, prediction, 4, { mode: 'intelligent', learnt });
  const msOf = (hours) => (hours - fromH) * HOUR_MS;
  const truthAt = (hours) => {
    const offset = offsetBetween(
      prediction.exactlyAt(START_UTC_MS + hours * HOUR_MS),
      seenAt(hours),
    );
    return { x: offset.crossElDeg / BEAM_DEG, y: offset.elDeg / BEAM_DEG };
  };
  const missAt = (hours) => distance(estimator.offsetAt(msOf(hours)), truthAt(hours));
  const wait = async (ms) => {
    estimator.review();
    await clock.advance(ms);
  };
  return {
    estimator,
    reports,
    missAt,
    wait,
    sigmaAt: (hours) => estimator.sigmaAt(msOf(hours)),
    /** Peaks until that hour, and gives the largest miss that a peaking found. */
    async peakUntil(toH, everyS = 900) {
      let worst = 0;
      while (clock.monotonicMs() < msOf(toH)) {
        const atMs = clock.monotonicMs();
        const hours = fromH + atMs / HOUR_MS;
        worst = Math.max(worst, missAt(hours));
        const [x, y] = Object.values(truthAt(hours)).map((v) => v + NOISE * random.gaussian());
        estimator.update({ atMs, x, y, xVariance: NOISE ** 2, yVariance: NOISE ** 2 }, false);
        await wait(estimator.suspicious ? 10_000 : 1000 * everyS);
      }
      return worst;
    },
    rmsOver(firstH, lastH) {
      const misses = Array.from({ length: 48 }, (_, i) =>
        missAt(firstH + (i * (lastH - firstH)) / 47),
      );
      return Math.hypot(...misses) / Math.sqrt(misses.length);
    },
  };
}
