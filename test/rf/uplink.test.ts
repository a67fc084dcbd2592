import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, refusal, uplinkRig, withChain } from './uplink.js';

describe('the frequency plan', () => {
  const converted = {
    devices: { up: { driver: 'comtech-converter' } },
    ...withChain({
      converter: 'up',
      buc: { fromMHz: 5850, toMHz: 6425, loMHz: 7375 },
      feedLossDb: 1,
    }),
  };
  const tune = (rig, frequencyMHz) =>
    rig.command({ type: 'tune-uplink', chain: 'uplink', frequencyMHz });

  it('tunes the converter through the BUC, only in band and only while muted', async () => {
    const rig = await uplinkRig([MINIMAL, converted]);
    expect(await tune(rig, 6000)).toEqual({ ok: true });
    expect(await tune(rig, 7000)).toEqual(
      refusal('out-of-range', '7000 MHz is outside 5850 to 6425 MHz'),
    );
    await rig.transmit();
    expect((await tune(rig, 6100)).ok).toBe(false);
    await rig.advance(5);
    expect(rig.signals('up').get('frequencyMHz')).toBe(1375);
    // 40 dBm, less 1 dB of feed, into 35 dBi
    expect(rig.chain()).toMatchObject({
      frequencyMHz: 6000,
      ifMHz: 1375,
      inverted: true,
      eirpDbw: 44,
    });
  });

  it('ends the carrier when the converter fails', async () => {
    const rig = await onAir([MINIMAL, converted]);
    rig.signal('up', 'fault', 'synthesiser');
    await rig.until(() => !rig.rf.radiating, 2);
    await rig.advance(1);
    expect([rig.chain().inhibits, rig.activeAlarms()]).toEqual([
      ['converter-fault'],
      ['uplink.carrier-lost', 'up.fault'],
    ]);
  });
});

describe('power control', () => {
  const controlled = (keys = {}) => ({
    ...withChain({
      frequencyMHz: 6000,
      powerControl: { clearSkyAttenuationDb: 15, fadeRatio: 1, ...keys },
    }),
    targets: { bird: { beacon: { frequencyMHz: 4200, clearSkyDbm: -80 } } },
  });
  const STEP = { mode: 'step' };
  const outputDbm = (rig) => rig.signals('hpa-a').get('outputDbm');
  const rain = async (rig, depthDb) => {
    await rig.advance(6);
    rig.inject({ type: 'fade', depthDb, rampS: 30 });
    await rig.advance(40);
  };

  it.each([
    ['nothing', {}, 43],
    ['maxBoostDb', { maxBoostDb: 5 }, 40],
    ['back-off', { saturatedPowerDbm: 43, minBackOffDb: 4 }, 39],
    ['EIRP', { maxEirpDbw: 43 }, 38],
  ])('makes up for 8 dB of rain, limited by %s', async (limit, keys, wantedDbm) => {
    const rig = await onAir([MINIMAL, controlled(keys)], STEP);
    await rain(rig, 8);
    expect(outputDbm(rig)).toBeCloseTo(wantedDbm, 0);
    expect(rig.chain().powerControl.state).toBe(limit === 'nothing' ? 'active' : 'limited');
    if (limit !== 'nothing') expect(rig.metrics().peakOutputDbm).toBeLessThanOrEqual(wantedDbm);
  });

  it.each([
    ['a dead receiver', { type: 'cable', device: 'beacon', state: 'cut' }],
    ['a sudden loss of gain', { type: 'fade', depthDb: 9, rampS: 0 }],
    ['a lost beacon', { type: 'outage' }],
    ['mispointing', { type: 'runaway', axis: 'azimuth', rateDegS: 1, durationS: 1.6 }],
    ['a gust', { type: 'gust', hpbwPct: 40, durationS: 20 }],
  ])('does not take %s for rain', async (_, event) => {
    const rig = await onAir([MINIMAL, controlled()], STEP);
    rig.inject(event);
    await rig.advance(30);
    expect(rig.metrics().peakOutputDbm).toBeLessThanOrEqual(35.5);
  });

  it('leaves no boost on a carrier that is held through a shutdown', async () => {
    const held = withChain({ holdCarrierOnShutdown: true });
    const rig = await onAir([MINIMAL, controlled(), held], STEP);
    await rain(rig, 8);
    expect(outputDbm(rig)).toBeGreaterThan(42);
    rig.inject({ type: 'restart', downS: 100 });
    await rig.advance(10);
    expect([rig.rf.radiating, outputDbm(rig)]).toEqual([true, expect.closeTo(35, 0)]);
  });

  it('adds nothing in program track, where a low level may as well be mispointing', async () => {
    const plant = { antennas: { dish: { misalignment: { elOffsetDeg: 3 } } } };
    const rig = await onAir([MINIMAL, controlled()], { plant });
    await rig.advance(60);
    expect(rig.chain().powerControl).toMatchObject({ state: 'no-beacon', boostDb: 0 });
  });

  it('says so when the target has no clear-sky level', async () => {
    const rig = await onAir([MINIMAL, { ...controlled(), targets: {} }], STEP);
    await rain(rig, 8);
    expect(rig.chain().powerControl).toMatchObject({ state: 'no-reference', boostDb: 0 });
  });

  it('does not take probing for rain', async () => {
    const rig = await onAir([MINIMAL, controlled()], STEP);
    await rig.advance(120);
    expect(rig.metrics().probingS).toBeGreaterThan(0);
    expect(rig.metrics().peakOutputDbm).toBeLessThanOrEqual(35.5);
  });

  it('owns the attenuator, and remembers its commands', async () => {
    const rig = await onAir([MINIMAL, controlled()]);
    const set = await rig.command({
      type: 'set',
      device: 'hpa-a',
      point: 'attenuationDb',
      value: 1,
    });
    expect(set).toEqual(refusal('refused', expect.stringMatching(/power-control/)));
    const control = (keys) => rig.command({ type: 'power-control', chain: 'uplink', ...keys });
    expect((await control({ clearSkyAttenuationDb: 21 })).error.code).toBe('out-of-range');
    await control({ on: false, clearSkyAttenuationDb: 12 });
    await rig.restart();
    await rain(rig, 8);
    expect(rig.signals('hpa-a').get('attenuationDb')).toBe(12);
  });
});

describe('a beacon that steers the dish', () => {
  it('must be found before there is RF, and kept', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'step' });
    const end = rig.inject({ type: 'outage' });
    await rig.command({ type: 'stop', antenna: 'dish' });
    await rig.command({ type: 'track', antenna: 'dish', target: 'bird', mode: 'step' });
    await rig.transmit();
    await rig.advance(5);
    expect([rig.rf.radiatedS, rig.chain().inhibits.includes('acquiring')]).toEqual([0, true]);
    end();
    await rig.until(() => rig.rf.radiating);
    const again = rig.inject({ type: 'outage' });
    await rig.until(() => !rig.rf.radiating, 3);
    expect(rig.chain().inhibits).toEqual(['beacon-lost']);
    again();
    await rig.until(() => rig.rf.radiating, 30);
  });
});
