import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sleep } from '../../src/core/clock.js';
import { parseConfig } from '../../src/assembly/config/load.js';
import { simRig } from '../support/rig.js';

const OPERATOR = { channel: 'http', name: 'a', role: 'engineer' };
const COMMANDS = {
  track: { type: 'track', target: 'bird' },
  point: { type: 'point', azDeg: 170, elDeg: 40 },
  stow: { type: 'stow' },
  stop: { type: 'stop' },
  lock: { type: 'lock-out', on: true },
  unlock: { type: 'lock-out', on: false },
};
const step = fc.record({
  act: fc.constantFrom(...Object.keys(COMMANDS), 'track', 'unlock', 'wind', 'calm', 'edit'),
  muteMs: fc.constantFrom(0, 50, 400),
  muteFails: fc.constantFrom(false, false, true),
  thenMs: fc.constantFrom(0, 30, 200),
});

test('any run of orders, holds, edits and slow or failed mutes ends as the ranks say', async () => {
  const rig = await simRig('drift', { mode: 'manual' });
  const { station, clock } = rig;
  const dish = station.antennas.get('dish');
  const send = (name) => station.gate.submit({ ...COMMANDS[name], antenna: 'dish' }, OPERATOR);
  let mute;
  dish.beforeMove(async () => {
    const { muteMs, muteFails } = mute;
    await sleep(clock, muteMs);
    if (muteFails) throw new Error('not muted');
  });
  let edits = 0;
  const edit = () => {
    const targets = { bird: { azDeg: 180 + (edits++ % 2), elDeg: 34 } };
    station.reconfigure(parseConfig({ ...rig.bench.configKeys, targets }));
  };

  for (const steps of fc.sample(fc.array(step, { minLength: 3, maxLength: 9 }), 80)) {
    dish.hold('wind-stow', null);
    await Promise.all([send('unlock'), send('stop')]);
    const accepted = ['stop'];
    let stoppedInWind = false;
    for (const [index, { act, thenMs }] of steps.entries()) {
      const { heldBy } = dish;
      mute = steps[index];
      if (act === 'edit') edit();
      else if (!COMMANDS[act]) dish.hold('wind-stow', act === 'wind' ? '25 m/s' : null);
      else void send(act).then(({ ok }) => ok && act !== 'unlock' && (accepted[index + 1] = act));
      stoppedInWind = dish.heldBy === heldBy && (stoppedInWind || act === 'stop');
      await clock.advance(thenMs);
      if (dish.heldBy === 'lock-out') expect(dish.order.kind).toBe('stop');
    }
    mute = { muteMs: 0, muteFails: false };
    await rig.advance(6);

    const story = JSON.stringify(steps);
    const last = accepted.findLast(Boolean);
    expect(rig.store.read('antenna.dish')?.order != null, story).toBe(last === 'track');
    if (dish.heldBy === 'wind-stow') {
      expect(stoppedInWind ? ['stop', 'stow'] : ['stow'], story).toContain(dish.order.kind);
    } else if (last === 'track') {
      expect(dish.order.target, story).toBe(station.targets.get('bird').target);
    } else {
      // A wind that has passed leaves the antenna stopped or stowed.
      expect([last, 'stop', 'stow'], story).toContain(dish.order.kind);
    }
  }
});
