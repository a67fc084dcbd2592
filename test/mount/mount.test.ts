import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyOffset, separationDeg, wrap360 } from '../../src/core/angles.js';
import { axesOf, beamOf, POINTING_TERMS } from '../../src/mount/pointing-model.js';
import { mountOn, SERVO, UPRIGHT, YAESU } from './harness.js';

const azimuth = (keys) => ({ ...UPRIGHT, azimuth: { ...UPRIGHT.azimuth, ...keys } });
const rms = (values) => Math.sqrt(values.reduce((sum, v) => sum + v * v, 0) / values.length);

function turning(rig, fromDeg, rateDegS) {
  const startMs = rig.clock.utcMs();
  return (utcMs) => ({
    azDeg: wrap360(fromDeg + (rateDegS * (utcMs - startMs)) / 1000),
    elDeg: 30,
  });
}

async function sample(rig, seconds, read) {
  const values = [];
  for (let ms = 0; ms < 1000 * seconds; ms += 37) values.push(read(await rig.clock.advance(37)));
  return values;
}

describe('geometry', () => {
  it('sends 190° for a true 10° when zero is south, and reads back 10°', async () => {
    const rig = await mountOn({ config: azimuth({ maxDeg: 360, offsetDeg: 180 }) });
    rig.mount.goTo(rig.mount.axesForPoint({ azDeg: 10, elDeg: 20 }));
    await rig.until(() => rig.status.arrived && !rig.status.moving);
    expect(rig.sent).toEqual([{ azDeg: 190, elDeg: 20 }]);
    expect(rig.status.direction.azDeg).toBeCloseTo(10);
  });

  it('takes a typed angle literally, as a bearing, or not at all', async () => {
    const { mount } = await mountOn({ config: azimuth({ minDeg: -180, maxDeg: 200 }) });
    const azOf = (azDeg) => mount.axesForPoint({ azDeg, elDeg: 10 }).azDeg;
    expect([190, -170, 350].map(azOf)).toEqual([190, -170, -10]);
    expect(() => azOf(400)).toThrow('azimuth 400° is outside the limits, -180° to 200°');
    expect(() => azOf(NaN)).toThrow('outside the limits');
    expect(() => mount.axesForPoint({ azDeg: 0, elDeg: 90.1 })).toThrow('elevation 90.1°');
  });

  it('turns the dish over for a fixed direction only when it must', async () => {
    const { mount } = await mountOn({ config: { ...YAESU, azimuth: { minDeg: 0, maxDeg: 200 } } });
    expect(mount.axesFor({ azDeg: 190, elDeg: 30 })).toEqual({ azDeg: 190, elDeg: 30 });
    expect(mount.axesFor({ azDeg: 300, elDeg: 30 })).toEqual({ azDeg: 120, elDeg: 150 });
    expect(mount.axesFor({ azDeg: 100, elDeg: -3 })).toBeNull();
  });

  it.each([
    [
      { capabilities: { azRangeDeg: [0, 360] } },
      'azimuth.maxDeg: the test driver takes 0° to 360°',
    ],
    [{ config: { stow: { azDeg: 0, elDeg: 95 } } }, 'stow: elevation 95° is outside the limits'],
    [{ config: { polarisation: {} } }, 'polarisation: rotor has no polarisation axis'],
  ])('refuses a config that cannot work: %j', async (setup, message) => {
    await expect(mountOn(setup)).rejects.toThrow(message);
  });

  it('inverts the pointing model on both sides of the zenith', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const model = fc.record(
      Object.fromEntries(POINTING_TERMS.map((term) => [term, between(-1, 1)])),
    );
    const beam = fc.record({ azDeg: between(0, 360), elDeg: between(-5, 86) });
    const inverts = (m, b, flipped) => separationDeg(beamOf(m, axesOf(m, b, flipped)), b) < 1e-3;
    fc.assert(fc.property(model, beam, fc.boolean(), inverts), { seed: 1 });
  });
});

