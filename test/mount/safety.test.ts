import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BoresightError } from '../../src/core/errors.js';
import { mountOn, SERVO, UPRIGHT, YAESU } from './harness.js';

const FAR = { azDeg: 300, elDeg: 30 };

describe('stall', () => {
  it.each([
    ['a fine rotator', {}],
    ['a coarse and noisy one', { capabilities: { resolutionDeg: 1 }, az: { sensorNoiseDeg: 0.3 } }],
    ['a servo', { capabilities: SERVO }],
  ])('stops a jammed axis of %s and latches until reset', async (_, setup) => {
    const rig = await mountOn(setup);
    rig.mount.goTo(FAR);
    await rig.advance(3);
    rig.az.setJammed(true);
    expect(await rig.until(() => rig.status.fault)).toBeLessThan(setup.az ? 18 : 9);
    expect(rig.status.fault).toMatchObject({
      kind: 'stall',
      message: expect.stringContaining('azimuth'),
    });
    expect(rig.stops).toBe(1);
    rig.az.setJammed(false);
    const sent = rig.sent.length;
    rig.mount.goTo(FAR);
    await rig.advance(5);
    expect(rig.sent).toHaveLength(sent);
    await rig.mount.reset();
    rig.mount.goTo(FAR);
    await rig.until(() => rig.status.arrived);
  });

  it('finds a jam under a search that swings to both sides', async () => {
    const rig = await mountOn();
    rig.el.setJammed(true);
    rig.follow((ms) => ({ azDeg: 100, elDeg: 30 + 8 * Math.sin(ms / 3000) }), { precise: true });
    await rig.until(() => rig.status.fault?.kind === 'stall', 30);
  });

  it('finds a jam under steps larger than those that the axis used to follow', async () => {
    let stepDeg = 0.4;
    const probeDeg = (ms) => stepDeg * [0, 1, -1, 0][Math.floor(ms / 1500) % 4];
    const rig = await mountOn();
    rig.follow(() => ({ azDeg: 100 + probeDeg(rig.clock.monotonicMs()), elDeg: 30 }), {
      precise: true,
    });
    await rig.advance(60);
    const probing = rig.everyTick;
    for (const azDeg of [100, 110]) {
      rig.everyTick = () => rig.mount.goTo({ azDeg, elDeg: 30 });
      await rig.advance(30);
    }
    rig.everyTick = probing;
    await rig.advance(10);
    expect(rig.status.fault).toBeNull();
    rig.az.setJammed(true);
    stepDeg = 0.5;
    await rig.until(() => rig.status.fault?.kind === 'stall', 15);
  });

  it('finds a jam on the way to a set-point in the overlap', async () => {
    const rig = await mountOn();
    rig.az.setJammed(true);
    rig.mount.goTo({ azDeg: 400, elDeg: 30 });
    await rig.until(() => rig.status.fault?.kind === 'stall', 17);
  });
});

describe('runaway', () => {
  it.each([
    ['with no order', null, 5],
    ['the wrong way', FAR, -5],
    ['past its set-point', { azDeg: 105, elDeg: 30 }, 5],
  ])('stops an axis that runs %s', async (_, order, rateDegS) => {
    const rig = await mountOn();
    if (order) rig.mount.goTo(order);
    rig.az.setRunaway(rateDegS);
    expect(await rig.until(() => rig.status.fault)).toBeLessThan(3);
    expect(rig.status.fault.kind).toBe('runaway');
    await rig.advance(1);
    expect(rig.az.motorRateDegS()).toBe(0);
  });

  it('latches when a stop is ignored, and goes on sending stops', async () => {
    const rig = await mountOn();
    rig.mount.goTo(FAR);
    await rig.advance(2);
    rig.obeyStop = () => false;
    await rig.mount.stop();
    expect(await rig.until(() => rig.status.fault)).toBeLessThan(6);
    await rig.advance(6);
    expect(rig.stops).toBeGreaterThan(4);
  });

  it('stops, with no fault, a move that it finds under way on contact', async () => {
    const rig = await mountOn();
    rig.setOnline(false);
    rig.az.moveTo(400);
    await rig.advance(5);
    rig.setOnline(true);
    await rig.advance(10);
    expect(rig.az.motorRateDegS()).toBe(0);
    expect(rig.status.fault).toBeNull();
  });

  it("latches a drive's own fault", async () => {
    const rig = await mountOn();
    rig.report = (reading) => ({ ...reading, driveFault: 'overcurrent' });
    await rig.advance(1);
    expect(rig.status.fault).toEqual({ kind: 'drive', message: 'overcurrent' });
  });
});

