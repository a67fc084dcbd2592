// The console in Chromium against the demo: the size of the first load, the time from a change to
// the frame that shows it, and memory while it stays open. Argument: minutes open, 60 by default.
import { setTimeout as pause } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { launchBrowser, openConsole, startDemo, VIEWS } from '../e2e/console-support.js';
import { client } from '../support/daemon.js';
import { inWorkspace, report } from './support.js';

const minutes = Number(process.argv[2] ?? 60);
const CHANGES = 50;
const WATCHED = 'antenna/dish';
const UPSETS = ['rain', 'gust', 'amplifier-fault', 'clear'];

/** Everything that a browser with an empty cache fetches, the API's answers included. */
async function firstLoadKB(browser, { url }) {
  const page = await browser.newPage();
  const bodies = [];
  page.on('response', (response) => bodies.push(response.body()));
  await page.goto(url, { waitUntil: 'networkidle' });
  await page.locator('[data-link=live]').waitFor();
  const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body).length);
  await page.close();
  return sizes.reduce((sum, size) => sum + size) / 1000;
}

/** From before another client sends a command until the frame after the one that draws it. */
async function delayMs({ page }, api, reason) {
  await page.evaluate((text) => {
    globalThis.shown = new Promise((resolve) => {
      const main = globalThis.document.querySelector('main');
      const observer = new globalThis.MutationObserver(() => {
        if (!main.textContent.includes(text)) return;
        observer.disconnect();
        globalThis.requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
      });
      observer.observe(main, { subtree: true, childList: true, characterData: true });
    });
  }, reason);
  const sentMs = Date.now();
  await api.send({ type: 'lock-out', antenna: 'dish', reason });
  const shownMs = await page.evaluate('shown');
  await api.send({ type: 'lock-out', antenna: 'dish', on: false });
  return shownMs - sentMs;
}

async function memoryOf(devtools) {
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize } = await devtools.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters');
  return { heapMB: usedSize / 1e6, nodes, listeners: jsEventListeners };
}

/** A sample a minute, on the busiest view. Every fifth minute has an upset and a tour of the views. */
async function watch(ui, api) {
  const devtools = await ui.page.context().newCDPSession(ui.page);
  const samples = [];
  const startMs = Date.now();
  for (let minute = 0; minute < minutes; minute++) {
    if (minute % 5 === 0) {
      const answer = await api.send({ type: 'demo-event', event: UPSETS[(minute / 5) % 4] });
      if (!answer.ok) throw new Error(answer.error.message);
      // Not by `go`: a locator that has been waited for keeps its element alive.
      for (const view of [...VIEWS, WATCHED]) {
        await ui.page.evaluate(`location.hash = '#/${view}'`);
        await pause(1000);
      }
    }
    await pause(Math.max(0, startMs + (minute + 1) * 60_000 - Date.now()));
    samples.push(await memoryOf(devtools));
    console.error(`${minute + 1}/${minutes} min ${JSON.stringify(samples.at(-1))}`);
  }
  return samples;
}

/** The last third against the middle third, which leaves out the warming of the compiler. */
function growth(samples, key) {
  const third = Math.ceil(samples.length / 3);
  const mean = (part) => part.reduce((sum, sample) => sum + sample[key], 0) / part.length;
  return mean(samples.slice(-third)) - mean(samples.slice(-2 * third, -third));
}

if (!(minutes >= 3)) throw new Error('give at least 3 minutes');
await inWorkspace(async (space) => {
  const demo = await startDemo(space.keep);
  const api = client(demo);
  const browser = await launchBrowser();
  try {
    const loadKB = await firstLoadKB(browser, demo);
    const ui = await openConsole(browser, demo);
    await ui.go(WATCHED);
    const delaysMs = [];
    for (let change = 0; change < CHANGES; change++) {
      // Off the beat of the stream.
      await pause(500 + ((change * 37) % 200));
      delaysMs.push(await delayMs(ui, api, `change ${change}.`));
    }
    delaysMs.sort((a, b) => a - b);
    await api.send({ type: 'track', antenna: 'dish', target: 'relay', mode: 'step' });
    const samples = await watch(ui, api);
    await ui.linkIs('live');
    if (ui.errors.length > 0) throw new Error(ui.errors.join('\n'));
    report([
      ['first load, gzipped', loadKB, 200, 'kB'],
      ['change to screen, median', delaysMs[CHANGES / 2], null, 'ms'],
      ['change to screen, worst', delaysMs.at(-1), 250, 'ms'],
      ['script heap at the end', samples.at(-1).heapMB, null, 'MB'],
      ['  growth, last third over middle third', growth(samples, 'heapMB'), 0.5, 'MB'],
      ['  growth in DOM nodes', growth(samples, 'nodes'), 100, ''],
      ['  growth in listeners', growth(samples, 'listeners'), 20, ''],
    ]);
  } finally {
    await browser.close();
  }
});
