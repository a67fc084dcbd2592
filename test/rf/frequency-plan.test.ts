import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convert, LNB_TYPES, skyFrequencyMHz, supplyVolts } from '../../src/rf/frequency-plan.js';

describe('the frequency plan', () => {
  it.each([
    ['universal', 10700, 950, false, undefined],
    ['universal', 11699.8, 1949.8, false, undefined],
    ['universal', 11700, 1100, false, true],
    ['ku-10750', 12198, 1448, false, undefined],
    ['c-5150', 4199, 951, true, undefined],
  ])('%s takes %d MHz to %d', (type, skyMHz, ifMHz, inverted, tone) => {
    const conversion = convert(LNB_TYPES[type], skyMHz);
    expect([conversion.ifMHz, conversion.inverted, conversion.band.tone]).toEqual([
      ifMHz,
      inverted,
      tone,
    ]);
  });

  it('puts every built-in band in L band, and finds its way back', () => {
    const fraction = fc.double({ min: 0, max: 1, noNaN: true });
    fc.assert(
      fc.property(fc.constantFrom(...Object.values(LNB_TYPES).flat()), fraction, (band, part) => {
        const skyMHz = band.fromMHz + part * (band.toMHz - band.fromMHz);
        const { ifMHz } = convert([band], skyMHz);
        expect(ifMHz >= 945 && ifMHz <= 2150).toBe(true);
        expect(skyFrequencyMHz(band, ifMHz)).toBeCloseTo(skyMHz, 5);
      }),
    );
  });

  it('selects polarisation by voltage', () => {
    expect(['vertical', 'right', 'horizontal', 'left'].map(supplyVolts)).toEqual([13, 13, 18, 18]);
  });
});
