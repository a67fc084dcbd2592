import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir } from '../../rf/uplink.js';
import { simRig } from '../../support/rig.js';

const stop = { type: 'stop', antenna: 'dish' };

describe('a crash', () => {
  it('sends nothing, so an amplifier with no permit relay stays on', async () => {
    const rig = await onAir([MINIMAL]);
    rig.inject({ type: 'restart', crash: true, downS: 10 });
    await rig.advance(9);
    expect(rig.rf.radiating).toBe(true);
    expect((await rig.command(stop)).error.code).toBe('offline');
    await rig.advance(3);
    expect((await rig.command(stop)).ok).toBe(true);
  });

  it('lets a permit relay lapse', async () => {
    const rig = await onAir();
    rig.inject({ type: 'restart', crash: true, downS: 10 });
    expect(await rig.until(() => !rig.rf.radiating)).toBeGreaterThan(1);
  });
});

it('holds up ticks and commands during a pause, and no longer', async () => {
  const rig = await simRig('drift', { mode: 'manual' });
  const lateMs = [];
  rig.station.onTick((late) => lateMs.push(late));
  rig.inject({ type: 'pause', durationS: 3 });
  const fromMs = rig.clock.monotonicMs();
  await rig.command(stop);
  expect(rig.clock.monotonicMs() - fromMs).toBeCloseTo(3000, 0);
  expect(lateMs).toEqual([2900]);
});

it('lets an encoder slip while the dish stays', async () => {
  const rig = await simRig('drift', { mode: 'manual' });
  const [shown, beam] = [rig.antenna().azDeg, rig.truth().beam()];
  rig.inject({ type: 'slip', axis: 'azimuth', byDeg: 1 });
  await rig.advance(3);
  expect(rig.antenna().azDeg - shown).toBeCloseTo(1, 1);
  expect(rig.truth().beam().azDeg).toBeCloseTo(beam.azDeg, 1);
});

it('gives the peak output of a chain with no power control', async () => {
  const rig = await onAir([MINIMAL]);
  expect(rig.metrics().peakOutputDbm).toBe(40);
});

it('gives no output while the converter is muted', async () => {
  const converter = { devices: { up: { driver: 'comtech-converter' } } };
  const rig = await onAir([MINIMAL, converter, { chains: { uplink: { converter: 'up' } } }]);
  const mend = rig.signal('up', 'muted', true);
  expect([rig.rf.radiating, rig.signals('hpa-a').get('outputDbm')]).toEqual([false, null]);
  mend();
  expect([rig.rf.radiating, rig.signals('hpa-a').get('outputDbm')]).toEqual([true, 40]);
});
