import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, refusal, uplinkRig, withChain } from './uplink.js';

// The emulated amplifier gives 50 dBm less its attenuation, which is 55 dBW less that.
const limited = (maxEirpDbw) => withChain({ limits: { maxEirpDbw } });
const KU = { fromMHz: 14_000, toMHz: 14_500 };
const CONVERTER = {
  devices: { up: { driver: 'comtech-converter' } },
  ...withChain({ converter: 'up', limits: KU }),
};
const AT_14250 = { plant: { devices: { up: { signals: { frequencyMHz: 14_250 } } } } };

const eirpDbw = (rig) => (rig.rf.outputDbm ?? -Infinity) + 5;
const peakDbw = (rig) => rig.metrics().peakOutputDbm + 5;
const setCarrier = (rig, keys) => rig.command({ type: 'set-carrier', chain: 'uplink', ...keys });
const attenuate = (rig, value, device = 'hpa-a') =>
  rig.command({ type: 'set', device, point: 'attenuationDb', value });
const raiseDrive = (rig) => {
  for (const device of ['hpa-a', 'hpa-b']) rig.signal(device, 'driveDbm', -6);
  return rig.advance(4);
};
const silence = (rig) => {
  rig.inject({ type: 'cable', device: 'hpa-a', state: 'cut', durationS: 6 });
  return rig.advance(15);
};
const saying = (pattern) => expect.stringMatching(pattern);

