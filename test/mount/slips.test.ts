import { describe, expect, it } from 'vitest';
import { mountOn, SERVO } from './harness.js';

const DISH = {
  config: { azimuth: { speedDegS: 1 }, elevation: { speedDegS: 1 } },
  beamwidthDeg: 0.2,
  capabilities: SERVO,
};

/** The encoder's count shifts. The drive closes its loop on that count, as a real one does. */
function slip(rig, byDeg) {
  rig.report = (reading) => ({ ...reading, azDeg: reading.azDeg + byDeg });
  rig.obey = (setPoint) => ({ ...setPoint, azDeg: setPoint.azDeg - byDeg });
  const last = rig.sent.at(-1);
  if (last) rig.az.moveTo(last.azDeg - byDeg, last.azRateDegS);
}

async function tracking(setup, rateDegS = 0.004) {
  const rig = await mountOn(setup);
  const startMs = rig.clock.utcMs();
  rig.follow((utcMs) => ({ azDeg: 100 + (rateDegS * (utcMs - startMs)) / 1000, elDeg: 30 }));
  await rig.advance(10);
  return rig;
}

describe('a slipped encoder', () => {
  it.each([0.25, -0.6, 2, -30])('is counted once when it jumps %f° in tracking', async (deg) => {
    const rig = await tracking(DISH);
    slip(rig, deg);
    await rig.advance(60);
    expect(rig.status).toMatchObject({ slips: 1, slip: expect.stringMatching(/azimuth.*jumped/) });
  });

  it.each([3, 20])('is counted when it jumps %f° toward the set-point of a slew', async (deg) => {
    const rig = await mountOn(DISH);
    rig.mount.goTo({ azDeg: rig.status.axes.azDeg + 40, elDeg: 30 });
    await rig.advance(5);
    slip(rig, deg);
    await rig.advance(60);
    expect(rig.status.slips).toBe(1);
  });

  it('is counted though the drive ignores the stop and takes the jump out again', async () => {
    const rig = await tracking({ ...DISH, config: { azimuth: { speedDegS: 2 } } });
    rig.obeyStop = () => false;
    slip(rig, 9);
    await rig.advance(20);
    expect(rig.status.slips).toBe(1);
  });

  it.each([
    ['at rest', () => mountOn(DISH)],
    ['in tracking', () => tracking(DISH)],
  ])('is counted across a loss of contact %s', async (_, start) => {
    const rig = await start();
    rig.setOnline(false);
    rig.report = (reading) => ({ ...reading, elDeg: reading.elDeg + 1 });
    await rig.advance(30);
    rig.everyTick = () => undefined;
    rig.setOnline(true);
    await rig.advance(1);
    expect(rig.status).toMatchObject({ slips: 1, slip: expect.stringContaining('not be read') });
  });

  it.each([
    [30, 1],
    [0, 0],
  ])(
    'is suspected, also out of contact, until the reading settles %i° off',
    async (endDeg, slips) => {
      const rig = await mountOn(DISH);
      slip(rig, 30);
      await rig.advance(0.3);
      rig.setOnline(false);
      await rig.advance(1);
      expect(rig.status).toMatchObject({
        slips: 0,
        suspectJump: expect.stringContaining('jumped'),
      });
      slip(rig, endDeg);
      rig.setOnline(true);
      await rig.advance(12);
      expect(rig.status).toMatchObject({ slips, suspectJump: null });
    },
  );

  it('is counted though it jumps toward a set-point of a moment ago', async () => {
    const rig = await mountOn(DISH);
    for (const azDeg of [104, 100]) {
      rig.mount.goTo({ azDeg, elDeg: 30 });
      await rig.advance(azDeg === 104 ? 0.2 : 1);
    }
    slip(rig, 2);
    await rig.advance(5);
    expect(rig.status.slips).toBe(1);
  });

  it('is counted from the fifth reading after a start', async () => {
    let count = 0;
    const report = (reading) => ({ ...reading, azDeg: reading.azDeg + (++count >= 5 ? 1 : 0) });
    expect((await mountOn({ ...DISH, report })).status.slips).toBe(1);
  });

  it('is not seen in the first readings of a noisy sensor', async () => {
    for (let seed = 1; seed <= 200; seed++) {
      const { status } = await mountOn({ beamwidthDeg: 0.5, az: { sensorNoiseDeg: 0.3 }, seed });
      expect(status.slips).toBe(0);
    }
  });

  it.each([1, 30])('is not seen in one bad reading of %f°', async (deg) => {
    const rig = await tracking(DISH);
    let left = 1;
    rig.report = (reading) => ({ ...reading, azDeg: reading.azDeg + (left-- > 0 ? deg : 0) });
    await rig.advance(20);
    expect(rig.status.slips).toBe(0);
  });

  it('is not seen in a move that goes on out of contact, or in a turn by hand', async () => {
    const rig = await mountOn({ beamwidthDeg: 0.5 });
    rig.mount.goTo({ azDeg: 160, elDeg: 50 });
    await rig.advance(2);
    rig.setOnline(false);
    await rig.advance(30);
    rig.setOnline(true);
    await rig.advance(10);
    rig.obeyStop = () => false;
    rig.az.run(-6);
    await rig.advance(3);
    rig.az.stop();
    await rig.advance(3);
    expect(rig.status.slips).toBe(0);
  });

  it.each([
    ['a noisy sensor', { beamwidthDeg: 0.5, az: { sensorNoiseDeg: 0.3 } }],
    ['a coarse one', { beamwidthDeg: 1, capabilities: { resolutionDeg: 1, pollMs: 500 } }],
    ['a relay drive', { beamwidthDeg: 1, az: { deadBandDeg: 3, accelerationDegS2: 8 } }],
  ])('is not seen in %s', async (_, setup) => {
    const rig = await tracking(setup, 0.3);
    await rig.advance(200);
    rig.everyTick = () => undefined;
    rig.mount.goTo({ azDeg: 120, elDeg: 40 });
    await rig.advance(60);
    expect(rig.status).toMatchObject({ slips: 0, fault: null });
  });
});

it('finds no fault and no slip in an antenna that another controller steers', async () => {
  const rig = await mountOn({ beamwidthDeg: 0.2, capabilities: { watchOnly: true } });
  for (const azDeg of [100.5, 140, 139]) {
    rig.az.moveTo(azDeg);
    await rig.advance(10);
  }
  expect(rig.status).toMatchObject({ axes: { azDeg: 139 }, fault: null, slips: 0 });
  expect(rig.stops).toBe(0);
});

describe('the error of the feed', () => {
  it('is 0 with no feed rotator', async () => {
    const { mount, status } = await mountOn();
    mount.setPolarisation(20);
    expect(status.polarisationErrorDeg).toBe(0);
  });

  it('is unknown until the feed is read, and then its angle from the demand', async () => {
    const rig = await mountOn({
      config: { polarisation: {} },
      capabilities: { hasPolarisation: true },
    });
    expect(rig.status.polarisationErrorDeg).toBeNull();
    rig.device.values.polDeg = 5;
    rig.mount.setPolarisation(20);
    expect(rig.status.polarisationErrorDeg).toBe(15);
  });
});
