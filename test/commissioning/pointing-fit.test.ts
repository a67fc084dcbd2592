import { expect, it } from 'vitest';
import { createAlignment } from '../../hil/plant/alignment.js';
import { fitPointing, pointingReport } from '../../src/commissioning/procedures/pointing-fit.js';
import { Random } from '../../src/core/random.js';
import { geometryOf } from '../mount/geometries.js';

const AZ_EL = geometryOf({});
const TRUE = {
  ...{ azOffsetDeg: 143, elOffsetDeg: -0.4, tiltNorthDeg: 0.3, tiltEastDeg: -0.2 },
  ...{ collimationDeg: 0.25, sagDeg: 0.1, skewDeg: -0.15 },
};
const align = createAlignment({ ...TRUE, bySeedDeg: 0 }, new Random(1));
const peakAt = (azDeg, elDeg) => ({
  source: 'x',
  axes: { azDeg, elDeg },
  truth: align(azDeg, elDeg, 0, 0),
});
const ALL_OVER = Array.from({ length: 12 }, (_, i) => peakAt(97 * i, 8 + 13.7 * i));

it("recovers each term of the plant's misalignment, from both sides of the zenith", () => {
  const { model, leftOut } = fitPointing(ALL_OVER, AZ_EL);
  expect(leftOut).toEqual([]);
  for (const [term, deg] of Object.entries(TRUE)) expect(model[term]).toBeCloseTo(deg, 2);
});

it('leaves out the terms that peaks at one elevation cannot tell apart', () => {
  const { leftOut } = fitPointing(
    [0, 70, 150, 220, 300].map((azDeg) => peakAt(azDeg, 30)),
    AZ_EL,
  );
  expect(leftOut).toEqual(['collimationDeg', 'sagDeg', 'skewDeg']);
});

it('names the peak that spoils a fit', () => {
  const peaks = ALL_OVER.with(4, {
    ...ALL_OVER[4],
    source: 'neighbour',
    truth: align(390, 62.8, 0, 1),
  });
  const { notes } = pointingReport(fitPointing(peaks, AZ_EL), peaks, AZ_EL, 0.69);
  expect(notes).toEqual([expect.stringContaining('peak 5 (neighbour)')]);
});
