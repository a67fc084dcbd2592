import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { checkHooks, startHooks } from '../../src/daemon/hooks/index.js';
import { shack } from '../schedule/support.js';
import { scratchFolder, start, until } from '../support/program.js';

/** The sky and the time limits run in simulated time, and the programs in real time. */
async function withHooks(hooksIn) {
  const folder = scratchFolder();
  const file = (name) => join(folder.path, name);
  const rig = await shack({ target: { downlinkMHz: 137.9 }, station: { hooks: hooksIn(file) } });
  const stop = startHooks(rig.station);
  const soon = (what, probe) => until(what, () => rig.advance(0.5).then(probe));
  onTestFinished(async () => {
    let stopped = false;
    void stop().then(() => (stopped = true));
    await soon('the hooks to end', () => stopped);
    folder.remove();
  });
  return Object.assign(rig, {
    file,
    soon,
    read: (name) => readFileSync(file(name), 'utf8'),
    async rise() {
      await rig.command({ type: 'track', antenna: 'yagi', target: 'first' });
      await rig.until(() => rig.antenna().phase === 'tracking', 1200);
      await rig.advance(2);
    },
  });
}

const script = (text, ...args) => ['sh', '-c', text, 'sh', ...args];

test("an operator's pass is recorded, and then what was recorded is handed on", async () => {
  process.env.HOOK_SECRET = 'hush';
  const record = `trap 'echo closed >> "$1"; exit' TERM; echo "$2 $3 $HOOK_SECRET$BORESIGHT_SAT" > "$1"; while :; do sleep 0.05; done`;
  const rig = await withHooks((file) => ({
    record: { at: 'during', run: script(record, file('{target}'), '{downlinkHz}', '$(id); *') },
    keep: { at: 'los', targets: [90_001], run: ['cp', file('{target}'), file('{event}')] },
    other: { at: 'both', targets: ['far'], run: ['touch', file('other')] },
  }));
  await rig.rise();
  await until('the recorder', () => rig.read('first'));
  await rig.advance(120);
  expect(rig.station.snapshot().station.hooks.record.running).toBe(true);
  await rig.command({ type: 'stop', antenna: 'yagi' });
  await rig.advance(0.6);
  await until('the recorder to close', () => rig.read('first').includes('closed'));
  await rig.soon('the copy', () => rig.read('los'));
  expect(rig.read('los')).toBe('137900000 $(id); * 90001\nclosed\n');
  expect(existsSync(rig.file('other'))).toBe(false);
  expect(rig.activeAlarms()).toEqual([]);
});

test('a program that fails, is missing or overstays raises an alarm, and tracking goes on', async () => {
  const stubborn = `trap '' TERM; sleep 600 & echo $! > "$1"; wait`;
  const rig = await withHooks((file) => ({
    fails: { at: 'aos', run: script('echo no dongle >&2; exit 3') },
    typo: { at: 'aos', targets: ['frist', 25_544], run: ['true'] },
    missing: { at: 'aos', run: [file('nothing')] },
    slow: { at: 'aos', timeLimitS: 20, run: script(stubborn, file('pid')) },
  }));
  expect(checkHooks(rig.station)).toEqual([
    expect.stringContaining('no target frist; did you mean'),
    expect.stringContaining('hooks.missing: the program'),
  ]);
  await rig.rise();
  const pid = await until('the child', () => Number(rig.read('pid')));
  await rig.advance(25);
  await rig.soon('the alarms', () => rig.activeAlarms().length === 3);
  const { fails, missing, slow } = rig.station.snapshot().station.hooks;
  expect([fails, missing, slow].map(({ lastResult }) => lastResult)).toEqual([
    'it ended with status 3: no dongle',
    'there is no such program',
    'it ran past its time limit of 20 s',
  ]);
  expect(slow.lastEnded).toMatch(/^\d{4}-.*Z$/);
  const status = `/proc/${pid}/stat`;
  await until('its end', () => !existsSync(status) || / Z /.test(readFileSync(status, 'utf8')));
  expect(rig.antenna().phase).toBe('tracking');
});

test('a webhook hears of a pass that sets, and of one that another program steers', async () => {
  const heard = [];
  const server = createServer(async (request, response) => {
    heard.push(await json(request));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}/`;
  const rig = await withHooks(() => ({ tell: { at: 'both', url } }));
  const hears = (count) => until(`post ${count}`, () => heard.length === count);
  await rig.rise();
  await hears(1);
  await rig.until(() => rig.antenna().phase === 'waiting', 1200);
  await rig.advance(15);
  await hears(2);
  const steer = async (...elevationsDeg) => {
    for (const elDeg of elevationsDeg) {
      await rig.command({ type: 'follow', antenna: 'yagi', azDeg: 100, elDeg });
      await rig.advance(1);
    }
  };
  await steer(0, 0, 2, 4);
  await rig.advance(10);
  await hears(3);
  await steer(2, 0);
  await hears(4);
  const texts = heard.map(({ event, target, sat }) => `${event} ${target} ${sat}`);
  expect(texts).toEqual([
    'aos first 90001',
    'los first 90001',
    'aos stream null',
    'los stream null',
  ]);
  expect(heard[1].aos).toBe(heard[0].aos);
});

test('a pass that another program steers has the name of its satellite', async () => {
  const rig = await withHooks((file) => ({
    mark: { at: 'aos', run: ['touch', file('{target}')] },
  }));
  const look = () => rig.station.targets.get('first').target.lookAt(rig.clock.utcMs());
  await rig.until(() => look().elDeg > 0.5, 1200);
  for (let step = 0; step < 15; step++) {
    await rig.command({
      type: 'follow',
      antenna: 'yagi',
      azDeg: look().azDeg,
      elDeg: look().elDeg,
    });
    await rig.advance(1);
  }
  await until('the mark', () => existsSync(rig.file('first')));
  expect(existsSync(rig.file('stream'))).toBe(false);
});

test('a program does not outlive a daemon that is killed', async () => {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const moduleAt = (path) => JSON.stringify(pathToFileURL(packagePath('dist/src', path)).href);
  const recorder = script(
    `exec 2>/dev/null; trap 'echo ended > state; exit' TERM; echo on > state; while :; do sleep 0.05; done`,
  );
  const code = `import { runProgram } from ${moduleAt('daemon/hooks/program.js')};
    import { systemClock } from ${moduleAt('core/clock.js')};
    const [program, ...args] = ${JSON.stringify(recorder)};
    runProgram({ program, args, env: {}, cwd: '.', signal: new AbortController().signal }, systemClock);
    console.log('started');`;
  const daemon = start(process.execPath, [folder.write('daemon.mjs', code)], { cwd: folder.path });
  const stateIs = (word) =>
    until(word, () => readFileSync(join(folder.path, 'state'), 'utf8').includes(word));
  await Promise.all([stateIs('on'), until('its start', () => daemon.output.stdout)]).finally(() =>
    daemon.stop('SIGKILL'),
  );
  await stateIs('ended');
});

test.for([
  [{ run: 'rtl_fm -f 137M' }, 'no shell splits a line'],
  [{ run: ['{target}'] }, 'name the program itself'],
  [{ run: ['echo', '{targt}'] }, 'a pass has no {targt}'],
  [{}, 'give one of run, url and urlEnv'],
])('refuses %j', async ([keys, words]) => {
  const build = async () => shack({ station: { hooks: { bad: { at: 'aos', ...keys } } } });
  await expect(build()).rejects.toThrow(words);
});
