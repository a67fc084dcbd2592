import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { findProgram } from '../support/peers.js';
import { startBoresight, until } from '../support/program.js';

export const PATIENCE_MS = 60_000;

export const VIEWS = [
  ...['overview', 'antenna/dish', 'antenna/yagi', 'rf', 'devices/hpa-a', 'passes', 'targets'],
  ...['services', 'bookings', 'commissioning', 'alarms', 'history', 'log', 'hand-over', 'reports'],
];

// Run in the page. Long names may break anywhere; a short word or a time must not.
const SPLIT_WORDS = `[...document.querySelectorAll('body *')]
  .flatMap((element) => [...element.childNodes].filter((node) => node instanceof Text))
  .flatMap((node) => [...node.data.matchAll(/[\\w:]+/g)].filter(({ 0: word, index }) => {
    const range = new Range();
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    return word.length <= 12 && new Set([...range.getClientRects()].map(({ top }) => top)).size > 1;
  }))
  .map(([word]) => word)`;

/** The flags keep it from calling anything but the station. */
export const launchBrowser = () =>
  chromium.launch({
    executablePath: findProgram('chromium'),
    args: [
      ...['--disable-background-networking', '--disable-component-update', '--disable-sync'],
      ...['--no-first-run', '--disable-quic'],
    ],
  });

/** `keep` takes the program, to end it later. */
export async function startDemo(keep, ...station) {
  const { output } = keep(
    startBoresight(['demo', ...station, '--http-port', '0', '--mqtt-port', '0']),
  );
  const [url] = await until('the demo', () => /http:\/\/[\d.:]+/.exec(output.stdout), 120_000);
  return { url };
}

/** A page of the console, and the ways in which an operator uses it. */
export async function openConsole(browser, { url }, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const errors = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('request', (request) => {
    if (!request.url().startsWith(url)) errors.push(`it asked for ${request.url()}`);
  });
  await page.goto(url);
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  return {
    page,
    errors,
    button,
    panel: (name) => page.getByRole('region', { name, exact: true }),
    press: (name, within) => button(name, within).click(),
    see: (text, within = page.locator('main')) => within.getByText(text).first().waitFor(),
    linkIs: (state) => page.locator(`[data-link=${state}]`).waitFor(),
    async go(view) {
      await page.goto(`${url}/#/${view}`);
      const entry = view.startsWith('antenna') ? view : view.split('/')[0];
      await page.locator(`[aria-current=page][href="#/${entry}"]`).waitFor({ state: 'attached' });
      await page.locator('main .panel').first().waitFor();
    },
    /** Serious findings of axe-core, anything that spills out sideways, and split words. */
    async flaws() {
      if (!(await page.evaluate('!!window.axe'))) await page.evaluate(axe.source);
      return page.evaluate(`axe.run({ resultTypes: ['violations'] }).then(({ violations }) => [
        ...violations
          .filter(({ impact }) => impact === 'serious' || impact === 'critical')
          .map(({ id, nodes }) => location.hash + ' ' + id + ' ' + nodes.map((n) => n.html)),
        ...[...document.querySelectorAll('html, main')]
          .filter((box) => box.scrollWidth > box.clientWidth)
          .map(() => location.hash + ' is too wide'),
        ...${SPLIT_WORDS}.map((word) => location.hash + ' splits ' + word),
      ])`);
    },
  };
}
