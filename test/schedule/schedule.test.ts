import { describe, expect, it } from 'vitest';
import { separationDeg } from '../../src/core/angles.js';
import { shack } from './support.js';

const FIRST = { targets: { first: {} } };

async function passesOf(rig, hours = 1) {
  const query = rig.station.queries.find(({ name }) => name === 'schedule');
  return (await rig.clock.settle(query.run({ hours }))).passes;
}

const advanceTo = (rig, time, afterS = 0) =>
  rig.clock.advance(Date.parse(time) + 1000 * afterS - rig.clock.utcMs());
const events = (rig) =>
  rig.journal
    .filter(({ type }) => ['aos', 'los', 'pass-missed'].includes(type))
    .map(({ type, data }) => `${type} ${data.target}`);
const command = (rig, type, fields = {}) => rig.command({ type, antenna: 'yagi', ...fields });

it('parks, leaves in time for AOS, announces the pass, and parks again', async () => {
  const rig = await shack({ schedule: FIRST });
  const [{ aos, los }] = await passesOf(rig);
  await advanceTo(rig, aos, -200);
  expect(rig.antenna()).toMatchObject({
    phase: 'stowed',
    scheduleState: 'waiting',
    nextTarget: 'first',
  });
  await advanceTo(rig, aos, -1);
  expect(separationDeg(rig.truth().beam(), rig.truth().targetDirection())).toBeLessThan(3);
  await advanceTo(rig, los, 3);
  const times = rig.journal
    .filter(({ type }) => type === 'aos' || type === 'los')
    .map(({ time }) => Date.parse(time));
  expect(events(rig)).toEqual(['aos first', 'los first']);
  expect(Math.abs(times[0] - Date.parse(aos))).toBeLessThan(1000);
  expect(Math.abs(times[1] - Date.parse(los))).toBeLessThan(1000);
  expect(rig.antenna()).toMatchObject({ mode: 'stow', phase: 'slewing' });
  await rig.until(() => rig.antenna().phase === 'stowed');
  expect(separationDeg(rig.truth().beam(), { azDeg: 20, elDeg: 90 })).toBeLessThan(2);
  expect(rig.activeAlarms()).toEqual([]);
});

it('gives a conflict to the higher priority, and the rest of its pass to the loser', async () => {
  const rig = await shack({ schedule: { targets: { first: {}, close: { priority: 5 } } } });
  const [first, close] = await passesOf(rig);
  expect(first).toMatchObject({ target: 'first', status: 'shortened', conflictsWith: ['close'] });
  expect(close).toMatchObject({
    status: 'scheduled',
    tracked: [{ from: close.aos, to: close.los }],
  });
  await advanceTo(rig, close.aos, -1);
  expect(separationDeg(rig.truth().beam(), rig.truth().targetDirection())).toBeLessThan(3);
  await advanceTo(rig, close.los, 3);
  expect(events(rig)).toEqual(['aos first', 'los first', 'aos close', 'los close']);
});

it('takes only what is above the minimum elevation and the horizon mask', async () => {
  const all = await passesOf(await shack({ schedule: FIRST }), 24);
  const high = all.filter(({ maxElDeg }) => maxElDeg > 30);
  const above = await passesOf(
    await shack({ schedule: { targets: { first: { minElevationDeg: 30 } } } }),
    24,
  );
  const masked = await passesOf(
    await shack({ schedule: FIRST, antenna: { horizon: [{ azDeg: 0, elDeg: 30 }] } }),
    24,
  );
  expect(high.length).toBeLessThan(all.length);
  expect([above.length, masked.length]).toEqual([high.length, high.length]);
  expect(above[0].aos > high[0].aos).toBe(true);
  expect(masked[0].gaps.map(({ reason }) => reason)).toEqual(
    Array(2).fill('the target is behind the horizon mask'),
  );
});

