import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Argument, type Command } from 'commander';
import { createBench } from '../../../hil/bench/bench.js';
import { addDemoControls, startDemoTracking } from '../../../hil/bench/demo.js';
import { loadDemo } from '../../../hil/bench/demo-sky.js';
import { systemClock } from '../../core/clock.js';
import { messageOf } from '../../core/errors.js';
import { serve } from '../../daemon/serve.js';
import { showDemo } from '../demo-view.js';
import { favourSmallHeap, untilEnded } from '../lifetime.js';
import { integerIn } from '../options.js';

const SCENARIOS = { small: 'demo', teleport: 'demo-teleport', ship: 'demo-ship' };

type DemoStation = keyof typeof SCENARIOS;

interface Options {
  readonly httpPort?: number;
  readonly mqttPort?: number;
  readonly dataDir?: string;
}

/** The usual port, or 0 for any other if something has it: a demo should simply start. */
function usualOrAny(port: number): Promise<number> {
  return new Promise((done) => {
    const server = createServer().on('error', () => done(0));
    server.listen(port, '127.0.0.1', () => server.close(() => done(port)));
  });
}

async function runDemo(station: DemoStation, options: Options, dataDir: string): Promise<void> {
  const ended = untilEnded();
  const http = { port: options.httpPort ?? (await usualOrAny(8080)) };
  const mqtt = { port: options.mqttPort ?? (await usualOrAny(1883)) };
  const scenario = await loadDemo(
    SCENARIOS[station],
    { station: { http, mqtt } },
    dataDir,
    systemClock.utcMs(),
  );
  const bench = createBench(scenario, systemClock);
  try {
    bench.start();
    const daemon = await serve(bench.config, {
      baseDir: scenario.baseDir,
      dataDir,
      transportFor: bench.transportFor,
      extend: (station) => addDemoControls(station, bench),
    });
    const hide = showDemo(daemon);
    const endScript = startDemoTracking(daemon.station, bench);
    const { error } = await ended;
    endScript();
    hide();
    await daemon.stop();
    if (error !== undefined) throw new Error(`the demo failed: ${messageOf(error)}`);
  } finally {
    bench.stop();
  }
}

export function define(command: Command): void {
  const choice = new Argument(
    '[station]',
    'one uplink and a Yagi, eight carriers with spares, or a dish at sea',
  );
  command
    .addArgument(choice.choices(Object.keys(SCENARIOS)).default('small'))
    .option('--http-port <port>', 'by default 8080, or any free port', integerIn(0, 65_535))
    .option('--mqtt-port <port>', 'by default 1883, or any free port', integerIn(0, 65_535))
    .option('--data-dir <folder>', 'keep history and orders here; by default nothing is kept')
    .action(async (station: DemoStation, options: Options) => {
      favourSmallHeap();
      if (options.dataDir !== undefined) return runDemo(station, options, resolve(options.dataDir));
      const scratch = mkdtempSync(join(tmpdir(), 'boresight-demo-'));
      await runDemo(station, options, scratch).finally(() =>
        rmSync(scratch, { recursive: true, force: true }),
      );
    });
}
