import fc from 'fast-check';
import { expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { LEVEL_AND_NORTH, toDeck, toSky } from '../../src/core/attitude.js';

const angle = (min, max) => fc.double({ min, max, noNaN: true });
const attitudes = fc.record({
  headingDeg: angle(-360, 720),
  pitchDeg: angle(-89, 89),
  rollDeg: angle(-180, 180),
});
const directions = fc.record({ azDeg: angle(0, 360), elDeg: angle(-90, 90) });

it('takes a direction to the deck and back, and keeps the angle between two', () => {
  fc.assert(
    fc.property(attitudes, directions, directions, (attitude, a, b) => {
      expect(separationDeg(toSky(attitude, toDeck(attitude, a)), a)).toBeLessThan(1e-5);
      const onDeckDeg = separationDeg(toDeck(attitude, a), toDeck(attitude, b));
      expect(onDeckDeg).toBeCloseTo(separationDeg(a, b), 4);
    }),
  );
});

it.each([
  ['starboard faces south on an easterly heading', { headingDeg: 90 }, [90, 0], [180, 0]],
  ['the bow rises with the pitch', { pitchDeg: 10 }, [0, 0], [0, 10]],
  ['port rises with the roll', { rollDeg: 10 }, [270, 0], [270, 10]],
])('%s', (_, attitude, [azDeg, elDeg], [skyAzDeg, skyElDeg]) => {
  const sky = toSky({ ...LEVEL_AND_NORTH, ...attitude }, { azDeg, elDeg });
  expect(separationDeg(sky, { azDeg: skyAzDeg, elDeg: skyElDeg })).toBeLessThan(1e-9);
});