describe('the limit of EIRP', () => {
  it('starts high, learns the gain and stops at the limit, whatever was set before', async () => {
    const rig = await uplinkRig([MINIMAL, limited(48)]);
    expect(await attenuate(rig, 0)).toMatchObject({ ok: true });
    await rig.transmit();
    await rig.until(() => rig.rf.radiating, 10);
    expect(eirpDbw(rig)).toBe(35);
    await rig.advance(10);
    expect([eirpDbw(rig), peakDbw(rig), rig.chain().level.state]).toEqual([48, 48, 'limited']);
    expect(rig.activeAlarms()).toEqual(['uplink.level-held']);
  });

  it('refuses each command that would pass it, on the air and off', async () => {
    const rig = await onAir([MINIMAL, limited(48)]);
    const over = refusal('out-of-range', saying(/48 dBW \(chains.uplink.limits.maxEirpDbw\)/));
    expect(await attenuate(rig, 6.75)).toMatchObject(over);
    expect(await setCarrier(rig, { attenuationDb: 2 })).toMatchObject(over);
    expect(await setCarrier(rig, { eirpDbw: 48.1 })).toMatchObject(over);
    expect(await attenuate(rig, 7)).toMatchObject({ ok: true });
    await rig.transmit(false);
    expect(await attenuate(rig, 0)).toMatchObject(over);
    expect(peakDbw(rig)).toBe(48);
  });

  it("takes the target's where that is tighter, on a dish that was stopped there too", async () => {
    const target = { targets: { bird: { limits: { maxEirpDbw: 42 } } } };
    const rig = await uplinkRig([MINIMAL, limited(48), target]);
    await rig.advance(5);
    await rig.command({ type: 'stop', antenna: 'dish' });
    await rig.advance(2);
    await rig.transmit();
    await rig.advance(8);
    expect([eirpDbw(rig), peakDbw(rig), rig.chain().limits.maxEirpDbw]).toEqual([42, 42, 42]);
    expect((await attenuate(rig, 10)).error.message).toMatch(/targets.bird.limits/);
  });

  it.each([
    ['attenuationDb', 0],
    ['driveDbm', -2],
  ])('turns the carrier down when %s is changed by hand', async (name, value) => {
    const rig = await onAir([MINIMAL, limited(48)]);
    await rig.advance(4);
    rig.signal('hpa-a', name, value);
    expect(eirpDbw(rig)).toBeGreaterThan(50);
    await rig.until(() => eirpDbw(rig) <= 48, 2);
    await rig.advance(8);
    expect(eirpDbw(rig)).toBe(48);
  });

  it('mutes a carrier that all the attenuation does not bring under it, until a reset', async () => {
    const rig = await onAir([MINIMAL, limited(48)]);
    await rig.advance(4);
    rig.signal('hpa-a', 'saturatedDbm', 70);
    rig.signal('hpa-a', 'driveDbm', 10);
    await rig.until(() => !rig.rf.radiating, 3);
    expect(rig.chain().lostCarrier.cause).toMatch(/eirp-limit/);
    rig.signal('hpa-a', 'driveDbm', -10);
    expect((await rig.transmit()).error.message).toMatch(/eirp-limit/);
    await rig.reset();
    expect(await rig.transmit()).toMatchObject({ ok: true });
  });

  it('holds through a changeover to a spare with more gain', async () => {
    const plant = { devices: { 'hpa-b': { signals: { gainDb: 65 } } } };
    const rig = await onAir([limited(46)], { plant });
    await rig.advance(4);
    rig.signal('hpa-a', 'fault', 'fan');
    await rig.advance(8);
    expect([rig.chain().amplifier, eirpDbw(rig), peakDbw(rig)]).toEqual(['hpa-b', 46, 46]);
  });

  it.each([
    ['at its level', () => {}, 45, 45],
    ['within the limit if the drive has risen', (rig) => raiseDrive(rig), 46, 46],
    ['low if it has been silent', (rig) => silence(rig), 40, 45],
  ])('returns to a unit that it has measured %s', async (_, meanwhile, firstDbw, lastDbw) => {
    const rig = await onAir([limited(46)]);
    const changeOver = (to) => rig.command({ type: 'change-over', chain: 'uplink', to });
    await rig.advance(3);
    await changeOver('standby');
    await rig.advance(5);
    await meanwhile(rig);
    const levels = [];
    const main = rig.signals('hpa-a');
    main.onChange(() => main.get('radiating') && levels.push(main.get('outputDbm') + 5));
    await changeOver('main');
    await rig.advance(5);
    const sent = levels.filter((level) => level > 20);
    expect([sent[0], Math.max(...sent), eirpDbw(rig)]).toEqual([firstDbw, lastDbw, lastDbw]);
  });

  it('holds power control back', async () => {
    const powerControl = { clearSkyAttenuationDb: 12, fadeRatio: 1 };
    const beacon = { frequencyMHz: 4200, clearSkyDbm: -80 };
    const layer = { ...withChain({ powerControl }), targets: { bird: { beacon } } };
    const rig = await onAir([MINIMAL, limited(45), layer], { mode: 'step' });
    rig.inject({ type: 'fade', depthDb: 8, durationS: 120 });
    await rig.until(() => rig.chain().powerControl.state === 'limited', 90);
    await rig.advance(5);
    expect(eirpDbw(rig)).toBeGreaterThanOrEqual(44.75);
    expect(peakDbw(rig)).toBeLessThanOrEqual(45);
    const command = { type: 'power-control', chain: 'uplink', clearSkyAttenuationDb: 5 };
    expect(await rig.command(command)).toMatchObject(refusal('out-of-range', saying(/45 dBW/)));
  });

  it('leaves a held carrier as it is through a restart', async () => {
    const rig = await onAir([MINIMAL, limited(48), withChain({ holdCarrierOnShutdown: true })]);
    await rig.advance(4);
    const levels = new Set();
    rig.signals('hpa-a').onChange(() => levels.add(eirpDbw(rig)));
    await rig.restart(2);
    await rig.advance(6);
    expect([[...levels], eirpDbw(rig), rig.chain().requested]).toEqual([[], 45, true]);
  });

  it('starts at once at its level, and refuses before any carrier, where the gain is given', async () => {
    const rig = await uplinkRig([MINIMAL, limited(48), withChain({ gainDb: 60, driveDbm: -10 })]);
    await rig.advance(1);
    expect(await attenuate(rig, 3)).toMatchObject(refusal('out-of-range', saying(/52 dBW/)));
    await rig.transmit();
    await rig.until(() => rig.rf.radiating, 10);
    expect(eirpDbw(rig)).toBe(45);
  });

  it('stays at high attenuation, with an alarm, while the meter shows nothing', async () => {
    const plant = { devices: { 'hpa-a': { signals: { driveDbm: -60 } } } };
    const rig = await onAir([MINIMAL, limited(42)], { plant });
    await rig.advance(8);
    expect([rig.chain().level.state, rig.activeAlarms()]).toEqual([
      'learning',
      ['uplink.level-held'],
    ]);
    rig.signal('hpa-a', 'driveDbm', -10);
    await rig.advance(5);
    expect([eirpDbw(rig), peakDbw(rig)]).toEqual([42, 42]);
  });
});

