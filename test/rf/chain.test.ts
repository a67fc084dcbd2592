import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, refusal, uplinkRig, withChain } from './uplink.js';

const saying = (words) => expect.stringMatching(words);

/** Wind on the dish, which a drive that has a set-point then works off. */
const push = (rig, rateDegS, durationS) =>
  rig.inject({ type: 'runaway', axis: 'azimuth', rateDegS, durationS });

describe('a carrier', () => {
  it.each(['manual', 'program'])('follows the transmit command in %s', async (mode) => {
    const rig = await uplinkRig([MINIMAL], { mode });
    expect(rig.chain()).toMatchObject({
      transmitting: false,
      inhibits: [],
      reason: 'no carrier is requested',
    });
    expect(rig.chain().interlocks).toMatchObject({
      'permit-relay': 'not-fitted',
      slewing: 'clear',
    });
    expect(await rig.transmit()).toEqual({ ok: true });
    expect([rig.rf.radiating, rig.chain().transmitting, rig.chain().reason]).toEqual([
      true,
      true,
      null,
    ]);
    expect(await rig.transmit(false)).toEqual({ ok: true });
    expect([rig.rf.radiating, rig.chain().transmitting]).toEqual([false, false]);
    expect(rig.activeAlarms()).toEqual([]);
  });

  it.each(['manual', 'program'])(
    'returns after a pointing error in %s, but not at once',
    async (mode) => {
      const rig = await onAir([MINIMAL, withChain({ maxPointingErrorDeg: 0.5 })], { mode });
      push(rig, 2, 0.4);
      await rig.until(() => !rig.rf.radiating, 1);
      expect(rig.chain()).toMatchObject({
        requested: true,
        inhibits: expect.arrayContaining(['pointing-error']),
      });
      await rig.advance(0.5);
      if (mode === 'manual') push(rig, -2, 0.4);
      await rig.until(() => rig.truth().errorDeg() < 0.4, 10);
      expect(await rig.until(() => rig.rf.radiating, 10)).toBeGreaterThanOrEqual(1.8);
    },
  );

  it.each([
    { type: 'point', azDeg: 170, elDeg: 30 },
    { type: 'jog', azRateDegS: 2 },
    { type: 'stow' },
    { type: 'track', target: 'other' },
    { type: 'follow', azDeg: 175, elDeg: 30 },
  ])('is muted before a $type moves the dish, and stays off', async (order) => {
    const rig = await onAir([MINIMAL, { targets: { other: { azDeg: 170, elDeg: 30 } } }]);
    const atOrder = [];
    rig.station.antennas.get('dish').onOrder(() => atOrder.push(rig.rf.radiating));
    expect(await rig.command({ ...order, antenna: 'dish' })).toEqual({ ok: true });
    await rig.advance(20);
    expect([atOrder, rig.rf.radiating, rig.chain().requested]).toEqual([[false], false, false]);
  });

  it('waits for the end of a slew that it was asked for in, unless that is cut short', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    await rig.command({ type: 'point', antenna: 'dish', azDeg: 160, elDeg: 30 });
    expect([await rig.transmit(), rig.chain().inhibits]).toEqual([{ ok: true }, ['slewing']]);
    await rig.until(() => rig.rf.radiating, 15);
    expect(rig.truth().beam().azDeg).toBeCloseTo(160, 0);
    await rig.command({ type: 'point', antenna: 'dish', azDeg: 180, elDeg: 30 });
    await rig.transmit();
    await rig.advance(1);
    await rig.command({ type: 'stop', antenna: 'dish' });
    await rig.advance(10);
    expect([rig.rf.radiating, rig.chain().requested]).toEqual([false, false]);
  });

  it('rides a stream of positions, but not its leap to another target', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    const stream = async (fromDeg, seconds) => {
      for (let second = 0; second < seconds; second++) {
        await rig.command({
          type: 'follow',
          antenna: 'dish',
          azDeg: fromDeg + second / 2,
          elDeg: 34,
        });
        await rig.advance(1);
      }
    };
    await stream(180, 2);
    await rig.transmit();
    await stream(181, 10);
    expect(rig.rf.radiatedS).toBeGreaterThan(9.5);
    await stream(200, 15);
    expect([rig.rf.radiating, rig.chain().requested]).toEqual([false, false]);
  });

  it('outlives a stop only until its target has moved away', async () => {
    const rig = await onAir([MINIMAL, { targets: { sun: { body: 'sun' } } }]);
    await rig.transmit(false);
    rig.inject({ type: 'clock-step', byS: 11 * 3600 });
    await rig.restart();
    await rig.advance(1);
    await rig.command({ type: 'track', antenna: 'dish', target: 'sun' });
    await rig.transmit();
    await rig.until(() => rig.rf.radiating, 60);
    await rig.command({ type: 'stop', antenna: 'dish' });
    expect(await rig.until(() => !rig.rf.radiating, 600)).toBeGreaterThan(200);
    expect(rig.chain().inhibits).toEqual(['pointing-error']);
    await rig.advance(2);
    expect(rig.activeAlarms()).toEqual(['uplink.inhibited']);
  });

  it.each([
    ['min-elevation', { minElevationDeg: 35 }],
    ['forbidden-sector', { forbiddenSectors: [{ fromAzDeg: 350, toAzDeg: 181 }] }],
  ])('is held back by %s', async (name, keys) => {
    const rig = await uplinkRig([MINIMAL, withChain(keys)]);
    await rig.transmit();
    await rig.advance(5);
    expect([rig.rf.radiatedS, rig.chain().inhibits]).toEqual([0, [name]]);
  });

  it('is inhibited by lost feedback, under one name and one alarm', async () => {
    const rig = await onAir([MINIMAL]);
    const mend = rig.cut('rotor');
    await rig.until(() => !rig.rf.radiating, 1.3);
    await rig.advance(5);
    expect([rig.chain().inhibits, rig.activeAlarms()]).toEqual([
      ['feedback-lost'],
      ['rotor.offline'],
    ]);
    mend();
    await rig.until(() => rig.rf.radiating, 15);
  });

  it('is inhibited by a doubtful clock only where that points the dish', async () => {
    const rig = await onAir([MINIMAL, { targets: { moon: { body: 'moon' } } }]);
    rig.station.doubtClock(() => 'no time source');
    await rig.advance(1);
    expect(rig.rf.radiating).toBe(true);
    await rig.command({ type: 'track', antenna: 'dish', target: 'moon' });
    expect(rig.chain().inhibits).toContain('clock-untrusted');
  });

  it('is inhibited by elements that have gone stale', async () => {
    const bird = { orbit: 'geosynchronous', longitudeDeg: 16, known: 'elements' };
    const rig = await onAir([MINIMAL], { plant: { satellites: { bird } } });
    rig.inject({ type: 'clock-step', byS: 90 * 86_400 });
    await rig.advance(2);
    expect([rig.rf.radiating, rig.chain().interlocks['elements-stale']]).toEqual([
      false,
      'tripped',
    ]);
  });

  it('is refused in stow and under a lock-out', async () => {
    const rig = await onAir([MINIMAL]);
    await rig.command({ type: 'lock-out', antenna: 'dish' });
    await rig.until(() => !rig.rf.radiating, 0.2);
    expect(await rig.transmit()).toEqual(refusal('refused', saying(/lock-out/)));
    await rig.command({ type: 'lock-out', antenna: 'dish', on: false });
    await rig.command({ type: 'stow', antenna: 'dish' });
    expect(await rig.transmit()).toEqual(refusal('refused', saying(/stowed/)));
  });

  it('can be muted, but not asked for, by one who does not hold the antenna', async () => {
    const rig = await onAir([MINIMAL]);
    await rig.command({ type: 'take-control', antenna: 'dish' });
    const other = (on) =>
      rig.clock.settle(
        rig.station.gate.submit(
          { type: 'transmit', chain: 'uplink', on },
          { channel: 'http', name: 'eva', role: 'operator' },
        ),
      );
    expect(await other(false)).toEqual({ ok: true });
    expect(await other(true)).toEqual(refusal('refused', saying(/has control/)));
    expect(await rig.command({ type: 'transmit', chain: 'uplnk', on: true })).toEqual(
      refusal('not-found', saying(/uplink/)),
    );
  });
});

