import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SimClock } from '../../src/core/sim-clock.js';
import { DAY_MS, HOUR_MS } from '../../src/sky/time.js';
import { parseConfig } from '../../src/assembly/config/load.js';
import { createStation } from '../../src/assembly/station.js';
import { MemoryStore } from '../../src/station/store.js';
import { followsRedirects, MAX_DOWNLOAD_BYTES } from '../../src/targets/download.js';
import { EPOCH_MS, SITE, tleOf } from '../sky/orbits.js';
import { scratchFolder, until } from '../support/program.js';
import { simRig } from '../support/rig.js';

const OPERATOR = { channel: 'script', name: 'test', role: 'operator' };
const SETS = tleOf(1, 'ALPHA') + tleOf(2, 'BETA');
const NEWER = tleOf(1, 'ALPHA', { epochUtcMs: EPOCH_MS + DAY_MS });
const FILLER = Array.from({ length: 500 }, (_, at) => tleOf(at + 100, `DEB ${at}`)).join('');
const configOf = (targets, catalogue) =>
  parseConfig({ station: { id: 'test', ...SITE }, targets, catalogue });

/** A station of targets alone, on simulated time and real files. */
function bench(targets, text, catalogue = {}) {
  const folder = scratchFolder();
  if (text !== undefined) folder.write('sats.txt', text);
  const clock = new SimClock(EPOCH_MS);
  const options = { clock, baseDir: folder.path, dataDir: folder.path, store: new MemoryStore() };
  const self = {
    clock,
    write: (content) => folder.write('sats.txt', content),
    async restart() {
      if (self.station) await clock.settle(self.station.stop());
      await pause(50);
      self.station = createStation(configOf(targets, catalogue), options);
      self.station.start();
    },
    /** Lets simulated time and real input and output both move on. */
    until: (test) => until(String(test), async () => (await clock.advance(200), test())),
    ageOf: (id) => self.station.snapshot().targets[id].elementsAgeDays,
    alarm: (id) => self.station.alarms.list().find((a) => a.id === id && a.active)?.message,
    command: (command) => self.station.gate.submit(command, OPERATOR),
    query: (name, given = {}) => self.station.queries.find((q) => q.name === name).run(given),
  };
  onTestFinished(async () => {
    if (self.station) await clock.settle(self.station.stop());
    // A source's notes may still be on their way to the disk.
    await pause(50);
    await until('the folder to go', () => (folder.remove(), true));
  });
  return self;
}

describe.each([
  ['small', ''],
  ['large', FILLER],
])('a %s file', (_, filler) => {
  const TARGETS = {
    a: { elements: 'sats.txt', sat: 1 },
    b: { elements: './sats.txt', sat: 'beta' },
  };

  it('is read again when it changes, and a bad one loses nothing, across a restart too', async () => {
    const rig = bench(TARGETS, SETS + filler);
    await rig.restart();
    const { target } = rig.station.targets.get('a');
    rig.write(NEWER + filler);
    await rig.until(() => rig.alarm('b.elements-unread'));
    expect(target.elementsAt(0).epochUtcMs).toBe(EPOCH_MS + DAY_MS);
    expect([rig.ageOf('a'), rig.ageOf('b')]).toEqual([-1, 0]);

    rig.write('<html>Error</html>');
    await rig.until(() => rig.alarm('a.elements-unread')?.includes('no orbit data'));
    await rig.restart();
    expect(rig.ageOf('a')).toBe(-1);
    expect(rig.station.warnings.join()).toContain('no orbit data');

    rig.write(SETS + filler);
    await rig.until(() => !rig.alarm('a.elements-unread') && !rig.alarm('b.elements-unread'));
  });

  it('can be searched, and what is found can be added for good', async () => {
    const rig = bench({ a: TARGETS.a }, SETS + filler);
    await rig.restart();
    const [found] = await rig.query('target-search', { text: 'bet' });
    expect(found).toMatchObject({ sat: 2, name: 'BETA', from: 'a' });
    expect(await rig.command({ type: 'add-target', target: 'b', sat: 2 })).toEqual({ ok: true });
    expect(rig.station.targets.get('b').target.lookAt(EPOCH_MS)).not.toBeNull();
    await rig.restart();
    expect((await rig.query('targets'))[1]).toMatchObject({ id: 'b', name: 'BETA', added: true });
    expect(await rig.command({ type: 'remove-target', target: 'b' })).toEqual({ ok: true });
    await rig.restart();
    expect(rig.station.targets.has('b')).toBe(false);
  });

  it('serves an edited config', async () => {
    const rig = bench({ a: TARGETS.a }, SETS + filler);
    await rig.restart();
    rig.station.reconfigure(configOf({ b: TARGETS.b, a: { geoLongitudeDeg: 19.2 } }));
    await rig.until(() => rig.ageOf('b') === 0);
    expect(rig.station.targets.get('a').target.motion).toBe('geosynchronous');
  });

  it('is a mistake in the config if it lacks the object', async () => {
    const rig = bench({ a: { elements: 'sats.txt', sat: 9 } }, SETS + filler);
    await expect(rig.restart()).rejects.toThrow(/targets.a.elements: .*no object .*"9"/);
  });
});