describe('following', () => {
  it('has no mean lag and never stops, at 2°/s over a link with 0.5 s of delay', async () => {
    const rig = await mountOn({ delayMs: 500, az: { accelerationDegS2: 6 } });
    const path = turning(rig, 100, 2);
    rig.follow(path);
    await rig.advance(25);
    const starts = rig.az.motorStarts();
    const lagsDeg = await sample(rig, 30, () => path(rig.clock.utcMs()).azDeg - rig.az.trueDeg());
    expect(Math.abs(lagsDeg.reduce((sum, deg) => sum + deg) / lagsDeg.length)).toBeLessThan(0.03);
    expect(rig.az.motorStarts()).toBe(starts);
    expect(rig.status).toMatchObject({ arrived: true, moving: true, fault: null });
  });

  it('starts a relay drive once for each 2° of dead band, never backward, and not at rest', async () => {
    const relay = { deadBandDeg: 1.9, sensorNoiseDeg: 0.3 };
    const rig = await mountOn({
      config: azimuth({ deadBandDeg: 2 }),
      beamwidthDeg: 30,
      az: relay,
      el: relay,
    });
    rig.follow(turning(rig, 100, 0.2));
    await rig.advance(300);
    expect(rig.az.motorStarts()).toBeGreaterThanOrEqual(28);
    expect(rig.az.motorStarts()).toBeLessThanOrEqual(31);
    expect(rig.az.travelDeg()).toBeCloseTo(rig.az.trueDeg() - 100);
    rig.follow(turning(rig, 160, 0));
    await rig.advance(10);
    const starts = rig.az.motorStarts();
    const states = await sample(rig, 300, () => rig.status.arrived);
    expect([rig.az.motorStarts(), rig.el.motorStarts()]).toEqual([starts, 0]);
    expect(new Set(states)).toEqual(new Set([true]));
    expect(rig.status.fault).toBeNull();
  });

  it.each([
    ['a 0.2° beam on a rate drive', { beamwidthDeg: 0.2, capabilities: SERVO }, 0.01],
    ['a 4° beam on a 0.1° rotator', { beamwidthDeg: 4 }, 0.025],
  ])('holds a precise circle with %s', async (_, setup, share) => {
    const rig = await mountOn(setup);
    const radiusDeg = 0.15 * setup.beamwidthDeg;
    const path = (ms) =>
      applyOffset(
        { azDeg: 100, elDeg: 30 },
        { crossElDeg: radiusDeg * Math.sin(ms / 1600), elDeg: radiusDeg * Math.cos(ms / 1600) },
      );
    rig.follow(path, { precise: true });
    await rig.advance(10);
    const errorsDeg = await sample(rig, 20, () =>
      separationDeg(rig.beam(), path(rig.clock.utcMs())),
    );
    expect(rms(errorsDeg)).toBeLessThan(share * setup.beamwidthDeg);
  });

  it('does not enlarge a probe that the axis is too sluggish to follow', async () => {
    const rig = await mountOn({ el: { speedDegS: 2, accelerationDegS2: 1 } });
    rig.follow((ms) => ({ azDeg: 100, elDeg: 30 + 0.3 * Math.sin(ms / 450) }), { precise: true });
    await rig.advance(120);
    expect(Math.max(...rig.sent.map(({ elDeg }) => Math.abs(elDeg - 30)))).toBeLessThan(0.45);
  });

  it('lets a rate drive run on, and brakes it before a limit', async () => {
    const rig = await mountOn({ config: azimuth({ maxDeg: 200 }), capabilities: SERVO });
    rig.follow(turning(rig, 100, 1));
    await rig.advance(90);
    expect(rig.sent.length).toBeLessThan(30);
    const reached = await sample(rig, 20, () => rig.az.trueDeg());
    expect(Math.max(...reached)).toBeLessThan(200.005);
    expect(Math.max(...rig.sent.map((s) => s.azDeg + 2 * s.azRateDegS))).toBeLessThanOrEqual(200);
    expect(rig.status.limit).toContain('azimuth.maxDeg');
  });

  it('stops a rate drive whose demand is no longer renewed', async () => {
    const rig = await mountOn({ capabilities: SERVO });
    rig.mount.follow(
      { azDeg: 100, elDeg: 30, soon: { azDeg: 100.05, elDeg: 30 }, precise: false },
      null,
    );
    await rig.advance(10);
    expect(rig.az.trueDeg()).toBeCloseTo(101, 1);
  });

  it('does not unwind for a probe across the end of the travel', async () => {
    const rig = await mountOn({ config: azimuth({ maxDeg: 360 }), az: { startDeg: 0.2 } });
    rig.follow((ms) => ({ azDeg: wrap360(0.2 + Math.sin(ms / 2000)), elDeg: 30 }), {
      precise: true,
    });
    await rig.advance(30);
    expect(Math.max(...rig.sent.map(({ azDeg }) => azDeg))).toBeLessThan(2);
  });

  it.each([
    ['the other wrap has room', 450, 1],
    ['its centre is across too', 360, -1.7],
  ])('unwinds once for a probe across the end when %s', async (_, maxDeg, centreDeg) => {
    const rig = await mountOn({ config: azimuth({ maxDeg }), az: { startDeg: 5 } });
    rig.follow((ms) => ({ azDeg: wrap360(centreDeg + 2 * Math.sin(ms / 500)), elDeg: 8 }), {
      precise: true,
    });
    await rig.advance(200);
    expect(Math.abs(rig.az.trueDeg() - 360 - centreDeg)).toBeLessThan(2.5);
    expect(rig.sent.slice(-1200).filter(({ azDeg }) => azDeg < 350)).toEqual([]);
  });

  it('says where the beam was between two readings', async () => {
    const rig = await mountOn({ capabilities: SERVO });
    const path = turning(rig, 100, 1);
    rig.follow(path);
    await rig.advance(20);
    for (const agoMs of [0, 55, 3333]) {
      const { azDeg } = rig.mount.directionAt(rig.clock.monotonicMs() - agoMs);
      expect(azDeg).toBeCloseTo(path(rig.clock.utcMs() - agoMs).azDeg, 1.5);
    }
  });
});

