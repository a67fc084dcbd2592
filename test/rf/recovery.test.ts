import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, refusal, uplinkRig, withChain } from './uplink.js';

const saying = (words) => expect.stringMatching(words);
const order = (rig, type, keys = {}) => rig.command({ type, antenna: 'dish', ...keys });
const from = (rig, name, command, channel = 'http') =>
  rig.clock.settle(rig.station.gate.submit(command, { channel, name, role: 'operator' }));
const ON = { type: 'transmit', chain: 'uplink', on: true };
const TRACK = { type: 'track', antenna: 'dish', target: 'bird', mode: 'step' };
const crash = async (rig, downS = 2) => {
  rig.inject({ type: 'restart', crash: true, downS });
  await rig.advance(downS + 8);
};

describe('after a crash', () => {
  it.each(['manual', 'program', 'step', 'conical', 'intelligent'])(
    'a carrier in %s is kept without a break',
    async (mode) => {
      const rig = await onAir([MINIMAL], { mode });
      await rig.advance(20);
      let breaks = 0;
      rig.rf.changed.add(() => breaks++);
      await crash(rig);
      await rig.advance(60);
      expect([breaks, rig.chain().state, rig.activeAlarms()]).toEqual([
        0,
        'requested.radiating',
        [],
      ]);
    },
  );

  it('a carrier that is gone is alarmed, through further restarts too, and offered after a reset', async () => {
    const rig = await onAir();
    await crash(rig, 5);
    await rig.restart();
    await rig.advance(2);
    expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([false, ['uplink.carrier-lost']]);
    await rig.reset();
    expect([rig.activeAlarms(), rig.chain().lostCarrier.aim]).toEqual([[], 'bird']);
    await rig.transmit(false);
    expect(rig.chain().lostCarrier).toBeNull();
  });

  it('the carrier of a booking is muted', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    await order(rig, 'schedule-add', {
      target: 'bird',
      to: new Date(rig.clock.utcMs() + 20_000).toISOString(),
    });
    await rig.advance(3);
    await rig.transmit();
    await crash(rig, 30);
    expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([false, ['uplink.carrier-lost']]);
  });

  it('a dish that was pushed meanwhile loses its carrier', async () => {
    const rig = await onAir([MINIMAL], { mode: 'manual' });
    rig.inject({ type: 'runaway', axis: 'azimuth', rateDegS: 3, durationS: 1.5 });
    await crash(rig);
    expect([rig.rf.radiating, rig.chain().lostCarrier.cause]).toEqual([
      false,
      saying(/pointing-error/),
    ]);
  });

  it('a jump of an encoder that had yet to be believed is not forgotten', async () => {
    const rig = await onAir([MINIMAL]);
    rig.inject({ type: 'slip', axis: 'azimuth', byDeg: 25 });
    await rig.advance(1);
    await crash(rig);
    expect(rig.antenna().basis).toBe('doubted');
  });

  it('a move that was cut short is offered again', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    await order(rig, 'point', { azDeg: 400, elDeg: 30 });
    await crash(rig);
    expect(rig.activeAlarms()).toEqual(['dish.order-lost']);
    expect(await rig.command(rig.antenna().lostOrder.command)).toEqual({ ok: true });
    await rig.advance(60);
    expect([rig.antenna().axisAzDeg, rig.antenna().lostOrder, rig.activeAlarms()]).toEqual([
      400,
      null,
      [],
    ]);
  });
});

describe('an amplifier that is found radiating is muted', () => {
  const plant = { devices: { 'hpa-a': { signals: { startsOn: true } } } };

  it('if no order gives the dish a target', async () => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual', plant });
    expect([rig.rf.radiating, rig.chain().lostCarrier.cause]).toEqual([false, saying(/no-aim/)]);
  });

  it('if someone had muted it', async () => {
    const rig = await onAir([MINIMAL, withChain({ holdCarrierOnShutdown: true })]);
    await rig.transmit(false);
    rig.inject({ type: 'restart', crash: true, downS: 3 });
    await rig.advance(0.5);
    rig.signal('hpa-a', 'panelUnmute', true);
    await rig.until(() => rig.rf.radiating, 3);
    await rig.advance(4);
    expect([rig.rf.radiating, rig.antenna().basis]).toEqual([false, 'prediction']);
  });
});

it("an emergency stop's losses are offered again after its reset", async () => {
  const rig = await onAir([], { mode: 'step' });
  rig.inject({ type: 'signal', device: 'io', name: 'input3', value: false, durationS: 1 });
  await rig.advance(3);
  expect(rig.activeAlarms()).toEqual(['station.emergency-stop', 'uplink.carrier-lost']);
  await order(rig, 'reset');
  expect(rig.antenna().lostOrder).toMatchObject({ command: TRACK, cause: saying(/button/) });
  expect(rig.chain().lostCarrier).toMatchObject({ aim: 'bird', cause: saying(/emergency/) });
});

it("an order that another's lock-out ended is alarmed once that is lifted", async () => {
  const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
  await from(rig, 'eva', TRACK);
  await order(rig, 'lock-out');
  await order(rig, 'lock-out', { on: false });
  expect(rig.activeAlarms()).toEqual(['dish.order-lost']);
  await order(rig, 'stop');
  expect([rig.activeAlarms(), rig.antenna().lostOrder]).toEqual([[], null]);
});

