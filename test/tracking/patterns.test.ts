import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arc, PITCH, raster, spiral } from '../../src/tracking/acquisition/patterns.js';
import { CENTRE, distance, lengthOf } from '../../src/tracking/beam.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });

/** How near the walk from the centre along `corners` comes to a spot. */
function closest(corners, spot) {
  const gaps = corners.map((to, i) => {
    const from = corners[i - 1] ?? CENTRE;
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const along = ((spot.x - from.x) * dx + (spot.y - from.y) * dy) / (dx * dx + dy * dy || 1);
    const part = Math.min(1, Math.max(0, along));
    return distance(spot, { x: from.x + part * dx, y: from.y + part * dy });
  });
  return Math.min(...gaps);
}

describe.each([
  ['spiral', spiral, 0.55 * PITCH],
  ['raster', raster, PITCH],
])('a %s', (_, pattern, widestGap) => {
  it('passes near every spot of its box, and never leaves it', () => {
    fc.assert(
      fc.property(between(0.1, 8), between(0, 1), between(0, 7), (box, part, angleRad) => {
        const corners = [...pattern(box)];
        const spot = { x: box * part * Math.cos(angleRad), y: box * part * Math.sin(angleRad) };
        expect(closest(corners, spot)).toBeLessThanOrEqual(widestGap);
        expect(Math.max(...corners.map(lengthOf))).toBeLessThan(box + 1e-9);
      }),
    );
  });
});

it('an arc search sweeps its own line first, and stays near it', () => {
  const corners = [...arc(20, { x: 0.6, y: 0.8 })];
  expect(corners.slice(0, 2)).toEqual([
    { x: -12, y: -16 },
    { x: 12, y: 16 },
  ]);
  expect(Math.max(...corners.map(({ x, y }) => Math.abs(0.8 * x - 0.6 * y)))).toBeCloseTo(1.4);
});
