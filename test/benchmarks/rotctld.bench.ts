// Answers a second to `p`, from our rotctld port and from Hamlib's rotctld in turn, each in front of
// the same GS-232B emulator on a pseudo-terminal, whose bytes take their time at 9,600 baud.
import { once } from 'node:events';
import { connect } from 'node:net';
import { MemoryLine } from '../../drivers/transport/memory.js';
import { openEndpoint, PTY } from '../../hil/bench/endpoint.js';
import { systemClock } from '../../src/core/clock.js';
import { emulate } from '../drivers/rotator/bench.js';
import { serveRotctld, startHamlib } from '../drivers/rotator/served.js';
import { until } from '../support/program.js';

const RUN_MS = 5000;
const ANSWER_MS = 10;
const TARGET = 200;
const POSITION = '100.00\n30.00\n';

/** One client, which asks again as soon as it has a whole, right answer. */
async function answersPerS(port, forMs) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
  await once(socket, 'connect');
  const startMs = performance.now();
  let count = 0;
  let reply = '';
  socket.on('data', (text) => {
    reply += text;
    if (!POSITION.startsWith(reply)) return socket.destroy(new Error(`wrong answer: ${reply}`));
    if (reply !== POSITION) return;
    count++;
    reply = '';
    if (performance.now() - startMs < forMs) socket.write('p\n');
    else socket.destroy();
  });
  socket.write('p\n');
  await once(socket, 'close');
  return (1000 * count) / (performance.now() - startMs);
}

async function measure(port, close) {
  try {
    await until('a position', () => answersPerS(port, 1000));
    return await answersPerS(port, RUN_MS);
  } finally {
    await close();
  }
}

const endpoint = await openEndpoint(PTY);
const line = new MemoryLine(systemClock, { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1 });
const { emulator, stop } = emulate('gs232b', systemClock, (bytes) => line.reply(bytes, ANSWER_MS));
line.attach((bytes) => emulator.receive(bytes));
const wire = await line.transport.open({ data: (bytes) => endpoint.write(bytes), lost() {} });
endpoint.data.add((bytes) => wire.write(bytes));

const hamlib = await startHamlib('rotctld', '-m', '603', '-r', endpoint.address, '-s', '9600');
const theirs = await measure(hamlib.port, hamlib.close);
const daemon = await serveRotctld([{ driver: 'gs232b', port: endpoint.address }]);
const ours = await measure(daemon.ports.gs232b, daemon.close);
stop();
await endpoint.close();

console.log(`Hamlib's rotctld  ${theirs.toFixed(1)} answers a second`);
console.log(`Boresight         ${ours.toFixed(0)} answers a second`);
console.log(`Ratio             ${(ours / theirs).toFixed(0)} (to reach: ${TARGET})`);
if (ours < TARGET * theirs) process.exitCode = 1;
