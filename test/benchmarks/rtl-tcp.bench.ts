// The processor time that the rtl-tcp driver takes at 1.024 Msample/s, both threads together. The
// emulator that makes the samples runs in another process.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import { lineOf } from '../../drivers/driver.js';
import { rtlTcp } from '../../drivers/receiver/rtl-tcp/driver.js';
import { RunningDevice } from '../../drivers/running-device.js';
import { Bus } from '../../drivers/transport/bus.js';
import { tcpTransport } from '../../drivers/transport/tcp.js';
import { systemClock as clock } from '../../src/core/clock.js';
import { silentLog as log } from '../../src/core/log.js';
import { serveEmulator } from '../drivers/rotator/served.js';
import { until } from '../support/program.js';

const RUN_S = 15;
const TARGET_PCT = 25;

async function serve() {
  const { port, close } = await serveEmulator('rtl-tcp', { driftHzS: 100 });
  process.send(port);
  process.on('disconnect', close);
}

async function measure() {
  const source = fork(new URL(import.meta.url), ['serve']);
  const [port] = await once(source, 'message');
  const bus = new Bus(tcpTransport(port, lineOf(rtlTcp)), clock);
  const options = z.object(rtlTcp.options).parse({ frequencyMHz: 1200 });
  const device = new RunningDevice({
    id: 'sdr',
    definition: rtlTcp,
    options,
    bus,
    clock,
    log,
    baseDir: '.',
  });
  device.start();
  bus.start();
  await until('a carrier', () => device.values.cn0DbHz);
  await pause(2000);

  const levels = [];
  device.onReading(({ levelDbm }) => levelDbm !== null && levels.push(levelDbm));
  const cpuBefore = process.cpuUsage();
  const loopBefore = performance.eventLoopUtilization();
  await pause(1000 * RUN_S);
  const { user, system } = process.cpuUsage(cpuBefore);
  const corePct = (user + system) / (1e4 * RUN_S);
  const controlPct = 100 * performance.eventLoopUtilization(loopBefore).utilization;
  const rmsDb = Math.sqrt(
    levels.reduce((sum, level) => sum + (level + 80) ** 2, 0) / levels.length,
  );
  await device.stop();
  await bus.stop();
  source.disconnect();

  console.log(`Processor       ${corePct.toFixed(1)} % of a core (to reach: ${TARGET_PCT} %)`);
  console.log(`Control thread  ${controlPct.toFixed(1)} % busy`);
  console.log(
    `Levels          ${levels.length} of ${10 * RUN_S}, ${rmsDb.toFixed(2)} dB RMS at 40 dBHz`,
  );
  if (corePct > TARGET_PCT || levels.length < 9.5 * RUN_S) process.exitCode = 1;
}

await (process.argv.includes('serve') ? serve() : measure());