it('takes nothing of an edit with a mistake', async () => {
  const rig = bench({ a: { body: 'sun' } });
  await rig.restart();
  const edit = configOf({ b: { body: 'moon' }, c: { elements: 'none.tle' } });
  expect(() => rig.station.reconfigure(edit)).toThrow(/targets.c.elements: .*no such file/);
  expect(rig.station.targets.all().map(({ id }) => id)).toEqual(['a']);
});

it('warns of old elements', async () => {
  const rig = bench({ a: { elements: 'sats.txt', staleAfterDays: 2 } }, tleOf(1));
  await rig.restart();
  expect(rig.alarm('a.elements-old')).toBeUndefined();
  rig.clock.stepUtc(1.5 * DAY_MS);
  await rig.until(() => rig.alarm('a.elements-old')?.includes('are old'));
  expect(rig.ageOf('a')).toBe(1.5);
});

it.each([
  [{ target: 'x', elements: 'sats.txt' }, 'invalid'],
  [{ target: 'x', sat: 1, from: 'sats.txt' }, 'invalid'],
  [{ target: 'x', sat: 1, from: 'other' }, 'not-found'],
  [{ target: 'x', sat: 7 }, 'not-found'],
  [{ target: 'x' }, 'invalid'],
  [{ target: 'a', geoLongitudeDeg: 1 }, 'refused'],
])('refuses to add %j', async (fields, code) => {
  const rig = bench({ a: { elements: 'sats.txt', sat: 1 } }, SETS);
  await rig.restart();
  expect((await rig.command({ type: 'add-target', ...fields })).error.code).toBe(code);
});

it('does not change or remove a target that is being tracked', async () => {
  const rig = await simRig('drift', { mode: 'manual' });
  const add = (geoLongitudeDeg) =>
    rig.command({ type: 'add-target', target: 'x', geoLongitudeDeg });
  await add(19.2);
  const track = { type: 'track', antenna: 'dish', target: 'x', mode: 'program' };
  expect(await rig.command(track)).toMatchObject({ ok: true });
  expect(await add(19.2)).toMatchObject({ ok: true });
  expect((await add(13)).error.code).toBe('refused');
  expect((await rig.command({ type: 'remove-target', target: 'x' })).error.code).toBe('refused');
});

it('draws paths, passes and the arc', async () => {
  const rig = bench({ a: { elements: 'sats.txt' } }, tleOf(1));
  await rig.restart();
  const [, pass] = await rig.query('target-passes', { target: 'a', count: 2, minElDeg: 0 });
  const path = await rig.query('target-path', {
    target: 'a',
    from: pass.aos,
    to: pass.los,
    samples: 201,
  });
  expect(path[0].elDeg).toBeCloseTo(0.58, 2);
  expect(Math.max(...path.map(({ elDeg }) => elDeg))).toBeCloseTo(pass.maxElDeg, 1);
  const arc = await rig.query('geo-arc');
  expect([arc[0].longitudeDeg, arc.at(-1).longitudeDeg]).toEqual([-56, 98]);
});

