import type { LoopStart } from '../loop-start.js';
import type { Prediction } from '../prediction.js';
import { northAt } from '../sky-axes.js';
import type { ControllerSetup } from '../types.js';
import { PassEstimator, type Estimator } from './estimator.js';
import { Sight } from './numerical/sight.js';
import { passModel } from './pass-model.js';
import { SlowEstimator } from './slow-estimator.js';

export function createEstimator(
  { clock, site, beamwidthDeg, report }: ControllerSetup,
  { target, exactlyAt, heldAt }: Prediction,
  box: number,
  { mode, learnt, origin }: LoopStart,
): Estimator {
  if (target.motion === 'orbit') {
    const toUtcMs = clock.utcMs() - clock.monotonicMs();
    const model = passModel(beamwidthDeg, (atMs) => target.lookAt(atMs + toUtcMs));
    return new PassEstimator(model, { clock, beamwidthDeg, predictionAt: exactlyAt });
  }
  const direction = target.motion === 'celestial' ? null : exactlyAt(clock.utcMs());
  const setting = {
    clock,
    beamwidthDeg,
    north: direction && northAt(direction, site),
    sight: direction && new Sight(site, target),
    predictionAt: heldAt,
    steersByOrbit: mode === 'intelligent',
    box,
    report,
  };
  return new SlowEstimator(setting, learnt, origin ?? null);
}
