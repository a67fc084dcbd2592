import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { separationDeg, wrap180 } from '../../src/core/angles.js';
import { CALM, shipRig, STORM, withDish, withSensor } from './at-sea.js';

const TRUE_COMPASS = withSensor({ headingErrorDeg: 0 });
const events = (rig) => rig.journal.map(({ type }) => type);

describe('an antenna at sea', () => {
  it("learns the compass's error from the beacon, and keeps it for program track after a restart", async () => {
    const rig = await shipRig('step', withSensor({ headingErrorDeg: 4 }));
    await rig.until(() => rig.antenna().locked, 200);
    await rig.advance(15);
    expect(rig.antenna().headingErrorDeg).toBeCloseTo(4, 0);
    expect(separationDeg(rig.antenna(), rig.truth().beam())).toBeLessThan(0.3);
    expect(rig.activeAlarms()).toEqual(['dish.heading-error']);
    await rig.command({ type: 'track', antenna: 'dish', target: 'bird', mode: 'program' });
    await rig.restart(1);
    await rig.until(() => rig.antenna().phase === 'tracking', 30);
    await rig.advance(2);
    expect(rig.errorDeg()).toBeLessThan(0.3);
  });

  it('takes up a heading error in version 1 of its file, unless the compass is set up otherwise', async () => {
    const file = new URL(
      '../fixtures/stored/platform-version-1/heading.dish.json',
      import.meta.url,
    );
    const errorsDeg = [];
    for (const headingOffsetDeg of [0, -1]) {
      const rig = await shipRig('manual', { station: { platform: { headingOffsetDeg } } });
      await rig.store.write('heading.dish', JSON.parse(readFileSync(file, 'utf8')));
      await rig.restart(1);
      await rig.advance(1);
      errorsDeg.push(rig.antenna().headingErrorDeg);
    }
    expect(errorsDeg).toEqual([0.97, 0]);
  });

  it('holds a direction that was typed, and leaves the deck to a stow', async () => {
    const rig = await shipRig('manual', TRUE_COMPASS, { plant: { platform: STORM } });
    const wanted = { azDeg: 100, elDeg: 30 };
    await rig.advance(2);
    await rig.command({ type: 'point', antenna: 'dish', ...wanted });
    await rig.onAir();
    rig.inject({ type: 'turn', byDeg: 30, rateDegS: 6 });
    const isOff = () => separationDeg(rig.truth().beam(), wanted) > 0.4;
    expect(await rig.longestOnAirS(isOff, (s) => s > 8)).toBe(0);
    expect([rig.rf.radiating, rig.antenna().basis]).toEqual([true, 'operator']);
    await rig.command({ type: 'point', antenna: 'dish', azDeg: 101, elDeg: 30 });
    await rig.advance(5);
    expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([false, []]);
    await rig.command({ type: 'stow', antenna: 'dish' });
    await rig.until(() => rig.antenna().phase === 'stowed', 20);
    expect(
      separationDeg(rig.truth().onDeck(rig.truth().beam()), { azDeg: 0, elDeg: 45 }),
    ).toBeLessThan(0.1);
  });

  it.each(['silent', 'invalid', 'badChecksums'])(
    'mutes and stands still while the attitude is %s, and returns after it',
    async (fault) => {
      const rig = await shipRig('program', TRUE_COMPASS, { plant: { platform: STORM } });
      await rig.onAir();
      const mend = rig.fail(fault);
      expect(
        await rig.longestOnAirS(
          () => rig.errorDeg() > 0.5,
          (s) => s > 3,
        ),
      ).toBeLessThan(0.1);
      expect(rig.antenna()).toMatchObject({ basis: 'doubted', azDeg: null, moving: false });
      expect(rig.chain().inhibits).toContain('platform-unknown');
      await rig.command({ type: 'vouch', antenna: 'dish' });
      expect([rig.rf.radiating, rig.antenna().basis]).toEqual([false, 'doubted']);
      mend();
      await rig.until(() => rig.rf.radiating, 15);
      expect(rig.errorDeg()).toBeLessThan(0.4);
    },
  );

  it.each([
    ['the line to the servo is cut', {}, { type: 'cable', device: 'servo', state: 'cut' }],
    ['someone stops the dish', {}, { type: 'command', command: { type: 'stop', antenna: 'dish' } }],
    ['the azimuth jams', {}, { type: 'jam', axis: 'azimuth' }],
    [
      'the target is too near the zenith to follow',
      { latitudeDeg: -16, longitudeDeg: -55 },
      { type: 'sea', ...STORM, rampS: 3 },
    ],
  ])('is never on the air for 100 ms beyond 0.5° when %s', async (_, station, event) => {
    const platform = event.type === 'sea' ? {} : STORM;
    const rig = await shipRig('program', TRUE_COMPASS, {
      station: { station },
      plant: { platform },
    });
    await rig.onAir();
    rig.inject(event);
    let worstDeg = 0;
    const isOff = () => rig.errorDeg() > 0.5;
    const done = (s) => {
      worstDeg = Math.max(worstDeg, rig.errorDeg());
      return s > 15 || worstDeg > 3;
    };
    expect(await rig.longestOnAirS(isOff, done)).toBeLessThan(0.1);
    expect(worstDeg).toBeGreaterThan(1);
  });

  it('keeps RF out of a sector of the deck that a turn brings under the beam', async () => {
    const sector = { fromAzDeg: 290, toAzDeg: 310, belowElDeg: 90 };
    const chains = { uplink: { forbiddenSectors: [sector] } };
    const rig = await shipRig('program', TRUE_COMPASS, { station: { chains } });
    const bearingDeg = () => rig.truth().onDeck(rig.truth().beam()).azDeg;
    await rig.onAir();
    rig.inject({ type: 'turn', byDeg: 60, rateDegS: 10 });
    const isIn = () => Math.abs(wrap180(bearingDeg() - 300)) < 11.1;
    expect(await rig.longestOnAirS(isIn, () => bearingDeg() < 280)).toBe(0);
    await rig.until(() => rig.rf.radiating, 10);
  });

  it('coasts through a blockage, and returns with no search', async () => {
    const horizon = [
      [290, 0],
      [290.1, 70],
      [309.9, 70],
      [310, 0],
    ].map(([azDeg, elDeg]) => ({ azDeg, elDeg }));
    const obstructions = [{ fromAzDeg: 290, toAzDeg: 310, belowElDeg: 70 }];
    const plant = { antennas: { dish: { obstructions } } };
    const rig = await shipRig('step', withDish({ horizon, tracking: { coastS: 5 } }), { plant });
    await rig.onAir();
    rig.inject({ type: 'turn', byDeg: 33, rateDegS: 6 });
    await rig.advance(20);
    expect(rig.antenna()).toMatchObject({ state: 'auto.coasting', blocked: true });
    expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([false, ['dish.blocked']]);
    rig.inject({ type: 'turn', byDeg: 30, rateDegS: 6 });
    await rig.until(() => {
      expect(rig.antenna().phase).not.toBe('acquiring');
      return rig.rf.radiating;
    }, 15);
    expect(
      rig.station.alarms
        .list()
        .map(({ id }) => id)
        .sort(),
    ).toEqual(['dish.blocked']);
  });

  it('refuses to hold a carrier through a shutdown', async () => {
    const chains = { uplink: { holdCarrierOnShutdown: true } };
    await expect(shipRig('manual', { station: { chains } })).rejects.toThrow(/deck that moves/);
  });

  describe('with its cable wound up', () => {
    const travel = withDish({ azimuth: { minDeg: -60, maxDeg: 420 } });
    const axisDeg = (rig) => rig.antenna().axisAzDeg;

    it('warns, mutes before the end stop, unwinds and returns', async () => {
      const rig = await shipRig('step', travel);
      await rig.onAir();
      const fromDeg = axisDeg(rig);
      rig.inject({ type: 'turn', byDeg: fromDeg > 180 ? -85 : 25, rateDegS: 6 });
      const back = () => Math.abs(axisDeg(rig) - fromDeg) > 200 && rig.rf.radiating;
      let warned = false;
      const isOff = () => {
        warned ||= rig.activeAlarms().includes('dish.unwind-soon');
        return rig.errorDeg() > 0.5;
      };
      expect(await rig.longestOnAirS(isOff, back, 50)).toBe(0);
      expect(warned).toBe(true);
      expect(events(rig).filter((event) => event === 'unwinding')).toHaveLength(1);
    });

    it('unwinds when asked, but not while the amplifier stays on, nor for no gain', async () => {
      const rig = await shipRig('program', travel, TRUE_COMPASS);
      const unwind = () => rig.command({ type: 'unwind', antenna: 'dish' });
      await rig.onAir();
      const fromDeg = axisDeg(rig);
      expect(fromDeg).toBeGreaterThan(300);
      expect((await unwind()).error.message).toMatch(/would leave it less room/);
      rig.inject({ type: 'turn', byDeg: -50, rateDegS: 10 });
      await rig.advance(9);
      const mend = rig.inject({ type: 'signal', device: 'hpa', name: 'stuckOn', value: true });
      expect(await unwind()).toEqual({ ok: true });
      await rig.advance(3);
      expect(rig.errorDeg()).toBeLessThan(0.4);
      mend();
      await rig.until(() => axisDeg(rig) < 40, 30);
    });
  });
});

