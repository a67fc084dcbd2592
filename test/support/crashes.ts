import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { Random } from '../../src/core/random.js';
import { client } from './daemon.js';

const COMMANDS = [
  { type: 'track', antenna: 'dish', target: 'bird', mode: 'program' },
  { type: 'track', antenna: 'dish', target: 'tower', mode: 'program' },
  { type: 'stop', antenna: 'dish' },
  { type: 'lock-out', antenna: 'dish', on: true },
  { type: 'lock-out', antenna: 'dish', on: false },
  { type: 'lock-out', antenna: 'dish', on: false },
  { type: 'schedule-pause', antenna: 'dish', on: true },
  { type: 'schedule-pause', antenna: 'dish', on: false },
];

function after(state, { type, target, on }) {
  if (type === 'schedule-pause') return { ...state, paused: on };
  if (type !== 'lock-out') return state.hold ? state : { ...state, target: target ?? null };
  return on ? { ...state, target: null, hold: 'lock-out' } : { ...state, hold: null };
}

/**
 * Kills a daemon at random moments in a stream of commands. After each, it must come back with all
 * that it had accepted, with or without the one command that it had not answered yet. Gives the
 * longest stretch of telemetry that was lost.
 */
export async function crashRepeatedly(space, rounds, seed = 1) {
  const random = new Random(seed);
  const plant = await space.plant();
  const targets = { ...plant.targets, tower: { azDeg: 175, elDeg: 30 } };
  const station = await space.configure({ ...plant, targets, mqtt: false });
  const api = client(station);
  let possible = [{ target: null, hold: null, paused: false }];
  let killed;
  let longestLossS = 0;
  for (let round = 0; ; round++) {
    const daemon = await space.run(station);
    const { target, hold, scheduleState } = await api.dish((dish) => dish.azDeg !== null);
    const seenMs = Date.now();
    let state = { target, hold, paused: scheduleState === 'paused' };
    const promised = possible.some((one) => JSON.stringify(one) === JSON.stringify(state));
    assert(
      promised,
      `round ${round}: found ${JSON.stringify(state)}, not ${JSON.stringify(possible)}`,
    );
    assert.deepEqual(await api.alarmIds(), hold ? ['dish.lock-out'] : []);
    if (killed) {
      const to = new Date(killed.atMs).toISOString();
      const { samples } = await api.get(`history?point=antennas.dish.azDeg&to=${to}`);
      const keptMs = Math.max(Date.parse(samples.at(-1)?.time ?? 0), killed.seenMs);
      longestLossS = Math.max(longestLossS, (killed.atMs - keptMs) / 1000);
    }
    if (round === rounds) return { longestLossS };

    const killing = pause(random.between(0, 7000)).then(() => {
      killed = { atMs: Date.now(), seenMs };
      return daemon.stop('SIGKILL');
    });
    for (;;) {
      const command = COMMANDS[Math.floor(random.next() * COMMANDS.length)];
      possible = [state, after(state, command)];
      const result = await api.send(command).catch(() => null);
      if (result === null) break;
      if (result.ok) state = possible[1];
      await pause(20);
    }
    await killing;
  }
}
