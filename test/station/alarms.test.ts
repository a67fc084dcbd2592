import { expect, test } from 'vitest';
import { parseConfig } from '../../src/assembly/config/load.js';
import { simRig } from '../support/rig.js';

const HIGH = { point: 'antennas.dish.elDeg', high: 50, deadBand: 5, delayS: 10 };

async function limited(limits = { high: HIGH }) {
  const rig = await simRig('drift', { mode: 'manual', station: { limits } });
  const goTo = async (elDeg) => {
    await rig.command({ type: 'point', antenna: 'dish', azDeg: 180, elDeg });
    await rig.until(() => Math.abs(rig.antenna().elDeg - elDeg) < 0.2);
  };
  return { rig, goTo, listed: () => rig.station.alarms.list() };
}

test('a limit waits out its delay, clears past its dead band, and stays until acknowledged', async () => {
  const { rig, goTo, listed } = await limited();
  await goTo(52);
  await goTo(40);
  expect(listed()).toEqual([]);
  await goTo(52);
  await rig.advance(10);
  expect(listed()).toMatchObject([{ id: 'limits.high', active: true, acknowledged: false }]);
  await goTo(47);
  expect(rig.activeAlarms()).toEqual(['limits.high']);
  await goTo(44);
  expect(listed()).toMatchObject([{ active: false, acknowledged: false }]);
  await rig.command({ type: 'acknowledge', alarm: 'limits.high' });
  expect(listed()).toEqual([]);
});

test('a shelf outlives a restart and a clock step, then ends and calls again', async () => {
  const { rig, goTo, listed } = await limited();
  await goTo(60);
  await rig.advance(11);
  await rig.command({ type: 'shelve', alarm: 'limits.high', durationS: 100 });
  rig.inject({ type: 'clock-step', byS: 86_400 });
  await rig.advance(1);
  await rig.restart();
  await rig.advance(49);
  expect(listed()).toMatchObject([
    { active: true, acknowledged: true, shelvedUntil: expect.any(String) },
  ]);
  await rig.advance(51);
  expect(listed()).toMatchObject([{ active: true, acknowledged: false, shelvedUntil: null }]);
});

test('limits change while running, and a bad edit changes nothing', async () => {
  const { rig } = await limited();
  const edit = (change) => () =>
    rig.station.reconfigure(parseConfig({ ...rig.bench.configKeys, ...change }));
  const low = { point: 'antennas.dish.elDeg', low: 80 };
  expect(edit({ limits: { low, odd: { ...low, point: 'antennas.dish.el' } } })).toThrow(/elDeg/);
  expect(edit({ limits: { low }, dataDir: 'elsewhere' })).toThrow(/dataDir: .*restart/);
  await rig.advance(1);
  expect(rig.activeAlarms()).toEqual([]);
  edit({ limits: { low } })();
  await rig.advance(1);
  expect(rig.activeAlarms()).toEqual(['limits.low']);
});

test('a shelf is not lengthened when a clock that booted behind is set', async () => {
  const { rig, goTo, listed } = await limited();
  await goTo(60);
  await rig.command({ type: 'shelve', alarm: 'limits.high', durationS: 100 });
  const restarted = rig.restart(1);
  rig.inject({ type: 'clock-step', byS: -86_400 });
  await restarted;
  rig.inject({ type: 'clock-step', byS: 86_400 });
  await rig.advance(101);
  expect(listed().find(({ id }) => id === 'limits.high').shelvedUntil).toBeNull();
});

test('an alarm that chatters stays raised, and clears a minute after its cause', async () => {
  const { rig } = await limited();
  const alarm = rig.station.alarms.define({ id: 'cable.loose', severity: 'major', action: '' });
  for (let second = 0; second < 1000; second++) {
    alarm.set(second % 2 ? null : 'loose');
    await rig.advance(1);
  }
  expect(rig.journal.filter(({ subject }) => subject === 'cable.loose').length).toBeLessThan(110);
  expect(rig.activeAlarms()).toEqual(['cable.loose']);
  await rig.advance(60);
  expect(rig.activeAlarms()).toEqual([]);
});

test('a shelved alarm that has cleared stays listed, through a restart, and can be lifted', async () => {
  const { rig, goTo, listed } = await limited();
  await goTo(60);
  await rig.advance(11);
  await rig.command({ type: 'shelve', alarm: 'limits.high', durationS: 3600 });
  await goTo(40);
  // A restart in the middle of a move would lose the order, and raise an alarm of its own.
  await rig.advance(5);
  const shelved = { id: 'limits.high', active: false, shelvedUntil: expect.any(String) };
  expect(listed()).toMatchObject([shelved]);
  await rig.restart();
  await rig.advance(2);
  expect(listed()).toMatchObject([{ ...shelved, message: expect.stringMatching(/limits.high/) }]);

  await rig.command({ type: 'unshelve', alarm: 'limits.high' });
  expect(listed()).toEqual([]);
  await goTo(60);
  await rig.advance(11);
  expect(listed()).toMatchObject([{ active: true, acknowledged: false, shelvedUntil: null }]);
});

test('a shelf is listed even if its alarm was never raised, and leaves when it ends', async () => {
  const { rig, listed } = await limited();
  await rig.command({ type: 'shelve', alarm: 'rotor.offline', durationS: 60 });
  expect(listed()).toMatchObject([{ id: 'rotor.offline', active: false }]);
  await rig.advance(61);
  expect(listed()).toEqual([]);
});
