import { expect, test } from 'vitest';
import { simRig } from '../support/rig.js';
import { allOnAir, NO_LNBS, NO_SPARE_CONVERTERS } from './teleport.js';

const ON_ONE_FREQUENCY = { 'up-v': { signals: { frequencyMHz: 14_100 } } };
const overlaps = (rig) => rig.activeAlarms().filter((id) => id.endsWith('.carrier-overlap'));
const secondSends = (polarisation) =>
  allOnAir(
    [NO_LNBS, NO_SPARE_CONVERTERS, { chains: { vertical: { polarisation } } }],
    ON_ONE_FREQUENCY,
  );

test('opposite polarisations may share a frequency', async () => {
  expect(overlaps(await secondSends('vertical'))).toEqual([]);
});

test.each(['horizontal', 'left', null])(
  'a carrier beside a horizontal one, sent as %s, raises the alarm until one is muted',
  async (polarisation) => {
    const rig = await secondSends(polarisation);
    expect(overlaps(rig).sort()).toEqual([
      'horizontal.carrier-overlap',
      'vertical.carrier-overlap',
    ]);
    expect(rig.state().chains.vertical.transmitting).toBe(true);
    await rig.transmit('vertical', false);
    await rig.advance(0.5);
    expect(overlaps(rig)).toEqual([]);
  },
);

test("a carrier's width counts, and one that is moved at the panel is noticed", async () => {
  const rig = await simRig('demo-teleport');
  await rig.advance(10);
  const moveTo = async (value) => {
    rig.inject({ type: 'signal', device: 'modem-2', name: 'frequencyMHz', value });
    await rig.advance(3);
  };
  // Each is 1.638 MHz wide, and that of modem-1 is on 1,000 MHz.
  await moveTo(1001.7);
  expect(overlaps(rig)).toEqual([]);
  await moveTo(1001.5);
  const { message } = rig.station.alarms.list().find(({ id }) => id === 'news.carrier-overlap');
  expect(message).toMatch(/news \(\S+ MHz, 1.638 MHz wide\) overlaps that of sport \(.*\)$/);
});
