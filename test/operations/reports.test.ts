import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { startApi } from '../../src/api/index.js';
import { call } from '../api/support.js';
import { recordedRig } from '../support/recorded-rig.js';

const HOSTILE = '=1+1 </td><script>alert("x")</script>, Türksat';
const as = (name, role = 'operator') => ({ channel: 'http', name, role });

async function served(scenario, options) {
  const station = await recordedRig(scenario, {
    events: [],
    station: { http: { port: 0 }, mqtt: false },
    ...options,
  });
  const api = await startApi(station.rig.station, { history: station.history() });
  onTestFinished(async () => {
    await api.close();
    await station.close();
  });
  await station.advance(3);
  return { ...station, get: (path) => call(api.httpUrl, `/api/v1/${path}`) };
}

test('a pass has its lock time, level and error, and its plots', async () => {
  const { rig, advance, until, ask, get } = await served('leo', { mode: 'program' });
  const dish = () => Object.values(rig.station.snapshot().antennas)[0];
  await until(() => dish().phase === 'tracking');
  await advance(40);
  rig.inject({ type: 'outage', durationS: 20 });
  await advance(90);
  const [antenna] = Object.keys(rig.station.snapshot().antennas);
  await rig.clock.settle(rig.command({ type: 'stop', antenna }));
  await advance(20);

  const { passes } = await ask('pass-report');
  expect(passes).toHaveLength(1);
  const [{ durationS, lockedS, firstLockAfterS, meanLevelDbm, rmsErrorDeg, plot }] = passes;
  expect(durationS - firstLockAfterS).toBeCloseTo(130, 0);
  expect(lockedS).toBeGreaterThan(100);
  expect(lockedS).toBeLessThan(112);
  expect(meanLevelDbm).toBeGreaterThan(-95);
  expect(meanLevelDbm).toBeLessThan(-80);
  expect(rmsErrorDeg).toBeLessThan(0.3);
  expect(plot.levelDbm.length * plot.stepS - durationS).toBeLessThan(plot.stepS + 0.2);
  expect(plot.levelDbm.filter((dbm) => dbm < -105).length * plot.stepS).toBeGreaterThanOrEqual(20);

  expect((await get('pass-report?format=html')).text.match(/<svg/g)).toHaveLength(2);
  expect(parse((await get('pass-report?format=csv')).text, { columns: true })).toMatchObject([
    { antenna, lockedS: String(lockedS) },
  ]);
  expect((await get('pass-report?target=other')).json.passes).toEqual([]);
  expect((await get('pass-report?antenna=other')).status).toBe(404);
});

test('alarms are ranked by how often they were raised, and their text stays text', async () => {
  const { rig, advance, get, now } = await served('rf-uplink');
  const from = now();
  const define = (id) => rig.station.alarms.define({ id, severity: 'minor', action: '' });
  const [rare, often] = [define('roof.rare'), define('roof.often')];
  for (const alarm of [rare, often, often, often]) {
    alarm.set(HOSTILE);
    alarm.set(null);
  }
  await advance(1);
  expect((await get(`alarm-report?from=${from}`)).json.alarms).toMatchObject([
    { alarm: 'roof.often', count: 3, severity: 'minor' },
    { alarm: 'roof.rare', count: 1 },
  ]);
  const page = await get('alarm-report?format=html');
  expect(page.text).toContain('&#60;script&#62;');
  expect(page.text).not.toContain('<script');
  expect(page.headers['content-security-policy']).toContain("default-src 'none'");
});

test('availability is given as JSON, CSV and a page', async () => {
  const { rig, command, advance, get } = await served('rf-uplink');
  await advance(5);
  await command({ type: 'transmit', chain: 'uplink', on: true });
  await advance(5);
  for (const device of ['hpa-a', 'hpa-b'])
    rig.inject({ type: 'signal', device, name: 'fault', value: 'power supply' });
  await advance(5);
  const { json } = await get('availability?chain=uplink&from=&to=');
  const [{ from, to, cause }] = json.outages;
  expect(
    parse((await get('availability-report?format=csv')).text, { columns: true }),
  ).toMatchObject([
    { row: 'total', id: 'uplink', availabilityPct: String(json.availabilityPct) },
    { row: 'outage', id: 'uplink', from, to, cause },
  ]);
  expect((await get('availability?format=html')).text).toContain(from.slice(11, 19));
  expect((await get('availability?chain=nope')).status).toBe(404);
  expect((await get('availability?from=2027-02-01&to=2027-01-01')).status).toBe(400);
});

