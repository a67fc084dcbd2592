import { expect, test } from 'vitest';
import { applyMessage } from '../../../src/cli/client/mirror.js';
import { until } from '../../support/program.js';
import { apiRig, POINT } from '../support.js';

const JOG = { type: 'jog', antenna: 'dish', azRateDegS: 1, durationMs: 2000 };

test('the state and its changes add up to the snapshot', async () => {
  const rig = await apiRig();
  const { messages, ofType, command } = await rig.stream();
  expect(await command({ ...POINT, id: 'a' })).toEqual({ type: 'result', id: 'a', ok: true });
  expect((await command('{')).error.code).toBe('invalid');
  rig.station.alarms.define({ id: 'x.hot', severity: 'major', action: '' }).set('hot');
  await rig.advance(3.09);
  const { antennas, devices, alarms } = rig.station.snapshot();
  await command('{');
  expect(messages[0].type).toBe('state');
  expect(messages.reduce(applyMessage, undefined)).toMatchObject({
    devices: { rotor: devices.rotor },
    alarms,
    antennas: { dish: { phase: antennas.dish.phase } },
  });
  expect(
    ofType('changes').filter(({ changes }) => 'antennas.dish.azDeg' in changes).length,
  ).toBeGreaterThan(2);
  expect(ofType('changes').length).toBeLessThan(40);
  expect(ofType('heartbeat')).toHaveLength(3);
  expect(ofType('journal').map(({ entry }) => entry.type)).toContain('raised');
});

test("a jog ends with its connection, but a move and another's order do not", async () => {
  const rig = await apiRig();
  const dish = rig.station.antennas.get('dish');
  const jogger = await rig.stream();
  expect((await jogger.command(JOG)).ok).toBe(true);
  expect(dish.order.kind).toBe('jog');
  jogger.socket.terminate();
  await until('the stop', () => dish.order.kind === 'stop');

  const mover = await rig.stream();
  await mover.command(JOG);
  await mover.command(POINT);
  mover.socket.terminate();
  await (await rig.stream()).command('{');
  expect(dish.order.kind).toBe('point');
});

test('a client that stops reading misses messages, then gets the state afresh', async () => {
  const rig = await apiRig();
  const slow = await rig.stream();
  slow.socket.pause();
  for (let count = 0; count < 5000; count++)
    rig.station.journal.event('station', 'note', 'Bulk', 'x'.repeat(7900));
  slow.socket.resume();
  await rig.eventually('a second state', () => slow.ofType('state').length === 2);
  expect(slow.ofType('journal').length).toBeLessThan(2500);
});

test('a client that answers no ping is dropped', async () => {
  const rig = await apiRig();
  const { socket } = await rig.stream({ autoPong: false });
  await rig.advance(32);
  await until('the drop', () => socket.readyState === socket.CLOSED);
});

test('a state that takes many turns to send comes first, and loses no change meanwhile', async () => {
  const rig = await apiRig();
  const spec = { label: 'Count', type: 'number' };
  const { points } = rig.station;
  const many = Array.from({ length: 3000 }, (_, n) => points.define(`many.n${n}.count`, spec));
  const clients = await Promise.all([rig.stream(), rig.stream()]);
  for (const { command, messages } of clients) {
    await command('{');
    expect(messages[0].type).toBe('state');
  }
  points.announceLayout();
  points.remove('many.n0');
  points.announceLayout();
  many[1].set(7);
  await rig.advance(0.1);
  for (const { messages, ofType } of clients) {
    await until('the change', () => messages.reduce(applyMessage, undefined).many.n1.count === 7);
    expect(messages.reduce(applyMessage, undefined).many.n0).toBeUndefined();
    expect(ofType('state')).toHaveLength(2);
  }
});