describe('feedback', () => {
  it.each([
    ['a jump', (r) => ({ ...r, azDeg: r.azDeg + 90 }), 'jumped'],
    ['a value far outside the travel', (r) => ({ ...r, elDeg: 700 }), 'far outside'],
    ['no value', () => ({ azDeg: null, elDeg: null }), 'no position'],
    ['silence', () => null, 'no longer'],
  ])('stops for %s, and goes on when it is good again', async (_, spoil, words) => {
    const rig = await mountOn();
    rig.mount.goTo(FAR);
    await rig.advance(2);
    rig.report = spoil;
    expect(await rig.until(() => rig.status.axes === null)).toBeLessThan(2);
    await rig.advance(4);
    expect(rig.status).toMatchObject({
      direction: null,
      feedbackProblem: expect.stringContaining(words),
    });
    expect(rig.az.motorRateDegS()).toBe(0);
    rig.report = (reading) => reading;
    await rig.until(() => rig.status.arrived);
    expect(rig.status).toMatchObject({ fault: null, feedbackProblem: null });
  });

  it.each([40, 150, 10_000])(
    'believes an axis that races to its set-point at %d°/s',
    async (speedDegS) => {
      const rig = await mountOn({
        az: { speedDegS },
        el: { speedDegS },
        capabilities: { pollMs: 200 },
      });
      rig.mount.goTo({ azDeg: 400, elDeg: 85 });
      expect(await rig.until(() => rig.status.arrived)).toBeLessThan(300 / speedDegS + 1.5);
      expect([rig.stops, rig.status.fault]).toEqual([0, null]);
    },
  );

  it.each([
    [8, 1],
    [20, 4],
    [120, 11],
  ])('believes a push of %d° within %d s, with no fault', async (byDeg, withinS) => {
    const rig = await mountOn();
    rig.report = (reading) => ({ ...reading, azDeg: reading.azDeg + byDeg });
    await rig.until(() => rig.status.axes?.azDeg === 100 + byDeg, withinS);
    await rig.advance(20);
    expect(rig.status.fault).toBeNull();
  });

  it('lets a lone first reading give way to two that agree', async () => {
    let first = true;
    const report = (reading) => (first ? ((first = false), { azDeg: 0, elDeg: 0 }) : reading);
    const { status } = await mountOn({ report });
    expect(status).toMatchObject({ axes: { azDeg: 100 }, fault: null });
  });

  it('passes over one wild reading', async () => {
    const rig = await mountOn();
    const seen = new Set();
    rig.mount.onReading(() => seen.add(rig.status.axes?.azDeg));
    rig.report = () => ((rig.report = (reading) => reading), { azDeg: 0, elDeg: 0 });
    await rig.advance(2);
    expect([[...seen], rig.stops]).toEqual([[100], 0]);
  });

  it('replays no move after a reconnection, and repeats the stop', async () => {
    const rig = await mountOn();
    rig.mount.goTo(FAR);
    await rig.advance(2);
    rig.setOnline(false);
    await rig.advance(3);
    rig.setOnline(true);
    await rig.advance(10);
    expect(rig.sent).toHaveLength(1);
    expect(rig.az.trueDeg()).toBeLessThan(140);
    expect(rig.status).toMatchObject({ hasDemand: false, fault: null });
  });

  it('sends a stop again until it is delivered', async () => {
    const rig = await mountOn();
    rig.obeyStop = () => {
      if (rig.stops < 3) throw new BoresightError('timeout', 'no answer');
      return true;
    };
    await rig.mount.stop();
    await rig.advance(10);
    expect(rig.stops).toBe(3);
  });
});