it("no program undoes a person's mute, even after a restart or a mute of its own", async () => {
  const rig = await uplinkRig([MINIMAL]);
  const modem = (on) => from(rig, 'openamip', { ...ON, on }, 'openamip');
  expect(await modem(true)).toEqual({ ok: true });
  await from(rig, 'eva', { ...ON, on: false });
  await rig.restart();
  await modem(false);
  await order(rig, 'reset');
  expect(await modem(true)).toEqual(refusal('refused', saying(/eva has muted it/)));
  await rig.reset();
  expect(await modem(true)).toEqual({ ok: true });
});

describe('a disk that takes no writes', () => {
  it.each(['lock-out', 'emergency-stop'])(
    'says that a %s is not stored, and resumes nothing',
    async (type) => {
      const rig = await uplinkRig([MINIMAL, { schedule: { dish: { targets: { bird: null } } } }], {
        mode: 'manual',
      });
      await rig.command({ ...TRACK, mode: 'program' });
      rig.store.failure = 'no space';
      const unstored = { ok: true, stored: false, warning: saying(/not stored.*no space/) };
      expect([await order(rig, type), await order(rig, type)]).toEqual([unstored, unstored]);
      await rig.restart();
      await rig.advance(30);
      expect(rig.antenna()).toMatchObject({
        state: 'manual.idle',
        lostOrder: { cause: saying(/no writes/) },
      });
      expect(rig.activeAlarms()).toContain('dish.order-lost');
    },
  );
});

it('state files that are zeroed hold what they may have held', async () => {
  const rig = await onAir([MINIMAL]);
  await rig.command({ type: 'emergency-stop' });
  rig.store.damage();
  for (let start = 0; start < 2; start++) {
    await rig.restart();
    await rig.advance(2);
    expect(await rig.command(TRACK)).toEqual(refusal('refused', saying(/emergency stop/)));
  }
  await order(rig, 'reset');
  expect(await rig.command(TRACK)).toEqual({ ok: true });
});

describe('the holder of an antenna', () => {
  it('holds its chain and its devices, across a restart, until released', async () => {
    const rig = await uplinkRig([MINIMAL]);
    const commands = [
      { type: 'reset', chain: 'uplink' },
      { type: 'set', device: 'hpa-a', point: 'attenuationDb', value: 0 },
      { type: 'vouch', antenna: 'dish' },
    ];
    await from(rig, 'eva', { type: 'take-control', antenna: 'dish' });
    await rig.restart();
    await rig.advance(2);
    for (const command of commands) {
      expect(await from(rig, 'jan', command)).toEqual(
        refusal('refused', saying(/eva has control/)),
      );
    }
    rig.station.gate.control.release('eva', 'the user was removed');
    for (const command of commands) expect(await from(rig, 'jan', command)).toEqual({ ok: true });
    expect(rig.journal.map(({ type }) => type)).toContain('control-released');
  });
});

describe('a held jog', () => {
  it.each([
    ['someone else', 'jan'],
    ['another client with the same name', 'eva'],
  ])('that %s stops stays stopped until it is begun afresh', async (_, stopper) => {
    const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
    const jog = { type: 'jog', antenna: 'dish', azRateDegS: 3 };
    const hold = async (times) => {
      const results = [];
      for (let count = 0; count < times; count++) {
        results.push((await from(rig, 'eva', jog)).ok);
        await rig.advance(0.2);
      }
      return results;
    };
    await hold(5);
    await from(rig, stopper, { type: 'stop', antenna: 'dish' });
    expect(await hold(20)).toEqual(Array(20).fill(false));
    expect(rig.antenna().moving).toBe(false);
    await rig.advance(1.1);
    expect(await hold(1)).toEqual([true]);
  });
});

it('a stopped jog that marked its beginning is not begun afresh by a gap', async () => {
  const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
  const jog = (begin) => from(rig, 'eva', { type: 'jog', antenna: 'dish', azRateDegS: 3, begin });
  await jog(true);
  await from(rig, 'jan', { type: 'stop', antenna: 'dish' });
  await rig.advance(5);
  expect([(await jog(false)).ok, (await jog(true)).ok]).toEqual([false, true]);
});

it('a stream that the controller will not follow over the zenith shows its true error', async () => {
  const travel = { antennas: { dish: { elevation: { maxDeg: 180 } } } };
  const plant = { antennas: { dish: { elevation: { maxDeg: 90 } } } };
  const rig = await uplinkRig([MINIMAL, travel], { mode: 'manual', plant });
  for (let second = 0; second < 60; second++) {
    await order(rig, 'follow', { azDeg: 180, elDeg: 170 });
    await rig.advance(1);
  }
  expect(rig.antenna()).toMatchObject({ phase: 'slewing', errorDeg: expect.closeTo(80, 0) });
  expect(rig.activeAlarms()).toEqual(['dish.limit']);
});

it.each([
  [2.5, 'program.following'],
  [40, 'manual.idle'],
])("after %d s of silence, a stream's move is in %s", async (durationS, state) => {
  const rig = await uplinkRig([MINIMAL], { mode: 'manual' });
  await order(rig, 'follow', { azDeg: 100, elDeg: 30 });
  await rig.advance(2);
  rig.inject({ type: 'cable', device: 'rotor', state: 'cut', durationS });
  await rig.advance(durationS + 25);
  expect(rig.antenna().state).toBe(state);
  expect(rig.activeAlarms()).toEqual(state === 'manual.idle' ? ['dish.order-lost'] : []);
});
