import { describe, expect, it } from 'vitest';
import { simRig } from '../../support/rig.js';
import { closed, relay, watching } from './support.js';
import { restartOn } from '../../support/stored.js';

const cut = (rig) => rig.inject({ type: 'cable', device: 'aux', state: 'cut' });

describe('a rule', () => {
  it('runs once its conditions have held, by name, and again only after they have ended', async () => {
    const rig = await watching({ fan: { when: closed(), forS: 3, do: relay(true) } });
    await rig.input(true, 2);
    expect(rig.rule()).toMatchObject({ state: 'holding', holds: true, lastRun: null });
    await rig.input(false);
    await rig.input(true, 2);
    expect(rig.output()).toBe(false);
    await rig.advance(10);
    expect([rig.output(), rig.runs(), rig.rule().state]).toEqual([true, 1, 'done']);
    expect(rig.journal.map(({ message }) => message)).toContain(
      'rule:fan (rule) set aux.relay1 to true',
    );
    await rig.input(false);
    await rig.input(true, 4);
    expect(rig.runs()).toBe(2);
  });

  it.each([{ equals: false }, { not: true }])(
    'takes an unknown point neither for %j nor for its end',
    async (test) => {
      const rig = await watching({
        fan: { when: { point: 'devices.aux.input1', ...test }, forS: 8, do: { waitS: 0 } },
      });
      let mend = cut(rig);
      await rig.advance(12);
      expect([rig.rule().holds, rig.runs()]).toEqual([null, 0]);
      mend();
      await rig.until(() => rig.runs() === 1, 15);
      mend = cut(rig);
      await rig.advance(5);
      mend();
      await rig.advance(12);
      expect([rig.rule().holds, rig.runs()]).toEqual([true, 1]);
    },
  );

  it('needs all of its conditions, and one of those under any', async () => {
    const rig = await watching({
      fan: { when: [closed(1), { any: [closed(2), closed(3)] }], do: relay(true) },
    });
    await rig.input(true, 1, 3);
    expect(rig.runs()).toBe(0);
    await rig.input(true, 1, 1);
    expect(rig.runs()).toBe(1);
  });

  it('waits for a time, and for a condition', async () => {
    const steps = [{ waitS: 5 }, relay(true), { until: closed(2) }, relay(true, 2)];
    const rig = await watching({ fan: { when: closed(), do: steps } });
    await rig.input(true);
    await rig.input(false, 3);
    expect([rig.rule().step, rig.output()]).toEqual([1, false]);
    await rig.advance(5);
    expect([rig.rule().step, rig.output(), rig.output(2)]).toEqual([3, true, false]);
    await rig.input(true, 1, 2);
    expect([rig.rule().state, rig.output(2)]).toEqual(['watching', true]);
  });

  it.each([
    ['stop', false],
    ['continue', true],
  ])(
    'with onFailure %s has an alarm for a failed step until it is acknowledged',
    async (onFailure, goesOn) => {
      const steps = [{ until: closed(2), timeoutS: 2 }, relay(true)];
      const rig = await watching({ fan: { when: closed(), onFailure, do: steps } });
      await rig.input(true, 4);
      expect(rig.output()).toBe(goesOn);
      expect(rig.rule().failure).toMatch(
        /^step 1, wait up to 2 s until devices.aux.input2 is true: the time ran out/,
      );
      await rig.restart();
      expect(rig.activeAlarms()).toContain('fan.rule-failed');
      await rig.command({ type: 'acknowledge', alarm: 'fan.rule-failed' });
      expect(rig.station.alarms.list().map(({ id }) => id)).not.toContain('fan.rule-failed');
    },
  );

  it('asks, withdraws its question, takes a no, and runs on a yes', async () => {
    const rig = await watching({ fan: { when: closed(), confirm: true, do: relay(true) } });
    await rig.input(true);
    expect(rig.activeAlarms()).toEqual(['fan.rule-asking']);
    await rig.input(false);
    expect((await rig.tell('confirm')).error.message).toBe(
      'the rule fan is not asking; it is watching',
    );
    await rig.input(true);
    await rig.tell('cancel');
    await rig.advance(2);
    expect([rig.rule().state, rig.runs()]).toEqual(['done', 0]);
    await rig.input(false);
    await rig.input(true);
    await rig.tell('confirm');
    await rig.advance(1);
    expect(rig.output()).toBe(true);
  });

  it.each(['cancel', 'disable'])('sends no more after rule-%s', async (verb) => {
    const rig = await watching({ fan: { when: closed(), do: [{ waitS: 2 }, relay(true)] } });
    await rig.input(true);
    expect(await rig.tell(verb)).toEqual({ ok: true });
    await rig.advance(3);
    expect(rig.output()).toBe(false);
  });

  it('is stopped when it and another undo each other, across a restart too', async () => {
    const is = (equals) => ({ point: 'devices.aux.relay1', equals });
    const rig = await watching({
      on: { when: is(false), forS: 1, maxRuns: 3, do: relay(true) },
      off: { when: is(true), forS: 1, do: relay(false) },
    });
    await rig.until(() => rig.runs() === 4);
    await rig.advance(0.8);
    await rig.restart();
    await rig.advance(20);
    expect([rig.rule().state, rig.runs()]).toEqual(['looping', 6]);
    await rig.restart();
    expect(rig.activeAlarms()).toContain('on.rule-stopped');
    await rig.tell('enable');
    await rig.until(() => rig.runs() === 7, 10);
  });
});

