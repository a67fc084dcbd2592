import { describe, expect, it } from 'vitest';
import { chainSchema } from '../../src/rf/transmit/config.js';
import { Interlocks } from '../../src/rf/transmit/interlocks/interlocks.js';
import { pointingInterlocks } from '../../src/rf/transmit/interlocks/pointing-interlocks.js';

function judge(keys = {}, horizon = []) {
  const pointing = {
    direction: { azDeg: 180, elDeg: 30 },
    measuredAtMs: 0,
    errorDeg: 0,
    basis: 'prediction',
    polarisationErrorDeg: 0,
    slewing: false,
    acquiring: false,
    clockDoubted: false,
    elementsStale: false,
  };
  const config = chainSchema.parse({ antenna: 'dish', amplifier: 'hpa', ...keys });
  const interlocks = new Interlocks(
    pointingInterlocks(pointing, config, {
      beamwidthDeg: 2,
      pollMs: 100,
      horizon,
      hasReceiver: true,
      hasFeedRotator: true,
    }),
    2000,
  );
  return (nowMs, change = {}) => {
    Object.assign(pointing, { measuredAtMs: nowMs }, change);
    interlocks.evaluate(true, nowMs);
    return interlocks.inhibits;
  };
}

describe('pointing interlocks', () => {
  it('clear only well inside the limit, and after a delay', () => {
    const at = judge();
    expect(at(0, { errorDeg: 1 })).toEqual([]);
    expect(at(100, { errorDeg: 1.01 })).toEqual(['pointing-error']);
    expect(at(9000, { errorDeg: 0.9 })).toEqual(['pointing-error']);
    expect(at(10_900, { errorDeg: 0.7 })).toEqual(['pointing-error']);
    expect(at(11_000)).toEqual([]);
  });

  it.each([
    [{ errorDeg: null }, 'pointing-error'],
    [{ direction: null }, 'feedback-lost'],
    [{ measuredAtMs: -1001 }, 'feedback-lost'],
    [{ basis: 'doubted' }, 'pointing-doubted'],
    [{ polarisationErrorDeg: 3.1 }, 'polarisation'],
    [{ polarisationErrorDeg: null }, 'polarisation'],
    [{ elementsStale: true }, 'elements-stale'],
    [{ direction: { azDeg: 0, elDeg: 176 } }, 'min-elevation'],
  ])('take %j for %s', (change, name) => expect(judge()(0, change)).toEqual([name]));

  it.each([
    [350, 10, 5, 10, true],
    [350, 10, 355, 10, true],
    [350, 10, 10.9, 10, true],
    [350, 10, 11.1, 10, false],
    [350, 10, 349.1, 10, true],
    [350, 10, 5, 20.9, true],
    [350, 10, 5, 21.1, false],
    [350, 10, 185, 170, true],
    [0, 360, 123, 10, true],
  ])(
    'find whether %d° to %d° meets a 2° beam at %d°, %d°',
    (fromAzDeg, toAzDeg, azDeg, elDeg, inside) => {
      const at = judge({ forbiddenSectors: [{ fromAzDeg, toAzDeg, belowElDeg: 20 }] });
      expect(at(0, { direction: { azDeg, elDeg } })).toEqual(inside ? ['forbidden-sector'] : []);
    },
  );

  it.each([
    [100, 11.1, false],
    [100, 10.9, true],
    [150.9, 25, true],
    [151.5, 25, false],
    [150.5, 30.5, true],
  ])('find whether the skyline meets a 2° beam at %d°, %d°', (azDeg, elDeg, meets) => {
    // A mast that is much thinner than the beam
    const points = [
      [0, 10],
      [149.95, 10],
      [150, 30],
      [150.05, 10],
    ];
    const at = judge(
      {},
      points.map(([az, el]) => ({ azDeg: az, elDeg: el })),
    );
    expect(at(0, { direction: { azDeg, elDeg } })).toEqual(meets ? ['horizon-mask'] : []);
  });

  it('allow a small trim of the feed on the air', () =>
    expect(judge()(0, { polarisationErrorDeg: 2.5 })).toEqual([]));

  it('keep the carrier through a loss of beacon for the grace given', () => {
    const at = judge({ beaconGraceS: 60 });
    expect([at(0, { basis: 'model' }), at(59_000), at(60_000)]).toEqual([[], [], ['beacon-lost']]);
  });
});
