import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simRig } from '../support/rig.js';

const as = (name, role = 'operator') => ({ channel: 'http', name, role });
const point = { type: 'point', antenna: 'dish', azDeg: 170, elDeg: 30 };
const stop = { type: 'stop', antenna: 'dish' };

async function gate() {
  const rig = await simRig('drift', { mode: 'manual' });
  const send = (command, source = as('a')) =>
    rig.clock.settle(rig.station.gate.submit(command, source));
  const codeOf = async (command, source) => (await send(command, source)).error?.code ?? 'ok';
  return { rig, send, codeOf };
}

test.each([
  [null, 'invalid', /JSON object/],
  [{ ...point, type: 'piont' }, 'invalid', /did you mean "point"/],
  [{ ...point, azDeg: '49,52' }, 'invalid', /azDeg: expected a number.*49\.52/],
  [{ ...point, azDeg: undefined, az: 1 }, 'invalid', /azDeg: missing/],
  [{ ...point, elDeg: NaN }, 'invalid', /elDeg/],
  [{ ...point, elDeg: 91 }, 'out-of-range', /90/],
  [{ ...point, antenna: 'disk' }, 'not-found', /did you mean "dish"/],
  [{ ...point, expires: '2020-01-01T00:00:00Z' }, 'expired', /2020/],
  [{ type: 'track', antenna: 'dish', target: 'constructor' }, 'not-found', /target/],
  [
    { type: 'track', antenna: 'dish', target: 'bird', mode: 'monopulse' },
    'unsupported',
    /feed|receiver/,
  ],
  [{ type: 'set', device: 'rotor', point: 'azDeg', value: 1 }, 'invalid', /read-only/],
  [{ type: 'reset' }, 'invalid', /antenna/],
])('%j is refused with its reason, and nothing moves', async (command, code, message) => {
  const { rig, send } = await gate();
  const before = rig.antenna().azDeg;
  expect(await send(command)).toEqual({
    ok: false,
    error: { code, message: expect.stringMatching(message) },
  });
  await rig.advance(5);
  expect(rig.antenna()).toMatchObject({ azDeg: before, phase: 'idle' });
});

test('a repeated id gets its first answer and is not carried out again', async () => {
  const { rig, send } = await gate();
  expect(await send({ ...point, id: 'x' })).toEqual({ id: 'x', ok: true });
  await send(stop);
  expect(await send({ ...point, id: 'x' })).toEqual({ id: 'x', ok: true });
  expect(rig.station.antennas.get('dish').order.kind).toBe('stop');
});

test.each([point, stop])('a stop that reuses the id of a $type still stops', async (first) => {
  const { rig, send } = await gate();
  await send({ ...first, id: 1 });
  await send(point);
  await send({ ...stop, id: 1 });
  expect(rig.station.antennas.get('dish').order.kind).toBe('stop');
});

test('only the holder moves an antenna, but any operator stops it or takes over', async () => {
  const { rig, codeOf } = await gate();
  const take = { type: 'take-control', antenna: 'dish' };
  expect(await codeOf(take, as('a'))).toBe('ok');
  expect(await codeOf(point, as('b'))).toBe('refused');
  expect(await codeOf(take, as('b'))).toBe('refused');
  expect(await codeOf(stop, as('b'))).toBe('ok');
  expect(await codeOf(stop, as('c', 'viewer'))).toBe('forbidden');
  expect(await codeOf({ ...take, force: true }, as('b'))).toBe('ok');
  expect(rig.antenna().holder).toBe('b');
  expect(await codeOf(point, as('a'))).toBe('refused');
  expect(await codeOf({ type: 'release-control', antenna: 'dish' }, as('b'))).toBe('ok');
  expect(await codeOf(point, as('a'))).toBe('ok');
});

test('a flood is refused and barely journalled, and a stop still passes', async () => {
  const { rig, codeOf } = await gate();
  const codes = await rig.clock.settle(
    Promise.all(Array.from({ length: 1000 }, () => rig.station.gate.submit(point, as('a')))),
  );
  expect(codes.filter((result) => result.error?.code === 'rate-limited')).toHaveLength(800);
  expect(await codeOf(stop)).toBe('ok');
  expect(await codeOf(point, as('b'))).toBe('ok');
  expect(rig.journal.length).toBeLessThan(210);
});

test('each command is journalled with its source and result', async () => {
  const { rig, send } = await gate();
  await send({ ...point, elDeg: 99 });
  expect(rig.journal.at(-1)).toMatchObject({
    kind: 'command',
    subject: 'dish',
    data: { command: { elDeg: 99 }, source: { name: 'a' }, error: { code: 'out-of-range' } },
  });
});

test('no JSON makes a command fail inside', async () => {
  const { rig, send } = await gate();
  const commands = rig.station.gate.specs().map(({ type, fields }) => {
    const value = fc.oneof(
      fc.constantFrom('dish', 'bird', 'rotor', '__proto__', 1, true),
      fc.jsonValue(),
    );
    const keys = Object.fromEntries(Object.keys(fields).map((key) => [key, value]));
    return fc.record({ ...keys, type: fc.constant(type) }, { requiredKeys: ['type'] });
  });
  let sender = 0;
  await fc.assert(
    fc.asyncProperty(fc.oneof(fc.jsonValue(), ...commands), async (command) => {
      const result = await send(command, as(`s${sender++}`, 'engineer'));
      expect(result.error?.code).not.toBe('failed');
    }),
    { numRuns: 1000 },
  );
});
