import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, uplinkRig, withChain } from './uplink.js';

const dish = (keys) => ({ antennas: { dish: keys } });
const order = (rig, type, keys = {}) => rig.command({ type, antenna: 'dish', ...keys });
const track = (rig, mode, target = 'bird') => order(rig, 'track', { target, mode });
const bent = (elOffsetDeg, bird = {}) => ({
  satellites: { bird },
  antennas: { dish: { misalignment: { elOffsetDeg } } },
});
const GEO = { orbit: 'geosynchronous', longitudeDeg: 16, known: 'elements' };
const DECLARED = { targets: { bird: { beacon: { frequencyMHz: 4200, clearSkyDbm: -80 } } } };
const OTHER = { targets: { other: { azDeg: 170, elDeg: 30 } } };
const STEP = { mode: 'step' };

describe('the basis', () => {
  it('follows the orders, the beacon and a stow', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    const reaches = async (state, basis) => {
      await rig.until(() => rig.antenna().state === state, 120);
      expect(rig.antenna().basis).toBe(basis);
    };
    await reaches('manual.idle', 'none');
    await order(rig, 'point', { azDeg: 178, elDeg: 33 });
    await reaches('manual.moving', 'operator');
    await reaches('manual.idle', 'operator');
    await track(rig, 'program');
    await reaches('program.following', 'prediction');
    await track(rig, 'step');
    await reaches('auto.locked', 'beacon');
    rig.inject({ type: 'outage' });
    await reaches('auto.coasting', 'model');
    await rig.until(() => rig.antenna().basis === 'doubted', 400);
    await order(rig, 'stow');
    await reaches('stow.stowed', 'none');
  });
});

describe('a search that meets only a sidelobe', () => {
  async function fallenBack() {
    const tracking = { fallBackS: 60, searchRadiusDeg: 1.5 };
    const plant = bent(6.4, { ...GEO, levelDbm: -75 });
    const rig = await uplinkRig([MINIMAL, OTHER, dish({ tracking })], { ...STEP, plant });
    await rig.transmit();
    await rig.until(() => rig.antenna().state === 'auto.fallenBack', 300);
    await rig.advance(20);
    return rig;
  }

  it('leaves a doubt that no stop, transmit, restart or same order ends', async () => {
    const rig = await fallenBack();
    expect(rig.antenna()).toMatchObject({ mode: 'program', phase: 'tracking', basis: 'doubted' });
    for (const act of [
      () => order(rig, 'stop'),
      () => rig.restart(),
      () => track(rig, 'program'),
    ]) {
      await act();
      await rig.advance(2);
      await rig.transmit();
      await rig.advance(6);
      expect([rig.antenna().basis, rig.rf.radiatedS]).toEqual(['doubted', 0]);
      expect(rig.activeAlarms()).toContain('dish.pointing-doubted');
    }
    await track(rig, 'program', 'other');
    expect(rig.antenna().basis).toBe('prediction');
  });

  it('yields to an operator who vouches, and logs that', async () => {
    const rig = await fallenBack();
    await order(rig, 'vouch');
    await rig.until(() => rig.rf.radiating, 5);
    expect(rig.journal.find(({ type }) => type === 'vouched').message).toMatch(
      /scenario.*fell back/,
    );
  });
});

describe('a declared beacon', () => {
  it('that is 16 dB down starts no carrier, unless the command vouches', async () => {
    const rig = await uplinkRig([MINIMAL, DECLARED], { plant: bent(4.1) });
    await rig.transmit();
    await rig.advance(10);
    expect(rig.antenna()).toMatchObject({ locked: true, basis: 'doubted' });
    expect([rig.rf.radiatedS, rig.chain().inhibits]).toEqual([0, ['pointing-doubted']]);
    await rig.command({ type: 'transmit', chain: 'uplink', on: true, vouch: true });
    await rig.until(() => rig.rf.radiating, 5);
  });

  it('that has been heard keeps a carrier through an outage, but starts none in it', async () => {
    const rig = await onAir([MINIMAL, DECLARED]);
    const end = rig.inject({ type: 'outage' });
    await rig.advance(10);
    expect(rig.rf.radiating).toBe(true);
    await rig.transmit(false);
    await rig.transmit();
    await rig.advance(5);
    expect(rig.rf.radiating).toBe(false);
    end();
    await rig.until(() => rig.rf.radiating, 10);
  });
});