describe('a parked vehicle', () => {
  const parked = (figures) => ({
    station: {
      devices: { mru: null },
      platform: { position: null, attitude: null, delayMs: null, parked: figures },
    },
    plant: {
      devices: { mru: null },
      platform: { ...CALM, headingDeg: 137, pitchDeg: 4, rollDeg: -6 },
    },
  });

  it('finds its heading by a search, and until then neither radiates nor tracks by program', async () => {
    const rig = await shipRig('manual', parked({ pitchDeg: 4, rollDeg: -6 }));
    const track = (mode) => rig.command({ type: 'track', antenna: 'dish', target: 'bird', mode });
    expect(rig.antenna().basis).toBe('doubted');
    expect((await track('program')).error.message).toMatch(/heading is not known/);
    await track('step');
    await rig.until(() => rig.antenna().locked, 200);
    expect(wrap180(-rig.antenna().headingErrorDeg)).toBeCloseTo(137, 0);
    await track('program');
    await rig.advance(3);
    expect([rig.antenna().basis, rig.errorDeg() < 0.25]).toEqual(['prediction', true]);
    await rig.command({ type: 'set-attitude', pitchDeg: 0, rollDeg: 0 });
    expect(rig.antenna()).toMatchObject({ basis: 'doubted' });
  });

  it('ends a stream and its carrier when it is said to stand otherwise', async () => {
    const figures = { headingDeg: 137, pitchDeg: 4, rollDeg: -6 };
    const rig = await shipRig('manual', parked(figures));
    await rig.command({ type: 'follow', antenna: 'dish', azDeg: 100, elDeg: 30 });
    await rig.onAir();
    await rig.command({ type: 'set-attitude', ...figures, rollDeg: -1 });
    await rig.advance(5);
    expect(rig.rf.radiating).toBe(false);
    expect(rig.activeAlarms()).toEqual(
      expect.arrayContaining(['dish.order-lost', 'uplink.carrier-lost']),
    );
  });

  it('follows figures that are given while it runs', async () => {
    const rig = await shipRig('program', parked({ headingDeg: 137, pitchDeg: 4, rollDeg: -6 }));
    await rig.onAir();
    expect(rig.errorDeg()).toBeLessThan(0.1);
    const figures = { headingDeg: 20, pitchDeg: -3, rollDeg: 2 };
    await rig.command({ type: 'set-attitude', ...figures });
    await rig.advance(0.1);
    expect(rig.rf.radiating).toBe(false);
    rig.inject({ type: 'park', ...figures });
    await rig.advance(10);
    expect(rig.errorDeg()).toBeLessThan(0.1);
  });
});
