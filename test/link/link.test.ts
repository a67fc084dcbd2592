import { describe, expect, it } from 'vitest';
import { parseYaml } from '../../src/core/yaml-file.js';
import * as link from '../../src/link/index.js';

const feed = link.lossyStage(3, 300);

it.each([
  ['1 m at 1.5 GHz and 60 %', link.gainDbi(1, 1500, 0.6), 21.7],
  ['36,500 km at 1.5 GHz', link.freeSpaceLossDb(36_500, 1500), 187.2],
  ['the density of 300 K', link.noiseDensityDbwHz(300), -203.8],
  ['a 4 dB noise figure', link.noiseTemperatureK(4), 438.4],
  ['438.4 K as a figure', link.noiseFigureDb(438.4), 4],
  ['a 3 dB loss at 300 K', feed.noiseTemperatureK, 298.6],
  ['a 200 K antenna, that feed and a 190 K LNA', link.systemTemperatureK(200, feed, 190), 439.9],
  ['the beam of 1 m at 1.5 GHz', link.beamwidthDeg(1, 1500), 14],
  ['half a beamwidth off', link.pointingLossDb(1, 2), 3],
  ['45° of polarisation', link.polarisationLossDb(45), 3],
  ['a surface good to a twentieth of a wavelength', link.surfaceLossDb(1.499, 10_000), 1.7],
  ['two equal hops', link.combinedCn0DbHz(60, 60), 57],
  [
    'an LNA before that feed',
    link.cascadeTemperatureK([{ gainDb: 10, noiseTemperatureK: 50 }, feed]),
    79.9,
  ],
])('%s', (_, value, wanted) => expect(value).toBeCloseTo(wanted, 1));

describe('a budget', () => {
  const TEXT = `uplink:
  frequencyMHz: 1500
  rangeKm: 36500
  transmitter: { powerW: 100, diameterM: 1, feedLossDb: 1 }
  receiver: { gOverTDbK: -10 }
downlink:
  frequencyMHz: 1500
  rangeKm: 36500
  transmitter: { eirpDbw: 30 }
  receiver:
    diameterM: 1
    antennaTemperatureK: 200
    feedLossDb: 3
    feedTemperatureK: 300
    stages: [{ noiseTemperatureK: 190 }]
carrier: { bitRateBps: 10000, requiredEbN0Db: 10, implementationLossDb: 1 }
`;
  const budgetOf = (text) => {
    const file = parseYaml(text, 'b.yaml', link.budgetSchema);
    return file.located(() => link.linkBudget(file.value));
  };

  it('adds up as by hand', () => {
    const { uplink, downlink, cn0DbHz, marginDb } = budgetOf(TEXT);
    expect(uplink.cn0DbHz).toBeCloseTo(20 - 1 + 21.71 - 187.22 - 10 + 228.6, 1);
    expect(downlink.gOverTDbK).toBeCloseTo(21.71 - 3 - 26.43, 1);
    expect(downlink.cn0DbHz).toBeCloseTo(63.66, 1);
    expect(cn0DbHz).toBeCloseTo(63.08, 1);
    expect(marginDb).toBeCloseTo(63.08 - 40 - 10 - 1, 1);
  });

  it('counts the noise of rain on a downlink', () => {
    const wet = budgetOf(TEXT.replaceAll('  rangeKm', '  rainLossDb: 3\n  rangeKm'));
    const dry = budgetOf(TEXT);
    expect(dry.uplink.cn0DbHz - wet.uplink.cn0DbHz).toBeCloseTo(3, 6);
    expect(dry.downlink.cn0DbHz - wet.downlink.cn0DbHz).toBeCloseTo(3.63, 2);
  });

  it.each([
    ['frequencyMHz: 1500', 'frequencyGHz: 1.5', /frequencyGHz: .*"frequencyMHz"/],
    ['frequencyMHz: 1500', 'frequencyMHz: 11.7', /b.yaml:4: uplink.transmitter.diameterM: .*units/],
    ['rangeKm: 36500', 'rangeKm: 36500 km', /b.yaml:3: uplink.rangeKm/],
    ['powerW: 100', 'powerW: 100, efficiency: 60', /efficiency: must be at most 1/],
    ['powerW: 100', 'powerW: 100, pointingErrorDeg: 20', /pointingErrorDeg: .*main lobe/],
    ['eirpDbw: 30', 'eirpDbw: 30, powerW: 1', /b.yaml:9: .*powerW: does not go with eirpDbw/],
    ['190 }', '190 }, { noiseFigureDb: 9 }', /b.yaml:15: .*stages.0.gainDb: missing/],
  ])('refuses "%s" changed to "%s"', (right, wrong, message) => {
    expect(() => budgetOf(TEXT.replace(right, wrong))).toThrow(message);
  });
});