test('the CSV of the journal follows the search, and is whole', async () => {
  const { rig, advance, get } = await served('rf-uplink');
  for (let n = 0; n < 10_500; n++) {
    rig.station.journal.event('dish', 'test', `${n % 50 === 0 ? 'straw' : 'needle'} ${n}`);
    if (n % 1500 === 0) await advance(3);
  }
  const rows = parse((await get('journal?format=csv&search=needle')).text, { columns: true });
  expect(new Set(rows.map(({ message }) => message)).size).toBe(10_290);
  expect(rows).toHaveLength(10_290);
  expect(parse((await get('journal?format=csv&limit=3')).text)).toHaveLength(4);
});

test('notes and comments outlive a crash at once, and stay text', async () => {
  const { rig, clock, command, advance, ask, get } = await served('rf-uplink');
  rig.station.alarms.define({ id: 'roof.leak', severity: 'minor', action: '' }).set('It drips');
  await command({ type: 'take-control', antenna: 'dish' }, as('bo'));
  const pinned = await command(
    { type: 'note', text: HOSTILE, about: 'dish', pinned: true },
    as('=ana'),
  );
  await command({ type: 'acknowledge', alarm: 'roof.leak', comment: 'Bucket in place' }, as('cy'));
  expect(await command({ type: 'note', text: 'x' }, as('vi', 'viewer'))).toMatchObject({
    ok: false,
  });
  expect(await command({ type: 'note', text: ' ' })).toMatchObject({ error: { code: 'invalid' } });

  expect((await get('hand-over')).json.abnormal).toContainEqual(
    expect.objectContaining({
      subject: 'roof.leak',
      text: expect.stringMatching(/cy.*Bucket in place/),
    }),
  );
  const { text } = await get('hand-over?format=html');
  expect(text).toContain('&#60;/td&#62;&#60;script&#62;');
  expect(text).not.toContain('<script');
  const [row] = parse((await get('journal?format=csv&search=turksat')).text, { columns: true });
  expect(row.message).toBe(`'=ana (http) noted of dish: ${HOSTILE}`);

  await command({ type: 'note', text: 'Last words' }, as('bo'));
  await clock.settle(rig.restart(0, { crash: true }));
  await advance(2);
  const notes = async (hours = 24) =>
    (await ask('hand-over', { hours })).notes.map((note) => note.text);
  expect(await notes()).toEqual([HOSTILE, 'Last words', 'Bucket in place']);
  expect(await notes(1e-6)).toEqual([HOSTILE]);
  await command({ type: 'unpin-note', note: pinned.data.id });
  expect(await notes(1e-6)).toEqual([]);
  expect(await command({ type: 'unpin-note', note: 99 })).toMatchObject({
    error: { code: 'not-found' },
  });
});

test('a pinned note is never pushed out, and one too many is refused', async () => {
  const { command, advance, ask } = await served('rf-uplink');
  const write = async (text, pinned) => (
    await advance(0.03),
    command({ type: 'note', text, pinned })
  );
  for (let n = 0; n < 100; n++) await write(`pinned ${n}`, true);
  expect(await write('one more', true)).toMatchObject({ error: { code: 'refused' } });
  for (let n = 0; n < 210; n++) await write(`passing ${n}`, false);
  const { notes } = await ask('hand-over', { hours: 1 });
  expect(
    [true, false].map((pinned) => notes.filter((note) => note.pinned === pinned).length),
  ).toEqual([100, 200]);
});

test('the hand-over lists what is shelved and held', async () => {
  const { command, advance, get } = await served('rf-uplink');
  await command({ type: 'shelve', alarm: 'rotor.offline', durationS: 600 });
  await command({ type: 'lock-out', antenna: 'dish', reason: 'painting' }, as('eva', 'engineer'));
  await command({ type: 'take-control', antenna: 'dish' }, as('bo'));
  await advance(1);
  expect((await get('hand-over')).json).toMatchObject({
    shelved: [{ subject: 'rotor.offline', time: expect.any(String) }],
    held: [
      { subject: 'dish', text: expect.stringContaining('painting') },
      { text: 'In control: bo' },
    ],
  });
});
