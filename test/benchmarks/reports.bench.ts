// How long a daemon takes over a year's reports and searches, and how late its tick is meanwhile.
// The year has two chains and two services, each with 24 bookings and 10 outages a day, and a
// journal of 2,000 entries a day.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { HistoryDatabase } from '../../src/history/database.js';
import { client } from '../support/daemon.js';
import { until } from '../support/program.js';
import { inWorkspace, report } from './support.js';
import { PROBE } from './tick/fixtures.js';

const DAY_MS = 86_400_000;
const HOUR_MS = 3_600_000;
const ENTRIES_A_DAY = 2000;
const TOPICS = ['chain/uplink', 'chain/backup', 'service/news', 'service/sport'];
const startMs = Date.now() - 365 * DAY_MS;

function entriesOf(day) {
  return Array.from({ length: ENTRIES_A_DAY }, (_, n) => {
    const time = new Date(startMs + (day + n / ENTRIES_A_DAY) * DAY_MS).toISOString();
    if (day === 2 && n === 0)
      return { time, kind: 'event', type: 'test', subject: 'dish', message: 'Water in the feed' };
    if (n % 10 === 0) {
      const message = `Major alarm: unit${n % 70} does not answer`;
      return {
        time,
        kind: 'alarm',
        type: 'raised',
        subject: `unit${n % 70}.offline`,
        message,
        data: { severity: 'major' },
      };
    }
    const command = { type: 'set', device: 'hpa', point: 'attenuationDb', value: n / 100 };
    const message = `script (http) set hpa.attenuationDb to ${command.value} dB`;
    return {
      time,
      kind: 'command',
      type: 'set',
      subject: 'hpa',
      message,
      data: { command, ok: true },
    };
  });
}

function spansOf(day, topic) {
  const down = { state: 'down', category: 'rain', cause: 'rain fade: inhibited by beacon-lost' };
  return Array.from({ length: 24 }).flatMap((_, hour) => {
    const steps = [
      [0, { state: 'down', category: 'equipment', cause: 'keying', keying: true }],
      [400, { state: 'up' }],
      ...(hour < 10
        ? [
            [600_000, down],
            [660_000, { state: 'up' }],
          ]
        : []),
      [1_800_000, { state: 'planned' }],
    ];
    const hourMs = startMs + day * DAY_MS + hour * HOUR_MS;
    return steps.map(([atMs, value], at) => {
      return {
        topic,
        value,
        fromUtcMs: hourMs + atMs,
        toUtcMs: hourMs + (steps[at + 1]?.[0] ?? HOUR_MS),
      };
    });
  });
}

await inWorkspace(async (space) => {
  const station = await space.configure({ ...(await space.plant()), mqtt: false });
  const dataDir = join(space.folder.path, 'bench');
  mkdirSync(dataDir);
  const database = new HistoryDatabase(join(dataDir, 'history.db'), {
    secondDays: 7,
    minuteDays: 400,
    maxSizeMB: 1000,
  });
  for (let day = 0; day < 365; day++) {
    const ended = TOPICS.flatMap((topic) => spansOf(day, topic));
    database.write({ seconds: [], journal: entriesOf(day), spans: { ended, open: [] } });
  }
  database.close();

  const daemon = fork(space.folder.write('probe.mjs', PROBE), [station.file], { execArgv: [] });
  space.keep({ stop: () => daemon.kill() });
  const order = { type: 'track', antenna: 'dish', target: 'bird', mode: 'step' };
  await until('tracking', async () => (await client(station).send(order)).ok, 120_000);
  await client(station).get('journal');
  const take = async () => (daemon.send('take'), (await once(daemon, 'message'))[0]);
  await take();

  const from = new Date(startMs).toISOString();
  const rows = [];
  async function cpuMs() {
    const metrics = await (await fetch(`${station.url}/metrics`)).text();
    return 1000 * /^process_cpu_seconds_total\S* (\S+)/m.exec(metrics)[1];
  }
  async function time(what, path, limitMs, expected) {
    const cpuBeforeMs = await cpuMs();
    const beganMs = performance.now();
    const text = await (await fetch(`${station.url}/api/v1/${path}&from=${from}`)).text();
    rows.push([what, performance.now() - beganMs, limitMs, 'ms']);
    rows.push(["  the daemon's CPU meanwhile", (await cpuMs()) - cpuBeforeMs, null, 'ms']);
    if (!text.includes(expected)) throw new Error(`${what} gave ${text.slice(0, 300)}`);
  }
  await time("one chain's availability", 'availability?chain=uplink', 1000, '"rain":219000');
  await time('the same as a page', 'availability?chain=uplink&format=html', 1000, '</html>');
  await time('all four', 'availability-report?format=json', 1000, '"id":"sport"');
  await time('the most frequent alarms', 'alarm-report?format=json', 1000, 'unit10.offline');
  await time('a search for a rare word', 'journal?search=water', 1000, 'Water');
  await time('a search for common words', 'journal?search=set+hpa', 1000, 'attenuationDb');
  await time(
    'common words, in a kind that lacks them',
    'journal?search=set&kind=event',
    1000,
    '[]',
  );
  await time('a rare subject', 'journal?subject=dish', 1000, 'Water');
  await time('73,000 entries as CSV', 'journal?search=alarm&format=csv', null, from);
  const { lateMs, busyMs } = await take();
  report([
    ...rows,
    [`the latest of ${lateMs.length} ticks`, Math.max(...lateMs), 20, 'ms'],
    ['the longest computing between timers', Math.max(0, ...busyMs), null, 'ms'],
  ]);
});