describe('an amplifier', () => {
  const sensors = {
    devices: { 'hpa-a': { externalReference: true }, meter: { driver: 'room-thermometer' } },
    ...withChain({ reflectedPower: { input: 'meter.temperatureC', maxDbm: 30 } }),
  };

  it.each([
    ['amplifier-fault', 'hpa-a', 'fault', 'power supply', 'hpa-a.fault'],
    ['temperature', 'hpa-a', 'temperatureC', 88, 'hpa-a.fault'],
    ['reference-unlocked', 'hpa-a', 'referenceLocked', false, 'hpa-a.fault'],
    ['reflected-power', 'meter', 'temperatureC', 35, 'uplink.carrier-lost'],
  ])(
    'loses its carrier for good on %s, and says so until it is asked for again',
    async (name, device, signal, value, alarm) => {
      const rig = await onAir([MINIMAL, sensors]);
      const mend = rig.signal(device, signal, value);
      await rig.advance(8);
      expect(rig.chain()).toMatchObject({
        requested: false,
        inhibits: expect.arrayContaining([name]),
      });
      expect(new Set(rig.activeAlarms())).toEqual(new Set([alarm, 'uplink.carrier-lost']));
      mend();
      await rig.advance(12);
      expect([rig.rf.radiating, rig.chain().inhibits]).toEqual([false, []]);
      expect(rig.activeAlarms()).toEqual(['uplink.carrier-lost']);
      expect(await rig.transmit()).toEqual({ ok: true });
      expect(rig.activeAlarms()).toEqual([]);
    },
  );

  it('that will not mute is the highest alarm, bars motion, and is told again until it does', async () => {
    const rig = await onAir([MINIMAL]);
    const mend = rig.signal('hpa-a', 'stuckOn', true);
    const point = { type: 'point', antenna: 'dish', azDeg: 170, elDeg: 30 };
    expect(await rig.command(point)).toEqual(refusal('refused', saying(/hpa-a has not confirmed/)));
    await rig.advance(1);
    expect(rig.station.alarms.list()).toMatchObject([
      { id: 'uplink.mute-failed', severity: 'critical' },
      { id: 'uplink.carrier-lost', message: saying(/a move that was then refused/) },
    ]);
    expect(rig.chain()).toMatchObject({ transmitting: true, inhibits: ['mute-failed'] });
    mend();
    await rig.until(() => !rig.rf.radiating, 1);
    expect(await rig.command(point)).toEqual({ ok: true });
  });

  it('that falls silent on the air bars motion until someone vouches for it', async () => {
    const rig = await onAir([MINIMAL]);
    rig.cut('hpa-a');
    await rig.advance(3);
    expect(rig.chain()).toMatchObject({
      transmitting: null,
      requested: false,
      inhibits: ['amplifier-offline'],
    });
    expect(rig.activeAlarms()).toContain('uplink.mute-failed');
    const stow = { type: 'stow', antenna: 'dish' };
    expect((await rig.command(stow)).ok).toBe(false);
    await rig.command({ type: 'confirm-off', chain: 'uplink', amplifier: 'hpa-a' });
    expect(await rig.command(stow)).toEqual({ ok: true });
  });

  it('that falls silent while muted does not hold the dish', async () => {
    const rig = await uplinkRig([MINIMAL]);
    rig.cut('hpa-a');
    await rig.advance(3);
    expect(await rig.command({ type: 'stow', antenna: 'dish' })).toEqual({ ok: true });
    expect(rig.activeAlarms()).toEqual(['hpa-a.offline']);
  });

  it('that someone unmutes is muted, and one that someone mutes is left so', async () => {
    const rig = await uplinkRig([MINIMAL]);
    const { amplifier } = rig.station.devices.get('hpa-a');
    await rig.clock.settle(amplifier.unmute());
    await rig.until(() => !rig.rf.radiating, 0.5);
    await rig.transmit();
    await rig.advance(1);
    await rig.clock.settle(amplifier.mute());
    await rig.advance(5);
    expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([false, ['uplink.carrier-lost']]);
  });
});

