import { describe, expect, it } from 'vitest';
import { closed, transmit, watching } from './support.js';
import { restartOn } from '../../support/stored.js';

const STOW = { type: 'stow', antenna: 'dish' };

describe('a rule', () => {
  it('keys a carrier', async () => {
    const rig = await watching({ key: { when: closed(), do: transmit(true) } });
    await rig.input(true, 2);
    expect(rig.radiating()).toBe(true);
  });

  it.each([
    ["a person's mute", transmit(false), transmit(true), /only a person can undo that/],
    ["a person's stop", { type: 'stop', antenna: 'dish' }, STOW, /scenario has stopped dish/],
    ['an emergency stop', { type: 'emergency-stop' }, STOW, /emergency stop/],
    ['a lock-out', { type: 'lock-out', antenna: 'dish' }, STOW, /locked out/],
    ['the holder', { type: 'take-control', antenna: 'dish' }, STOW, /scenario has control/],
  ])('does not pass %s, after a restart either', async (_, before, step, words) => {
    const rig = await watching({ act: { when: closed(), confirm: true, do: step } });
    await rig.command(before);
    await rig.restart();
    await rig.input(true, 7);
    await rig.tell('confirm');
    await rig.advance(3);
    expect(rig.rule().failure).toMatch(words);
    expect([rig.radiating(), rig.antenna().mode === 'stow']).toEqual([false, false]);
  });

  it('does not pass a stop that version 1 stored', async () => {
    const rig = await watching({ act: { when: closed(), do: STOW } });
    await restartOn(rig, 'rule-stops');
    await rig.advance(3);
    await rig.input(true, 3);
    expect(rig.rule().failure).toMatch(/ana has stopped dish/);
  });

  it('passes no interlock', async () => {
    const rig = await watching({ key: { when: closed(), do: transmit(true) } });
    rig.signals('hpa').set('fault', 'power supply');
    await rig.advance(2);
    await rig.input(true, 2);
    expect([rig.radiating(), rig.rule().failure]).toEqual([
      false,
      expect.stringMatching(/inhibited by/),
    ]);
  });

  it.each([STOW, transmit(true)])(
    'does not go on to %j after an emergency stop in its run',
    async (step) => {
      const rig = await watching({ late: { when: closed(), do: [{ waitS: 5 }, step] } });
      await rig.input(true);
      await rig.command({ type: 'emergency-stop' });
      await rig.command({ type: 'reset', antenna: 'dish' });
      await rig.command({ type: 'track', antenna: 'dish', target: 'bird' });
      await rig.advance(6);
      expect(rig.rule().failure).toMatch(/emergency stop or a lock-out during this run/);
      expect([rig.radiating(), rig.antenna().mode]).toEqual([false, 'program']);
    },
  );

  it('keys no dish that is aimed at nothing', async () => {
    const rig = await watching({ key: { when: closed(), do: transmit(true) } });
    await rig.command({ type: 'emergency-stop' });
    await rig.command({ type: 'reset', antenna: 'dish' });
    await rig.input(true, 2);
    expect([rig.radiating(), rig.rule().failure]).toEqual([
      false,
      expect.stringMatching(/not aimed/),
    ]);
  });

  it('moves an antenna again once a person has', async () => {
    const rig = await watching({ park: { when: closed(), do: STOW } });
    await rig.command({ type: 'stop', antenna: 'dish' });
    await rig.command({ type: 'track', antenna: 'dish', target: 'bird' });
    await rig.input(true);
    expect([rig.antenna().mode, rig.activeAlarms()]).toEqual(['stow', ['dish.order-lost']]);
  });

  it("raises an alarm when it mutes a person's carrier, and none for its own", async () => {
    const rig = await watching({
      mute: { when: closed(1), do: transmit(false) },
      key: { when: closed(2), do: transmit(true) },
    });
    await rig.command(transmit(true));
    await rig.input(true);
    expect([rig.radiating(), rig.activeAlarms()]).toEqual([false, ['uplink.carrier-lost']]);
    await rig.input(false);
    await rig.input(true, 2, 2);
    expect(rig.radiating()).toBe(true);
    await rig.input(true);
    expect([rig.radiating(), rig.activeAlarms()]).toEqual([false, []]);
  });
});

describe('a restart keys no carrier through a rule', () => {
  const is = (point, equals) => ({ point, equals });
  const restarted = async (rig, crash = false) => {
    rig.inject({ type: 'restart', downS: 2, crash });
    await rig.advance(3);
  };

  it('that brings a lost carrier back', async () => {
    const when = [is('chains.uplink.transmitting', false), closed()];
    const rig = await watching({ revive: { when, do: transmit(true) } });
    await rig.command(transmit(true));
    await rig.input(true);
    await rig.input(false, 0);
    await restarted(rig);
    await rig.advance(10);
    await rig.input(true, 3);
    expect([rig.radiating(), rig.rule().state]).toEqual([false, 'asking']);
    await rig.tell('confirm');
    await rig.advance(2);
    expect(rig.radiating()).toBe(true);
  });

  it('whose conditions came to hold while the daemon was down', async () => {
    const rig = await watching({ key: { when: closed(), do: transmit(true) } });
    await restarted(rig, true);
    await rig.input(true, 10);
    expect([rig.radiating(), rig.rule().state]).toEqual([false, 'asking']);
  });

  it('whose conditions held before, and return late', async () => {
    const rig = await watching({
      key: { when: closed(), do: transmit(true) },
      mute: { when: closed(2), do: transmit(false) },
    });
    await rig.input(true, 2);
    await rig.input(true, 2, 2);
    await restarted(rig);
    await rig.input(false, 20);
    await rig.input(true, 3);
    expect([rig.radiating(), rig.rule().state]).toEqual([false, 'asking']);
  });

  it('that waits for a dish which goes back to its target', async () => {
    const far = { targets: { far: { azDeg: 20, elDeg: 30 } } };
    const when = [is('antennas.dish.target', 'far'), is('antennas.dish.phase', 'tracking')];
    const rig = await watching({ key: { when, do: transmit(true) } }, far);
    await rig.command({ type: 'track', antenna: 'dish', target: 'far' });
    await restarted(rig);
    await rig.advance(45);
    expect([rig.radiating(), rig.rule().state]).toEqual([false, 'asking']);
  });

  it('but the rule acts by itself on what happens later', async () => {
    const rig = await watching({ key: { when: closed(), do: transmit(true) } });
    await restarted(rig);
    await rig.advance(8);
    await rig.input(true, 2);
    expect(rig.radiating()).toBe(true);
  });
});