describe('a declared beacon that is not heard', () => {
  it('keeps a carrier from returning after the rotator was lost', async () => {
    const rig = await onAir([MINIMAL, DECLARED]);
    rig.inject({ type: 'cable', device: 'rotor', state: 'cut', durationS: 5 });
    rig.inject({ type: 'outage' });
    await rig.advance(20);
    expect([rig.rf.radiating, rig.antenna().basis]).toEqual([false, 'doubted']);
  });

  it.each([0, 1])(
    'bars a transmit where a search was stopped, %i restarts later',
    async (restarts) => {
      const rig = await uplinkRig([MINIMAL, DECLARED], { ...STEP, plant: bent(30) });
      await rig.advance(15);
      await order(rig, 'stop');
      if (restarts > 0) await rig.restart();
      await rig.advance(3);
      await rig.transmit();
      await rig.advance(10);
      expect([rig.rf.radiatedS, rig.antenna().basis]).toEqual([0, 'doubted']);
    },
  );

  it('is alarmed while a carrier stays up on the prediction', async () => {
    const rig = await onAir([MINIMAL, DECLARED]);
    rig.inject({ type: 'outage' });
    await rig.advance(15);
    expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([true, ['dish.beacon-unheard']]);
  });
});

describe('an amplifier that cannot be muted', () => {
  it('keeps the dish from following a leap, until it is off', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    await order(rig, 'follow', { azDeg: 180, elDeg: 34 });
    await rig.transmit();
    await rig.advance(3);
    const mend = rig.signal('hpa-a', 'stuckOn', true);
    await rig.until(() => !rig.antenna().moving, 60);
    const { azDeg } = rig.truth().beam();
    const leap = () => order(rig, 'follow', { azDeg: 130, elDeg: 34 });
    expect((await leap()).error.message).toMatch(/not confirmed that it is muted/);
    await rig.advance(15);
    expect(rig.truth().beam().azDeg).toBeCloseTo(azDeg, 1);
    mend();
    await rig.advance(3);
    await leap();
    await rig.until(() => rig.truth().beam().azDeg < 131, 20);
  });

  it('still bars a move after a restart, until someone says that it is off', async () => {
    const rig = await onAir([MINIMAL]);
    rig.cut('hpa-a');
    await rig.advance(3);
    await rig.restart();
    await rig.advance(6);
    const point = () => order(rig, 'point', { azDeg: 100, elDeg: 10 });
    expect([(await point()).ok, rig.activeAlarms()]).toEqual([
      false,
      expect.arrayContaining(['uplink.mute-failed']),
    ]);
    await rig.command({ type: 'confirm-off', chain: 'uplink', amplifier: 'hpa-a' });
    await rig.restart();
    await rig.advance(6);
    expect(await point()).toEqual({ ok: true });
  });
});

