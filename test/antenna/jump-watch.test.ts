import { describe, expect, it } from 'vitest';
import { PredictionWatch, StreamWatch } from '../../src/antenna/jump-watch.js';
import { SimClock } from '../../src/core/sim-clock.js';

describe('a prediction', () => {
  /** It crosses the sky at 1°/s from `fromS` on, and is `aheadDeg` further along. */
  function watched(fromS = 0) {
    const clock = new SimClock(0);
    const data = { aheadDeg: 0 };
    const lookAt = (utcMs) =>
      utcMs < 1000 * fromS ? null : { azDeg: utcMs / 1000 + data.aheadDeg, elDeg: 0 };
    const watch = new PredictionWatch({ motion: 'orbit', lookAt, elementsAt: () => null }, clock);
    watch.jumpedDeg();
    return {
      clock,
      data,
      after: (seconds) => clock.advance(1000 * seconds).then(() => watch.jumpedDeg()),
    };
  }

  it('does not jump by moving fast, by a pause, or where its table begins', async () => {
    const { after } = watched(1);
    expect([await after(0.5), await after(1), await after(30)]).toEqual([0, 0, 0]);
  });

  it('jumps by new data and by a clock step, and recent jumps add up', async () => {
    const { clock, data, after } = watched();
    data.aheadDeg = 2;
    expect(await after(1)).toBeCloseTo(2);
    clock.stepUtc(3000);
    expect(await after(1)).toBeCloseTo(5, 1);
    await after(7200);
    data.aheadDeg = 3;
    expect(await after(1)).toBeCloseTo(1, 1);
  });
});

it.each([
  ['goes on at 1.2°/s', [0, 1.2, 2.4], 0],
  ['comes to rest', [0, 1.2, 1.2], 0],
  ['rests, and then leaps', [0, 0, 3], 3],
  ['leaps twice alike', [0, 3, 6], 3],
  ['leaps ahead on its own course', [0, 1, 5], 3],
])('a stream that %s', (_, azimuthsDeg, leapDeg) => {
  const watch = new StreamWatch();
  const leaps = azimuthsDeg.map((azDeg, second) => {
    const position = [{ azDeg, elDeg: 0 }, 1000 * second];
    const byDeg = watch.leapDeg(...position);
    watch.add(...position);
    return byDeg;
  });
  expect(leaps.at(-1)).toBeCloseTo(leapDeg);
});
