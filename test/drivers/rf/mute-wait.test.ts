import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { builtInDrivers } from '../../../drivers/index.js';
import { emulated, neighbour } from '../emulated.js';

const PEERS = {
  comtech: { address: 2 },
  paradise: { address: 2 },
  'seven-byte-buc': { address: 2 },
  'e2v-stellar': { address: 0x31 },
  'waveshare-io': { address: 2 },
};

/** Rows of the manual's table: driver, baud, the wait behind an answered request and an unanswered one. */
const rows = [
  ...readFileSync('docs/rf-equipment.md', 'utf8').matchAll(
    /^\| `([\w-]+)` +\| ([\d,]+) +\| (\d+) +\| (\d+) +\|$/gm,
  ),
].map(([, driver, ...numbers]) => [
  driver,
  ...numbers.map((text) => Number(text.replace(',', ''))),
]);

/** The wait of a mute that is asked for just as the neighbour's `nth` request leaves. */
async function waitMs(driver, baud, nth, dies) {
  const definition = builtInDrivers.find(({ name }) => name === driver);
  const bench = emulated(
    driver,
    {},
    { definition: { ...definition, line: { ...definition.line, baud } } },
  );
  const other = neighbour(bench, driver, PEERS[driver]);
  const { clock, bus, device } = bench;
  await clock.advance(4000);
  let answers = 0;
  let askedAtMs;
  other.wire.tamper = (bytes, reply) => {
    if (answers++ !== nth) return reply(bytes);
    // Nothing else could leave since this request did, so the mute may as well have waited from then.
    askedAtMs = bench.sent.at(-1).atMs;
    if (!dies) reply(bytes);
    void (device.amplifier?.mute() ?? device.set('relay1', false, { urgent: true }));
  };
  while (askedAtMs === undefined) await clock.advance(1);
  await clock.advance(2000);
  await bus.stop();
  return bench.sent.find(({ atMs }) => atMs > askedAtMs).atMs - askedAtMs;
}

describe('the worst wait for the first byte of a mute', () => {
  it('is in the manual for every amplifier and for the relay', () => {
    expect([...new Set(rows.map(([driver]) => driver))]).toEqual(Object.keys(PEERS));
  });

  it.each(rows)(
    '%s at %i baud: %i ms, and %i ms behind a dead unit',
    async (driver, baud, ...stated) => {
      const worst = [];
      for (const dies of [false, true]) {
        const waits = [];
        for (let nth = 0; nth < 16; nth++) waits.push(await waitMs(driver, baud, nth, dies));
        worst.push(Math.ceil(Math.max(...waits) - 1e-6));
      }
      expect(worst).toEqual(stated);
    },
  );
});