describe("the controller's own limits", () => {
  const refuse = () => {
    throw new BoresightError('rejected', 'out of range');
  };
  it.each([
    ['refuses', (s) => (s.elDeg > 90 ? refuse() : s), 'refuses azimuth 200°, elevation 120°'],
    ['clamps', (s) => ({ ...s, elDeg: Math.min(s.elDeg, 90) }), 'elevation limit of 90°'],
    ['ignores', (s) => (s.elDeg > 90 ? null : s), 'elevation limit of 90°'],
  ])('names the limit when it %s what the config allows', async (_, obey, words) => {
    const rig = await mountOn({ config: YAESU });
    rig.obey = obey;
    rig.mount.goTo({ azDeg: 200, elDeg: 120 });
    await rig.advance(60);
    expect(rig.status).toMatchObject({
      arrived: false,
      fault: null,
      limit: expect.stringContaining(words),
    });
    rig.mount.goTo({ azDeg: 200, elDeg: 60 });
    await rig.until(() => rig.status.arrived);
    expect(rig.status.limit).toBeNull();
  });
});

it('takes a rest just short of one set-point for neither a limit nor an arrival at the next', async () => {
  const rig = await mountOn({ delayMs: 400, az: { backlashDeg: 0.6 } });
  for (const azDeg of [105, 106.5, 120]) {
    rig.mount.goTo({ azDeg, elDeg: 30 });
    await rig.until(() => rig.status.arrived || rig.status.limit);
    expect(rig.status.limit).toBeNull();
    expect(rig.az.trueDeg()).toBeCloseTo(azDeg - 0.3);
    await rig.advance(30);
  }
});

it('names an axis that stops short by more than the beam can bear', async () => {
  const rig = await mountOn({ az: { deadBandDeg: 3 } });
  rig.mount.goTo({ azDeg: 102.8, elDeg: 30 });
  await rig.advance(20);
  expect(rig.status).toMatchObject({
    fault: null,
    limit: expect.stringContaining('azimuth.deadBandDeg'),
  });
});

describe('set-points', () => {
  it('only lead back in from outside the limits', async () => {
    const config = { ...UPRIGHT, elevation: { minDeg: 25, maxDeg: 90 } };
    const rig = await mountOn({ config, el: { startDeg: 10 }, capabilities: SERVO });
    expect([rig.sent, rig.status.axes.elDeg]).toEqual([[], 10]);
    rig.mount.jog(0, -1);
    await rig.advance(20);
    expect(rig.sent.filter((s) => s.elDeg < 25 || s.elRateDegS < 0)).toEqual([]);
    expect(rig.status.fault).toBeNull();
  });

  it('are never NaN, and none go out under an inhibit', async () => {
    const rig = await mountOn();
    rig.mount.goTo({ azDeg: NaN, elDeg: 30 });
    rig.mount.jog(Infinity, 0);
    rig.mount.follow({ ...FAR, soon: { ...FAR, azDeg: NaN }, precise: true }, null);
    await rig.advance(1);
    rig.mount.inhibit('locked out');
    rig.mount.goTo(FAR);
    await rig.advance(1);
    rig.mount.inhibit(null);
    await rig.advance(1);
    expect(rig.sent).toEqual([]);
  });
});

