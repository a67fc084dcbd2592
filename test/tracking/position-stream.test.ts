import { expect, it } from 'vitest';
import { PositionStream } from '../../src/tracking/position-stream.js';

const mount = { config: { azimuth: { speedDegS: 8 }, elevation: { speedDegS: 5 } } };

function runsOnAfter(positions) {
  const stream = new PositionStream(mount);
  for (const [atS, azDeg] of positions) stream.add({ azDeg, elDeg: 34 }, atS * 1000);
  return stream.isMoving(1000 * positions.at(-1)[0] + 100);
}

it.each([
  ['a steady track', true, [0, 180], [1, 179.5], [2, 179]],
  ['whole degrees at uneven times', true, [0, 180], [1, 179], [3, 178]],
  ['a trim, a rest and a leap', false, [0, 179.85], [1.2, 180], [5, 180], [6, 169]],
  ['a small leap after a trim the other way', false, [0, 179.9], [0.5, 180], [5, 176.5]],
])('runs on after %s: %s', (_, runsOn, ...positions) => {
  expect(runsOnAfter(positions)).toBe(runsOn);
});