describe('kinds of mount', () => {
  it('follows in azimuth alone, with no limit for the elevation it lacks', async () => {
    const rig = await mountOn({ capabilities: { hasElevation: false } });
    rig.follow(turning(rig, 120, 0.5));
    await rig.advance(40);
    expect(rig.status).toMatchObject({
      arrived: true,
      limit: null,
      fault: null,
      axes: { elDeg: 0 },
    });
    expect(rig.az.trueDeg()).toBeCloseTo(140, 0);
  });

  it('reckons its position when the rotator reports none', async () => {
    const config = { ...UPRIGHT, stow: { azDeg: 100, elDeg: 30 } };
    const rig = await mountOn({ config, capabilities: { hasFeedback: false } });
    rig.mount.goTo({ azDeg: 162, elDeg: 30 });
    expect(await rig.until(() => rig.status.arrived)).toBeCloseTo(10, 0);
    await rig.advance(30);
    expect(rig.status).toMatchObject({ fault: null, moving: false, axes: { azDeg: 162 } });
  });

  it.each([
    [340, 420],
    [400, 100],
    [400, 20],
    [365, 440],
    [40, 400],
  ])('finds the wrap from readings modulo 360, going from %d° to %d°', async (startDeg, azDeg) => {
    const rig = await mountOn({
      capabilities: { reportsAzModulo360: true, resolutionDeg: 1 },
      az: { startDeg },
    });
    rig.mount.goTo({ azDeg, elDeg: 30 });
    await rig.advance(90);
    expect(rig.status).toMatchObject({ fault: null, arrived: true, axes: { azDeg } });
  });

  it('turns the feed to the skew, half a turn on where the travel needs it', async () => {
    const config = { ...UPRIGHT, polarisation: { minDeg: -90, maxDeg: 90, offsetDeg: 10 } };
    const rig = await mountOn({ config, capabilities: { hasPolarisation: true } });
    rig.mount.goTo({ azDeg: 100, elDeg: 30 });
    for (const skewDeg of [30, 30.2, 130, NaN]) {
      rig.mount.setPolarisation(skewDeg);
      await rig.advance(1);
    }
    expect(rig.sent.map(({ polDeg }) => polDeg)).toEqual([20, -60]);
  });
});
