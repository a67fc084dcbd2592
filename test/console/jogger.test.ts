import { expect, onTestFinished, test, vi } from 'vitest';
import { Jogger } from '../../src/console/views/antenna/jogger.js';

const RATES = { azRateDegS: 1, elRateDegS: 0 };

function pad() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const station = { answer: { ok: true }, moves: 0 };
  const refusals = [];
  const send = async ({ azRateDegS }) => {
    if (azRateDegS) station.moves++;
    return station.answer;
  };
  const jogger = new Jogger('dish', send, (reason) => refusals.push(reason));
  const movesIn = async (ms) => {
    const before = station.moves;
    await vi.advanceTimersByTimeAsync(ms);
    return station.moves - before;
  };
  return { station, refusals, jogger, movesIn };
}

const entry = (type, subject, ok = true) => ({
  kind: 'command',
  type,
  subject,
  data: { ok, source: { name: 'anna' } },
});

test('a refusal ends the repeats until the button is pressed afresh', async () => {
  const { station, refusals, jogger, movesIn } = pad();
  jogger.press(RATES);
  expect(await movesIn(1500)).toBe(10);
  station.answer = { ok: false, error: { code: 'refused', message: 'it was stopped' } };
  expect(await movesIn(150)).toBe(1);
  station.answer = { ok: true };
  expect(await movesIn(5000)).toBe(0);
  expect(refusals).toEqual(['it was stopped']);
  jogger.press(RATES);
  expect(await movesIn(1500)).toBe(10);
});

test.each([entry('stop', 'dish'), entry('emergency-stop', 'station')])(
  'a $type that the station has taken ends them, even if no jog is refused',
  async (stop) => {
    const { refusals, jogger, movesIn } = pad();
    jogger.press(RATES);
    jogger.hear(entry('stop', 'yagi'));
    jogger.hear(entry('stop', 'dish', false));
    expect(await movesIn(1500)).toBe(10);
    jogger.hear(stop);
    expect(await movesIn(5000)).toBe(0);
    expect(refusals).toEqual([expect.stringMatching(/^anna stopped dish/)]);
  },
);