describe('yields', () => {
  it.each([
    ['a track order', 'track', { target: 'far' }],
    ['a holder of control', 'take-control', {}],
    ['a lock-out', 'lock-out', {}],
    ['a pause', 'schedule-pause', {}],
  ])('to %s', async (_, type, fields) => {
    const rig = await shack({ schedule: FIRST });
    const [{ aos }] = await passesOf(rig);
    await command(rig, type, fields);
    await advanceTo(rig, aos, 60);
    expect(rig.antenna().target).not.toBe('first');
    expect(events(rig)).toEqual(['pass-missed first']);
  });

  it('the rest of a pass to a stop, unless it is told to go on', async () => {
    const rig = await shack({ schedule: { ...FIRST, yieldS: 10 } });
    const [{ aos }] = await passesOf(rig);
    await advanceTo(rig, aos, 20);
    await command(rig, 'stop');
    await rig.advance(120);
    expect(rig.antenna()).toMatchObject({ phase: 'idle', scheduleState: 'yielding' });
    await command(rig, 'schedule-pause', { on: false });
    await rig.advance(2);
    expect(events(rig)).toEqual(['aos first', 'los first', 'aos first']);
  });

  it('to a manual move for a while', async () => {
    const rig = await shack({ schedule: FIRST });
    const [{ aos }] = await passesOf(rig);
    await advanceTo(rig, aos, -200);
    await command(rig, 'point', { azDeg: 30, elDeg: 80 });
    expect(await rig.until(() => rig.antenna().target === 'first')).toBeCloseTo(300, -1);
  });
});

it('adds and removes passes, and keeps both across a restart', async () => {
  const rig = await shack({ schedule: FIRST });
  const [{ aos }] = await passesOf(rig);
  expect(await command(rig, 'schedule-remove', { target: 'first', at: aos })).toEqual({ ok: true });
  const { data } = await command(rig, 'schedule-add', { target: 'close' });
  await rig.restart();
  expect(await passesOf(rig)).toMatchObject([
    { target: 'first', status: 'removed' },
    { target: 'close', status: 'scheduled', origin: 'added' },
  ]);
  await advanceTo(rig, data.aos, 30);
  await rig.restart(5);
  await rig.advance(15);
  expect(rig.antenna().target).toBe('close');
  await command(rig, 'schedule-remove', { target: 'close', at: data.aos });
  await rig.advance(2);
  expect(rig.antenna().mode).toBe('stow');
});

it.each([
  ['schedule-add', { target: 'frist' }, 'not-found'],
  ['schedule-add', { target: 'first', to: '2020-01-01T00:00:00Z' }, 'invalid'],
  ['schedule-add', { target: 'first', from: '2040-01-01T00:00:00Z' }, 'out-of-range'],
  ['schedule-add', { target: 'first', mode: 'step' }, 'unsupported'],
  ['schedule-remove', { target: 'first', at: '2027-01-10T00:50:00Z' }, 'not-found'],
])('refuses %s %j', async (type, fields, code) => {
  expect((await command(await shack({ schedule: FIRST }), type, fields)).error.code).toBe(code);
});

it('plans again when the clock steps, into a pass and back out of it', async () => {
  const rig = await shack({ schedule: FIRST });
  const [, later] = await passesOf(rig, 4);
  const byS = (Date.parse(later.aos) - rig.clock.utcMs()) / 1000 + 30;
  rig.inject({ type: 'clock-step', byS });
  await rig.advance(3);
  expect(rig.antenna().target).toBe('first');
  rig.inject({ type: 'clock-step', byS: -byS });
  await rig.advance(3);
  expect(rig.antenna().mode).toBe('stow');
  expect(events(rig)).toEqual(['aos first', 'los first']);
});

it('takes on an edited schedule, and refuses one that names no target', async () => {
  const rig = await shack();
  const edited = (targets) => {
    const { config } = rig.station;
    return { ...config, schedule: { yagi: { ...config.schedule.yagi, targets } } };
  };
  const rule = { priority: 0, minElevationDeg: 0, mode: 'program' };
  expect(() => rig.station.reconfigure(edited({ fra: rule }))).toThrow(
    'schedule.yagi.targets.fra: no such target',
  );
  rig.station.reconfigure(edited({ far: rule }));
  await rig.advance(1);
  expect(rig.antenna().nextTarget).toBe('far');
});

it('raises an alarm while a pass cannot be tracked', async () => {
  const rig = await shack({ schedule: FIRST });
  const [{ aos }] = await passesOf(rig);
  const mend = rig.inject({ type: 'cable', device: 'rotor', state: 'cut' });
  await advanceTo(rig, aos, 30);
  expect(rig.activeAlarms()).toContain('yagi.schedule');
  mend();
  await rig.until(() => rig.antenna().phase === 'tracking', 120);
  expect(rig.activeAlarms()).toEqual([]);
});