describe('a URL', () => {
  async function serve(replies) {
    const server = createServer((_, response) => replies[server.requests++](response));
    server.requests = 0;
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    const elements = `http://127.0.0.1:${server.address().port}/gp?key=secret`;
    return { server, elements };
  }
  async function feed(...replies) {
    const { server, elements } = await serve(replies);
    const rig = bench({ a: { elements, sat: 1 }, b: { elements, sat: 2 } });
    await rig.restart();
    return { server, rig };
  }
  const sends = (text) => (response) => response.end(text);

  it('fills the catalogue, with one download for it and a target, and stops at an error', async () => {
    const replies = [(response) => response.writeHead(403).end(), sends(SETS + FILLER)];
    const { server, elements } = await serve(replies);
    const targets = { a: { elements, sat: 1 }, listed: { sat: 'DEB 7' } };
    const rig = bench(targets, undefined, { feed: elements });
    await rig.restart();
    await rig.until(() => rig.alarm('catalogue-feed.elements-unread')?.includes('403'));
    expect(await rig.command({ type: 'resume-elements', source: 'feed' })).toEqual({ ok: true });
    await rig.until(() => rig.ageOf('a') === 0 && rig.ageOf('listed') === 0);
    await rig.until(() => !rig.alarm('catalogue-feed.elements-unread'));
    await rig.restart();
    expect(rig.station.targets.get('beta').id).toBe('2');
    expect(await rig.query('catalogue')).toMatchObject([{ objects: 502, problem: null }]);
    expect(server.requests).toBe(2);
  });

  it('is fetched once in two hours, across restarts too, and a failure loses nothing', async () => {
    const { server, rig } = await feed(sends(SETS), sends('<html>Busy</html>'), sends(NEWER));
    await rig.until(() => rig.ageOf('a') === 0 && rig.ageOf('b') === 0);
    await rig.clock.advance(HOUR_MS);
    await rig.restart();
    expect(rig.ageOf('a')).toBe(0.04);
    await rig.clock.advance(0.9 * HOUR_MS);
    await pause(300);
    await rig.clock.advance(1000);
    await pause(300);
    expect(server.requests).toBe(1);

    await rig.clock.advance(0.1 * HOUR_MS);
    const message = await rig.until(() => rig.alarm('a.elements-unread'));
    expect(message).toMatch(/\/gp: no orbit data/);
    expect([rig.ageOf('a'), server.requests]).toEqual([0.08, 2]);

    await rig.clock.advance(2 * HOUR_MS);
    await rig.until(() => rig.ageOf('a') < 0 && !rig.alarm('a.elements-unread'));
    expect(server.requests).toBe(3);
  });

  it.each([
    ['an error', (response) => response.writeHead(503).end(SETS), /answered 503/],
    ['nothing', sends(''), /empty/],
    ['too much', sends(Buffer.alloc(MAX_DOWNLOAD_BYTES + 1)), /over the limit/],
    [
      'half',
      (r) => r.writeHead(200, { 'content-length': 999 }).write(SETS, () => r.destroy()),
      /gp/,
    ],
  ])('that sends %s leaves the target unknown, with the cause', async (_, reply, cause) => {
    const { rig } = await feed(reply);
    expect(await rig.until(() => rig.alarm('a.elements-unread'))).toMatch(cause);
    expect(rig.station.targets.get('a').target.lookAt(EPOCH_MS)).toBeNull();
  });

  it('is left alone after any answer but 200, across restarts too, until someone resumes it', async () => {
    const forbids = (response) => response.writeHead(403).end();
    const { server, rig } = await feed(sends(SETS), forbids, sends(NEWER));
    await rig.until(() => rig.ageOf('a') === 0);
    const resume = () => rig.command({ type: 'resume-elements', target: 'a' });
    expect((await resume()).ok).toBe(false);
    await rig.clock.advance(2 * HOUR_MS);
    const isStopped = () => /403.*resume-elements/.test(rig.alarm('a.elements-unread'));
    await rig.until(isStopped);
    await pause(100);
    await rig.restart();
    await rig.clock.advance(3 * HOUR_MS);
    await rig.until(isStopped);
    await rig.clock.advance(1000);
    await pause(300);
    expect([server.requests, rig.ageOf('a')]).toEqual([2, 0.21]);
    expect((await resume()).ok).toBe(true);
    await rig.until(() => rig.ageOf('a') < 0 && !rig.alarm('a.elements-unread'));
  });

  it("has its redirections followed, unless it is CelesTrak's", () => {
    const hosts = ['celestrak.org', 'www.CelesTrak.com', 'notcelestrak.org', 'localhost'];
    const followed = hosts.map((host) => followsRedirects(`https://${host}/gp`));
    expect(followed).toEqual([false, false, true, true]);
  });

  it('that never answers is given up', async () => {
    const { server, rig } = await feed(() => undefined);
    await rig.until(() => server.requests === 1);
    await rig.clock.advance(120_000);
    expect(await rig.until(() => rig.alarm('a.elements-unread'))).toContain('not finished');
  });
});