describe('a carrier is withdrawn, and the loss alarmed,', () => {
  const expectLost = async (rig, cause) => {
    await rig.advance(1.5);
    const { radiatedS } = rig.rf;
    await rig.advance(40);
    expect([rig.rf.radiatedS, rig.chain().state]).toEqual([radiatedS, 'lost']);
    expect(rig.chain().lostCarrier.cause).toMatch(cause);
    expect(rig.activeAlarms()).toContain('uplink.carrier-lost');
  };

  it('when the rotator is lost in mid-move', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    await order(rig, 'point', { azDeg: 110, elDeg: 30 });
    await rig.transmit();
    rig.inject({ type: 'cable', device: 'rotor', state: 'cut', durationS: 2.5 });
    await expectLost(rig, /cut short/);
    expect(rig.antenna()).toMatchObject({ basis: 'none', lostOrder: { command: { azDeg: 110 } } });
    expect(rig.activeAlarms()).toContain('dish.order-lost');
  });

  it.each([30, 4])('when an encoder slips by %d°, which no other target mends', async (byDeg) => {
    const rig = await onAir([MINIMAL, OTHER]);
    rig.inject({ type: 'slip', axis: 'azimuth', byDeg });
    await expectLost(rig, /slipped/);
    await track(rig, 'program', 'other');
    await rig.restart();
    await rig.advance(6);
    expect([rig.antenna().basis, rig.activeAlarms()]).toEqual([
      'doubted',
      expect.arrayContaining(['dish.pointing-doubted']),
    ]);
  });

  it.each([
    ['at once', [3 * 3600]],
    ['in small steps', Array(8).fill(120)],
  ])('when the clock moves the prediction %s', async (_, stepsS) => {
    const rig = await uplinkRig([MINIMAL, { targets: { sun: { body: 'sun' } } }]);
    rig.inject({ type: 'clock-step', byS: 9 * 3600 });
    await rig.advance(1);
    await track(rig, 'program', 'sun');
    await rig.transmit();
    await rig.until(() => rig.rf.radiating, 60);
    for (const byS of stepsS) {
      rig.inject({ type: 'clock-step', byS });
      await rig.advance(1);
    }
    await expectLost(rig, /clock step/);
  });

  it('when a resting stream leaps', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    await order(rig, 'follow', { azDeg: 180, elDeg: 34 });
    await rig.transmit();
    await rig.advance(20);
    expect(rig.rf.radiating).toBe(true);
    await order(rig, 'follow', { azDeg: 183, elDeg: 34 });
    await expectLost(rig, /leapt/);
  });

  it('when program track takes over from a beacon that was found elsewhere', async () => {
    const rig = await onAir([MINIMAL], { ...STEP, plant: bent(3) });
    await track(rig, 'program');
    await expectLost(rig, /learnt offset/);
    expect(rig.antenna().doubt).toMatch(/found [23](\.\d)?° from/);
  });

  it.each([
    ['its mute input', 'hpa-a', 'permit', false, /mute input/],
    ['its front panel', 'hpa-a', 'panelMute', true, /without being told/],
    ['the converter', 'up', 'muted', true, /converter is muted/],
  ])('when it is muted at %s', async (_, device, signal, value, cause) => {
    const converter = { devices: { up: { driver: 'comtech-converter' } } };
    const rig = await onAir([MINIMAL, converter, withChain({ converter: 'up' })]);
    const undo = rig.signal(device, signal, value);
    await rig.advance(1.5);
    expect(rig.chain()).toMatchObject({
      transmitting: false,
      eirpDbw: null,
      reason: expect.stringMatching(cause),
    });
    // A passing inhibit that comes and goes meanwhile must not bring it back.
    rig.inject({ type: 'cable', device: 'rotor', state: 'cut', durationS: 1.5 });
    if (signal !== 'panelMute') undo();
    await expectLost(rig, cause);
  });

  it('when a pause lets the permit relay drop', async () => {
    const rig = await onAir();
    rig.inject({ type: 'pause', durationS: 10 });
    await rig.advance(9);
    await expectLost(rig, /permit-relay/);
    expect(rig.antenna()).toMatchObject({ target: 'bird', phase: 'tracking' });
  });
});

describe('a carrier goes on', () => {
  it.each(['manual', 'program', 'step'])('through a pause of the daemon in %s', async (mode) => {
    const rig = await onAir([MINIMAL], { mode });
    let breaks = 0;
    rig.rf.changed.add(() => breaks++);
    rig.inject({ type: 'pause', durationS: 10 });
    await rig.advance(30);
    expect([breaks, rig.activeAlarms()]).toEqual([0, []]);
  });

  it('after a slip in closed loop, once the beacon has proven the lobe again', async () => {
    const rig = await onAir([MINIMAL], STEP);
    rig.inject({ type: 'slip', axis: 'azimuth', byDeg: 6 });
    await rig.until(() => !rig.rf.radiating, 1);
    await rig.until(() => rig.rf.radiating, 200);
    expect([rig.antenna().basis, rig.truth().errorDeg() < 1]).toEqual(['beacon', true]);
    await order(rig, 'point', { azDeg: 170, elDeg: 30 });
    expect(rig.antenna().basis).toBe('doubted');
  });

  it('with an amplifier that takes 400 ms to answer', async () => {
    const slow = { devices: { 'hpa-a': { timeoutMs: 600 } } };
    const rig = await onAir([MINIMAL, slow], {
      plant: { devices: { 'hpa-a': { answerMs: 400 } } },
    });
    await rig.advance(60);
    expect([rig.rf.radiatedS > 60, rig.activeAlarms()]).toEqual([true, []]);
    expect(await rig.transmit(false)).toEqual({ ok: true });
  });
});

