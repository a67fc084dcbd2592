import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  applyOffset,
  offsetBetween,
  separationDeg,
  wrap180,
  wrap360,
} from '../../src/core/angles.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const direction = fc.record({ azDeg: between(0, 360), elDeg: between(-89, 90) });

test('wrapping lands in range and keeps the bearing', () => {
  fc.assert(
    fc.property(between(-1e4, 1e4), (deg) => {
      expect(wrap360(deg)).toBeGreaterThanOrEqual(0);
      expect(wrap360(deg)).toBeLessThan(360);
      expect(Math.abs(wrap180(deg))).toBeLessThanOrEqual(180);
      expect(Math.abs(wrap180(wrap360(deg) - deg))).toBeCloseTo(0, 9);
    }),
  );
});

test('an offset is undone by its inverse, and its length is the separation', () => {
  const offset = fc.record({ crossElDeg: between(-20, 20), elDeg: between(-20, 20) });
  fc.assert(
    fc.property(direction, offset, (from, by) => {
      const to = applyOffset(from, by);
      const back = offsetBetween(from, to);
      expect(back.crossElDeg).toBeCloseTo(by.crossElDeg, 7);
      expect(back.elDeg).toBeCloseTo(by.elDeg, 7);
      expect(separationDeg(from, to)).toBeCloseTo(Math.hypot(by.crossElDeg, by.elDeg), 7);
    }),
  );
});

test('a degree of cross-elevation is two of azimuth at 60°', () => {
  expect(applyOffset({ azDeg: 359, elDeg: 60 }, { crossElDeg: 1, elDeg: 0 }).azDeg).toBeCloseTo(
    1,
    2,
  );
});

test('a flipped mount points the same way', () => {
  expect(separationDeg({ azDeg: 10, elDeg: 30 }, { azDeg: 190, elDeg: 150 })).toBeCloseTo(0, 5);
});