describe('after a restart a rule', () => {
  const FAN = { fan: { when: closed(), do: [relay(true), { waitS: 3 }, relay(true, 2)] } };

  it('stays disabled', async () => {
    const rig = await watching(FAN);
    await rig.tell('disable');
    rig.inject({ type: 'restart', crash: true });
    await rig.input(true, 8);
    expect(rig.rule()).toMatchObject({ state: 'disabled', reason: 'scenario has disabled it' });
    await rig.tell('enable');
    await rig.advance(1);
    expect(rig.output()).toBe(true);
  });

  it('is disabled, with an alarm, if its file is damaged', async () => {
    const rig = await watching(FAN);
    await rig.tell('disable');
    rig.store.damage('rule.fan');
    await rig.restart();
    await rig.input(true, 8);
    expect([rig.runs(), rig.activeAlarms()]).toEqual([0, ['fan.rule-stopped']]);
  });

  it('asks, if the disk may have lost that it was disabled', async () => {
    const rig = await watching(FAN);
    rig.inject({ type: 'storage', fault: 'failing' });
    expect(await rig.tell('disable')).toMatchObject({ ok: true, stored: false });
    await rig.restart();
    await rig.input(true, 8);
    expect([rig.runs(), rig.rule().state]).toEqual([0, 'asking']);
  });

  it('does not go on with a run, and says so', async () => {
    const rig = await watching(FAN);
    await rig.input(true);
    rig.inject({ type: 'restart', crash: true });
    await rig.advance(12);
    expect([rig.runs(), rig.output(2), rig.activeAlarms()]).toEqual([
      1,
      false,
      ['fan.rule-failed'],
    ]);
  });

  it('acts on what began while the daemon was down, but not on its first polls', async () => {
    const offline = { point: 'devices.aux.online', equals: false };
    const rig = await watching({
      ...FAN,
      blind: { when: offline, do: { type: 'stow', antenna: 'dish' } },
    });
    rig.inject({ type: 'restart', downS: 2 });
    await rig.input(true, 9);
    expect([rig.runs(), rig.output()]).toEqual([1, true]);
  });

  it('reads what version 1 stored', async () => {
    const rig = await watching(FAN);
    await restartOn(rig, 'rule.fan');
    expect(rig.rule()).toMatchObject({
      reason: 'ana has disabled it',
      failure: 'it failed',
      lastRun: '1970-01-01T00:00:00.000Z',
    });
  });
});

it.each(['rules-diversity', 'rules-ups'])('%s meets its checks', async (name) => {
  const rig = await simRig(name);
  await rig.advance(rig.bench.durationS);
  const { checks } = rig.bench.results();
  expect(checks.length).toBeGreaterThan(8);
  expect(checks.filter(({ passed }) => !passed)).toEqual([]);
});
