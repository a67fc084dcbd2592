import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Link } from '../../../drivers/transport/link.js';
import { tcpTransport } from '../../../drivers/transport/tcp.js';
import { sleep, systemClock } from '../../../src/core/clock.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { until } from '../../support/program.js';

const LINE = { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1 };
const EVENTS = { opened() {}, data() {}, closed() {} };

/** An open link to a peer that reads nothing until it is told to. */
async function slowPeer(clock) {
  const server = createServer({ pauseOnConnect: true }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const link = new Link(
    tcpTransport(`tcp://127.0.0.1:${server.address().port}`, LINE),
    clock,
    EVENTS,
  );
  link.start();
  const [peer] = await once(server, 'connection');
  peer.on('error', () => undefined);
  onTestFinished(() => void (peer.destroy(), server.close()));
  await until('the link', () => link.problem === null);
  return { link, peer };
}

test('a last stop reaches a peer that is still talking and slow to read', async () => {
  const { link, peer } = await slowPeer(new SimClock());
  link.write(Buffer.from('stop'));
  const stopped = link.stop();
  for (const reply of ['AZ1', 'AZ2', 'AZ3']) {
    peer.write(reply);
    await sleep(systemClock, 10);
  }
  let heard = '';
  peer.on('data', (bytes) => (heard += bytes)).resume();
  await until('the hang-up', () => peer.destroyed);
  await stopped;
  expect(heard).toBe('stop');
});

test('a peer that never hangs up does not hold up the end', async () => {
  const clock = new SimClock();
  const { link } = await slowPeer(clock);
  await expect(clock.settle(link.stop(), 1000)).resolves.toBeUndefined();
});

test('a peer that takes nothing is dropped, so that commands do not gather', async () => {
  const { link } = await slowPeer(new SimClock());
  for (let count = 0; count < 100; count++) link.write(Buffer.alloc(1e6));
  expect(link.problem).toBe('the peer takes no more data');
});

test('a port that hangs as it closes is opened again', async () => {
  const clock = new SimClock();
  const connection = { write() {}, close: () => new Promise(() => {}) };
  const link = new Link({ name: 'usb', byteMs: 1, open: async () => connection }, clock, EVENTS);
  link.start();
  await clock.advance(0);
  link.recycle('no answer');
  await clock.advance(6000);
  expect(link.problem).toBeNull();
});