it('raises no fault on a healthy mount, however slow, coarse, noisy or late', async () => {
  const oneOf = (...values) => fc.constantFrom(...values);
  const order = fc.record({
    kind: oneOf('point', 'follow', 'nudge', 'probe', 'jog', 'stop'),
    azDeg: fc.integer({ min: 0, max: 450 }),
    elDeg: fc.integer({ min: 0, max: 90 }),
    rateDegS: oneOf(-4, -0.5, 0, 0.01, 0.3, 2),
    forS: oneOf(0.3, 2, 7, 40),
  });
  const mounts = fc.record({
    speedShare: oneOf(0.2, 0.5, 1, 1.5, 3),
    rampS: oneOf(0.05, 0.5, 1.5),
    resolutionDeg: oneOf(0.1, 1),
    sensorNoiseDeg: oneOf(0, 0.05, 0.3),
    deadBandDeg: oneOf(undefined, 1, 3),
    pollMs: oneOf(100, 500, 1000),
    delayMs: oneOf(10, 500),
    deafS: oneOf(0, 5),
    beamwidthDeg: oneOf(4, 30),
    orders: fc.array(order, { minLength: 6, maxLength: 8 }),
  });
  const staysHealthy = async ({
    speedShare,
    rampS,
    resolutionDeg,
    pollMs,
    orders,
    deafS,
    ...rest
  }) => {
    const { sensorNoiseDeg, deadBandDeg, delayMs, beamwidthDeg } = rest;
    const axis = (speedDegS) => ({
      speedDegS,
      accelerationDegS2: speedDegS / rampS,
      sensorNoiseDeg,
      deadBandDeg,
    });
    const rig = await mountOn({
      ...{ delayMs, beamwidthDeg, az: axis(6.2 * speedShare), el: axis(2.7 * speedShare) },
      capabilities: { resolutionDeg, pollMs, commandMs: pollMs },
    });
    const { mount, clock, status } = rig;
    const wakesAtMs = clock.monotonicMs() + 1000 * deafS;
    rig.obey = (setPoint) => (clock.monotonicMs() < wakesAtMs ? null : setPoint);
    for (const { kind, azDeg, elDeg, rateDegS, forS } of orders) {
      const [startMs, from] = [clock.utcMs(), status.axes];
      rig.everyTick = () => undefined;
      if (kind === 'point') mount.goTo({ azDeg, elDeg });
      if (kind === 'nudge')
        mount.goTo({ azDeg: from.azDeg + rateDegS, elDeg: from.elDeg + rateDegS });
      if (kind === 'jog') mount.jog(rateDegS, -rateDegS);
      if (kind === 'stop') await mount.stop();
      if (kind === 'follow')
        rig.follow((ms) => ({ azDeg: from.azDeg + (rateDegS * (ms - startMs)) / 1000, elDeg }));
      // An undeclared dead band that swallows the widest probes cannot be told from a jam.
      if (kind === 'probe' && !(deadBandDeg >= beamwidthDeg / 4))
        rig.follow(
          (ms) => ({
            azDeg: from.azDeg + rateDegS * Math.sin(ms / (200 + 10 * elDeg)),
            elDeg: from.elDeg,
          }),
          { precise: true },
        );
      await rig.advance(forS);
      expect(status).toMatchObject({ fault: null, feedbackProblem: null, slip: null });
      expect(status.limit ?? '').not.toContain('its own');
    }
  };
  await fc.assert(fc.asyncProperty(mounts, staysHealthy), {
    numRuns: 80,
    seed: 3,
  });
  // A drive far faster than its config, still on its way to a set-point that has been replaced.
  const follow = (elDeg, rateDegS, forS) => ({ kind: 'follow', elDeg, rateDegS, forS });
  await staysHealthy({
    speedShare: 3,
    rampS: 0.05,
    resolutionDeg: 0.1,
    sensorNoiseDeg: 0,
    pollMs: 1000,
    delayMs: 500,
    deafS: 5,
    beamwidthDeg: 4,
    orders: [
      follow(39, 0.01, 40),
      follow(8, 2, 2),
      { kind: 'nudge', rateDegS: 0.3, forS: 2 },
      { kind: 'stop', forS: 0.3 },
      follow(18, 0, 40),
    ],
  });
});
