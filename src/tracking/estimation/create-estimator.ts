import * as onDeck from '../deck/deck-model.js'; // deferred
import type { LoopStart } from '../loop-start.js';
import type { Prediction } from '../prediction.js';
import { northAt } from '../sky-axes.js';
import type { ControllerSetup } from '../types.js';
import { PassEstimator, type Estimator } from './estimator.js';
import { Sight } from './numerical/sight.js';
import { passModel } from './pass-model.js';
import { SlowEstimator } from './slow-estimator.js';

export function createEstimator(
  { clock, site, beamwidthDeg, report, mount }: ControllerSetup,
  { target, exactlyAt, heldAt }: Prediction,
  box: number,
  { mode, learnt, origin }: LoopStart,
): Estimator {
  const axes = mount.geometry.frame;
  const deck = mount.platform?.deck;
  const toUtcMs = clock.utcMs() - clock.monotonicMs();
  if (target.motion === 'orbit') {
    const model = passModel(beamwidthDeg, (atMs) => target.lookAt(atMs + toUtcMs), axes);
    return new PassEstimator(model, { clock, beamwidthDeg, axes, predictionAt: exactlyAt });
  }
  if (deck?.moves) {
    const model = onDeck.deckModel(beamwidthDeg, axes, (atMs) => ({
      direction: heldAt(atMs + toUtcMs) ?? { azDeg: 0, elDeg: 0 },
      headingDeg: deck.attitudeAt(atMs).headingDeg,
    }));
    return new PassEstimator(model, { clock, beamwidthDeg, axes, predictionAt: heldAt });
  }
  const direction = target.motion === 'celestial' ? null : exactlyAt(clock.utcMs());
  const setting = {
    clock,
    beamwidthDeg,
    axes,
    north: direction && northAt(direction, site, axes),
    // The numerical orbit takes all its angles as seen from one place.
    sight: direction && !site.travel ? new Sight(site, target) : null,
    predictionAt: heldAt,
    steersByOrbit: mode === 'intelligent',
    box,
    report,
  };
  return new SlowEstimator(setting, learnt, origin ?? null);
}