describe('start-up and shutdown', () => {
  const held = withChain({ holdCarrierOnShutdown: true });

  it('mutes on the way down, and turns nothing on on the way up', async () => {
    const rig = await onAir([MINIMAL]);
    await rig.restart(1);
    await rig.advance(10);
    expect([rig.rf.radiating, rig.antenna().phase]).toEqual([false, 'tracking']);
  });

  it.each(['manual', 'program'])('keeps a held carrier without a break in %s', async (mode) => {
    const rig = await onAir([MINIMAL, held, withChain({ maxTemperatureC: 80 })], { mode });
    let breaks = 0;
    rig.rf.changed.add(() => breaks++);
    await rig.restart(5);
    await rig.advance(10);
    expect([breaks, rig.chain().requested]).toEqual([0, true]);
  });

  it.each([
    ['an interlock has tripped', withChain({ minElevationDeg: 40 }), 0.5, false],
    ['the position cannot be read', {}, 2, true],
  ])('mutes what it finds when %s', async (_, keys, limitS, cut) => {
    const plant = { devices: { 'hpa-a': { signals: { startsOn: true } } } };
    const rig = await uplinkRig([MINIMAL, held, keys], { mode: 'manual', plant });
    if (cut) {
      rig.cut('rotor');
      await rig.restart();
    }
    await rig.until(() => !rig.rf.radiating, limitS);
    expect(rig.chain().requested).toBe(false);
  });

  it('does not unmute an amplifier before its first temperature is in', async () => {
    const rig = await uplinkRig([MINIMAL]);
    rig.signal('hpa-a', 'temperatureC', 88);
    await rig.restart();
    expect(await rig.transmit()).toEqual(refusal('refused', saying(/temperature/)));
    expect(rig.rf.radiatedS).toBe(0);
  });

  it('does not close a permit relay that has opened meanwhile', async () => {
    const rig = await onAir([held]);
    await rig.restart(3);
    const before = rig.rf.radiatedS;
    await rig.advance(10);
    expect([rig.rf.radiating, rig.rf.radiatedS]).toEqual([false, before]);
  });
});
