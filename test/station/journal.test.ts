import { expect, test } from 'vitest';
import { simRig } from '../support/rig.js';

const as = (name, role) => ({ channel: 'http', name, role });
const HUGE = 'k'.repeat(60_000);
const POINT = { type: 'point', antenna: 'dish', azDeg: 170, elDeg: 30 };
const sizeOf = (value) => JSON.stringify(value).length;

async function station() {
  const rig = await simRig('drift', { mode: 'manual' });
  const send = (command, source) => rig.clock.settle(rig.station.gate.submit(command, source));
  const from = (name) => rig.journal.filter(({ data }) => data?.source?.name === name);
  return { rig, send, from };
}

test.each([
  ['key', { ...POINT, [HUGE]: 1 }],
  ['value', { ...POINT, antenna: HUGE }],
  ['type', { type: HUGE }],
  ['id', { ...POINT, id: HUGE }],
  ['text', HUGE],
  ['set of keys', { ...POINT, ...Object.fromEntries([...Array(600).keys()].map((n) => [n, n])) }],
])('a refused command with a huge %s gets a small answer and entry', async (_, command) => {
  const { send, from } = await station();
  expect(sizeOf(await send(command, as('vera', 'viewer')))).toBeLessThan(3000);
  expect(from('vera')).toMatchObject([{ data: { ok: false } }]);
  expect(sizeOf(from('vera'))).toBeLessThan(1500);
});

test('any entry is bounded, whoever makes it', async () => {
  const { rig } = await station();
  rig.station.journal.event(HUGE, 'odd', HUGE, { text: HUGE });
  expect(sizeOf(rig.journal.at(-1))).toBeLessThan(1500);
});

test('endless refusals of one source are counted, and take no room from another', async () => {
  const { rig, send, from } = await station();
  for (let second = 0; second < 600; second++) {
    for (const type of ['point', 'stow', 'nonsense']) await send({ type }, as('vera', 'viewer'));
    await rig.advance(1);
  }
  expect(from('vera').length).toBeLessThanOrEqual(106);
  expect(from('vera').at(-1).message).toMatch(/\(3\d\d more like it were left out/);
  await send({ ...POINT, elDeg: 99 }, as('otto', 'operator'));
  expect(from('otto')).toMatchObject([{ message: expect.not.stringContaining('left out') }]);
});

test('an endless run of one accepted command hides no other', async () => {
  const { rig, send, from } = await station();
  const script = as('script', 'operator');
  for (let count = 0; count < 1500; count++) {
    await send({ type: 'acknowledge', alarm: 'rotor.offline' }, script);
    await rig.advance(0.05);
  }
  await send(POINT, script);
  expect(from('script').length).toBeLessThan(1020);
  expect(from('script').at(-1)).toMatchObject({ type: 'point', data: { ok: true } });
});

test('a command that was not stored says so in the journal', async () => {
  const { rig, send, from } = await station();
  rig.store.failure = 'the disk is full';
  await send({ type: 'lock-out', antenna: 'dish' }, as('otto', 'operator'));
  expect(from('otto')).toMatchObject([
    { message: expect.stringMatching(/accepted, but not stored$/), data: { stored: false } },
  ]);
});

test('each entry is a sentence that says who did what', async () => {
  const rig = await simRig('rf-uplink', { events: [] });
  await rig.advance(5);
  const said = async (command, name = 'ana') => {
    const first = rig.journal.length;
    await rig.clock.settle(rig.station.gate.submit(command, as(name, 'operator')));
    return rig.journal.slice(first).map(({ message }) => message);
  };
  expect(await said({ type: 'transmit', chain: 'uplink', on: false })).toContain(
    'ana (http) muted uplink',
  );
  expect(await said({ type: 'transmit', chain: 'nowhere', on: true, id: 7 })).toEqual([
    expect.stringMatching(
      /^ana \(http\) sent transmit \(chain nowhere, on true\), which was refused/,
    ),
  ]);
  const device = rig.station.snapshot().chains.uplink.amplifier;
  expect(await said({ type: 'set', device, point: 'attenuationDb', value: 6 })).toContain(
    `ana (http) set ${device}.attenuationDb to 6 dB`,
  );
  await said({ type: 'take-control', antenna: 'dish' });
  expect(await said({ type: 'take-control', antenna: 'dish', force: true }, 'bo')).toContain(
    'bo took control of dish from ana',
  );
  rig.station.alarms.define({ id: 'roof.leak', severity: 'minor', action: '' }).set('It drips');
  expect(rig.journal.at(-1).message).toBe('Minor alarm: It drips');
  expect(await said({ type: 'acknowledge', alarm: 'roof.leak', comment: 'bucket' })).toEqual([
    'Minor alarm acknowledged by ana: It drips',
    'ana (http) acknowledged roof.leak, and noted: bucket',
  ]);
});

test('every command can say what it did', async () => {
  const { station } = await simRig('demo');
  const silent = station.gate.specs().filter(({ says }) => says === undefined);
  expect(silent.map(({ type }) => type)).toEqual([]);
});