describe('a booking', () => {
  it('ends with its carrier though the order for the next one is refused', async () => {
    const rig = await uplinkRig([MINIMAL, { targets: { next: { azDeg: 170, elDeg: 36 } } }], {
      mode: 'manual',
    });
    const inS = (seconds) => new Date(rig.clock.utcMs() + 1000 * seconds).toISOString();
    await order(rig, 'schedule-add', { target: 'bird', to: inS(10) });
    await rig.advance(3);
    await rig.transmit();
    const mend = rig.cut('rotor');
    await rig.advance(2);
    await order(rig, 'schedule-add', { target: 'next', to: inS(30), priority: 200 });
    await rig.advance(1);
    mend();
    await rig.advance(6);
    expect([rig.rf.radiating, rig.chain().requested]).toEqual([false, false]);
  });

  it.each([true, false])(
    'takes its carrier with it, with no alarm, if park is %s',
    async (park) => {
      const rig = await uplinkRig([MINIMAL, { schedule: { dish: { park } } }], { mode: 'manual' });
      const to = new Date(rig.clock.utcMs() + 30_000).toISOString();
      await order(rig, 'schedule-add', { target: 'bird', to });
      await rig.advance(5);
      await rig.transmit();
      await rig.advance(24);
      expect(rig.rf.radiating).toBe(true);
      await rig.advance(2);
      expect([rig.rf.radiating, rig.antenna().basis, rig.activeAlarms()]).toEqual([
        false,
        'none',
        [],
      ]);
    },
  );
});

describe('an amplifier that ignores its mute input', () => {
  it('is not switched away from on the word of the permit relay', async () => {
    const plant = { devices: { 'hpa-a': { options: { ignoresMutePin: true } } } };
    const rig = await onAir([], { plant });
    expect(rig.activeAlarms()).toEqual(['hpa-a.permit-ignored']);
    rig.cut('hpa-a');
    await rig.advance(15);
    expect([rig.rf.switchMoves, rig.activeAlarms()]).toEqual([
      0,
      expect.arrayContaining(['uplink.mute-failed']),
    ]);
  });
});

it('no spare takes over a carrier that was muted at the front panel', async () => {
  const rig = await onAir();
  rig.signal('hpa-a', 'panelMute', true);
  await rig.advance(1.5);
  const { radiatedS } = rig.rf;
  rig.signal('hpa-a', 'fault', 'power supply');
  await rig.advance(10);
  expect([rig.rf.radiatedS, rig.chain().state]).toEqual([radiatedS, 'lost']);
});

it('an amplifier that cannot report its mute input is judged by its meter', async () => {
  const rig = await onAir([MINIMAL, { devices: { 'hpa-a': { driver: 'seven-byte-buc' } } }]);
  await rig.advance(3);
  rig.signal('hpa-a', 'permit', false);
  await rig.advance(5);
  expect(rig.chain()).toMatchObject({ eirpDbw: null, reason: expect.stringMatching(/no output/) });
  expect(rig.activeAlarms()).toEqual(['uplink.no-output']);
});

it('a failover says what failed, why, and what took its place', async () => {
  const rig = await onAir();
  rig.signal('hpa-a', 'fault', 'power supply');
  await rig.advance(8);
  const words = /hpa-a failed \(.*power supply.*\); hpa-b is on line/;
  expect([rig.rf.radiating, rig.chain().failover]).toEqual([true, expect.stringMatching(words)]);
  expect(rig.station.alarms.list()).toMatchObject([{ message: expect.stringMatching(words) }]);
  const logged = rig.journal
    .filter(({ subject }) => subject === 'uplink')
    .map(({ message }) => message);
  expect(logged.join()).toMatch(/hpa-a failed \(power supply/);
});

it('a block converter shows the frequency of the config, and what the modem must give', async () => {
  const converter = {
    devices: { up: { driver: 'comtech-converter', model: 'mbt', loMHz: 13050 } },
  };
  const rig = await onAir([
    MINIMAL,
    converter,
    withChain({ converter: 'up', frequencyMHz: 14250 }),
  ]);
  expect(rig.chain()).toMatchObject({ frequencyMHz: 14250, ifMHz: 1200 });
});
