import { risesAndSets } from '../course.js';
import type { Prediction } from '../prediction.js';
import { northAt, wayBetween } from '../sky-axes.js';
import type { ControllerSetup } from '../types.js';
import { arc, line, raster, spiral, type Path } from './patterns.js';

/** The configured pattern, out to `box` beamwidths. */
export function searchPath(setup: ControllerSetup, prediction: Prediction, box: number): Path {
  const { search } = setup.config.tracking;
  const { frame, el } = setup.mount.geometry;
  if (el.fixed) return line(box);
  if (search === 'raster') return raster(box);
  const utcMs = setup.clock.utcMs();
  const [now, later] = [prediction.exactlyAt(utcMs), prediction.exactlyAt(utcMs + 1000)];
  if (search === 'spiral' || now === null || later === null) return spiral(box);
  const moves = risesAndSets(prediction.target);
  return arc(box, moves ? wayBetween(now, later, frame) : northAt(now, setup.site, frame));
}