describe('a carrier that is set by EIRP', () => {
  it('ramps to it, and again after a restart', async () => {
    const rig = await uplinkRig([MINIMAL, withChain({ rampDbS: 1 })]);
    await setCarrier(rig, { eirpDbw: 47.5 });
    await rig.restart();
    await rig.advance(5);
    await rig.transmit();
    await rig.until(() => rig.rf.radiating, 10);
    const levels = [eirpDbw(rig)];
    rig.signals('hpa-a').onChange((name) => name === 'outputDbm' && levels.push(eirpDbw(rig)));
    const tookS = await rig.until(() => rig.chain().level.state === 'settled', 30);
    const steps = levels.slice(1).map((level, at) => level - levels[at]);
    expect([levels[0], levels.at(-1)]).toEqual([35, 47.5]);
    expect(steps.every((step) => step > 0 && step <= 0.75)).toBe(true);
    expect(tookS).toBeGreaterThan(12);
  });

  it.each([false, true])('ramps back after a surge of gain (changeover: %s)', async (change) => {
    const rig = await onAir([limited(48)]);
    await setCarrier(rig, { eirpDbw: 46 });
    await rig.until(() => eirpDbw(rig) === 46 && rig.chain().level.state === 'settled', 20);
    rig.signal('hpa-a', 'gainDb', 65);
    await rig.advance(4);
    expect([eirpDbw(rig), rig.chain().level.state]).toEqual([48, 'limited']);
    if (change) rig.signal('hpa-a', 'fault', 'fan');
    else rig.signal('hpa-a', 'gainDb', 60);
    await rig.advance(10);
    expect([eirpDbw(rig), rig.chain().level.state]).toEqual([46, 'settled']);
    expect(rig.activeAlarms()).not.toContain('uplink.level-held');
  });

  it('ramps back no further than it was, and says so while it is off its level', async () => {
    const rig = await onAir([MINIMAL, limited(48)]);
    await setCarrier(rig, { eirpDbw: 46 });
    await rig.until(() => eirpDbw(rig) === 46 && rig.chain().level.state === 'settled', 20);
    rig.signal('hpa-a', 'driveDbm', -5);
    await rig.advance(4);
    rig.signal('hpa-a', 'driveDbm', -14);
    await rig.advance(12);
    expect([eirpDbw(rig), rig.chain().level.state]).toEqual([42, 'limited']);
    expect(rig.activeAlarms()).toEqual(['uplink.level-held']);
    rig.signal('hpa-a', 'driveDbm', -10);
    await rig.advance(2);
    expect([eirpDbw(rig), rig.chain().level.state]).toEqual([46, 'settled']);
  });

  it('does not chase a drive that dips, and refuses what the attenuator cannot reach', async () => {
    const rig = await onAir([MINIMAL]);
    await setCarrier(rig, { eirpDbw: 42 });
    await rig.advance(6);
    rig.signal('hpa-a', 'driveDbm', -16);
    await rig.advance(10);
    rig.signal('hpa-a', 'driveDbm', -10);
    expect(eirpDbw(rig)).toBe(42);
    await rig.advance(2);
    expect((await setCarrier(rig, { eirpDbw: 60 })).error.message).toMatch(/35.0 to 55.0 dBW/);
  });
});

describe('the limit of the band', () => {
  it('refuses a frequency outside it, and with that the rest of the command', async () => {
    const rig = await uplinkRig([MINIMAL, CONVERTER], AT_14250);
    const below = refusal('out-of-range', saying(/1425 MHz is below the limit of 14000 MHz/));
    const tune = { type: 'tune-uplink', chain: 'uplink', frequencyMHz: 1425 };
    expect(await rig.command(tune)).toMatchObject(below);
    expect(await setCarrier(rig, { frequencyMHz: 1425, attenuationDb: 3 })).toMatchObject(below);
    expect(rig.signals('hpa-a').get('attenuationDb')).toBe(10);
    expect(await setCarrier(rig, { frequencyMHz: 14_500 })).toMatchObject({ ok: true });
    expect(rig.chain().frequencyMHz).toBe(14_500);
  });

  it('is queried if it looks like GHz, as is a relaxation for a unit that is not there', async () => {
    const keys = {
      limits: { fromMHz: 14, toMHz: 14.5 },
      interlocks: { 'modem-fault': { graceS: 5 } },
    };
    const { warnings } = (await uplinkRig([MINIMAL, CONVERTER, withChain(keys)])).station;
    expect(warnings).toContainEqual(saying(/meant in GHz/));
    expect(warnings).toContainEqual(saying(/relaxes modem-fault, but has no modem/));
  });

  it('reads unknown while the converter is silent, and leaves the carrier its grace', async () => {
    const grace = withChain({ interlocks: { 'converter-fault': { graceS: 30 } } });
    const rig = await onAir([MINIMAL, CONVERTER, grace], AT_14250);
    const band = () => rig.chain().interlocks['band-limit'];
    expect(band()).toBe('clear');
    rig.inject({ type: 'cable', device: 'up', state: 'cut', durationS: 10 });
    await rig.advance(8);
    expect([rig.chain().frequencyMHz, band(), rig.rf.radiating]).toEqual([null, 'unknown', true]);
    await rig.until(() => band() === 'clear', 15);
    expect(rig.rf.radiating).toBe(true);
  });

  it('is not fitted, with a warning, where nothing tells the frequency', async () => {
    const rig = await onAir([MINIMAL, withChain({ limits: KU })]);
    expect(rig.chain().interlocks['band-limit']).toBe('not-fitted');
    expect(rig.station.warnings).toContainEqual(saying(/cannot be held to its band/));
  });

  it('mutes a carrier that is tuned out of it by hand, and does not start one there', async () => {
    const rig = await onAir([MINIMAL, CONVERTER], AT_14250);
    rig.signal('up', 'frequencyMHz', 13_900);
    await rig.until(() => !rig.rf.radiating, 1);
    await rig.restart();
    expect((await rig.transmit()).error.message).toMatch(/band-limit/);
  });
});
