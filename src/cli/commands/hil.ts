import { type ChildProcess, spawn } from 'node:child_process';
import { type Command, InvalidArgumentError } from 'commander';
import { stringify } from 'yaml';
import type { Bench } from '../../../hil/bench/bench.js';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { OutputFile } from '../../../hil/bench/output-file.js';
import { resultOf } from '../../../hil/bench/run.js';
import { serveBench, type ServedBench } from '../../../hil/bench/serve.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { resultJson, resultText, RunFiles, withScenarioFlags } from '../bench-output.js';
import type { ScenarioFlags } from '../bench-output.js';
import { interruption, untilAborted } from '../interruption.js';
import { print, printJson, printNote } from '../output.js';

interface Flags extends ScenarioFlags {
  tcp?: boolean;
  serve?: Map<string, string>;
  config?: string;
  elements?: string;
  timed?: boolean;
  result?: string;
}

function addPlace(text: string, places = new Map<string, string>()): Map<string, string> {
  const [, id, place] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (id !== undefined && place !== undefined) return places.set(id, place);
  throw new InvalidArgumentError(
    'Write DEVICE=pty, DEVICE=tcp://HOST:PORT or DEVICE=/dev/ttyUSB0.',
  );
}

/** The controller finds each device's port in its environment, as BORESIGHT_PORT_<DEVICE>. */
function startController([program = '', ...words]: string[], { ports }: ServedBench): ChildProcess {
  const env = { ...process.env };
  for (const [id, port] of Object.entries(ports)) {
    env[`BORESIGHT_PORT_${id.toUpperCase().replaceAll('-', '_')}`] = port;
  }
  return spawn(program, words, { env, stdio: ['ignore', 2, 2] });
}

/** The elements that a station would be told, for a controller that keeps its own list. */
function elementsOf({ plant, scenario, scoredAntennaId }: Bench): string {
  const id = plant.assignments.get(scoredAntennaId ?? '') ?? '';
  const known = plant.satellites.get(id)?.known;
  if (typeof known === 'string') return `${id}\n${known}`;
  throw new BoresightError(
    'invalid',
    `--elements: ${scenario.name} makes up no elements; its satellite needs "known: elements" and an orbit that is not a file`,
  );
}

function announce({ bench, ports, config }: ServedBench, flags: Flags, isTimed: boolean): void {
  const { name, spec } = bench.scenario;
  const orders = [...bench.plant.assignments]
    .filter(() => spec.mode !== 'manual')
    .map(([antenna, target]) => ({ type: 'track', antenna, target, mode: spec.mode }));
  const yaml = `# Connects to the plant of "boresight hil" for as long as that runs.\n${stringify(config)}`;
  if (flags.config !== undefined) new OutputFile(flags.config).close(yaml);
  if (flags.json) printJson({ ports, config, orders, durationS: bench.durationS });
  else if (flags.config === undefined) print(yaml);
  for (const [id, port] of Object.entries(ports)) printNote(`${id} is on ${port}`);
  printNote(`Serving ${name} ${isTimed ? `for ${bench.durationS} s` : 'until Ctrl-C'}.`);
  if (flags.config !== undefined) printNote(`To connect: boresight run -c ${flags.config}`);
  for (const { antenna, target, mode } of orders) {
    printNote(`To track: boresight ctl track ${antenna} ${target} ${mode}`);
  }
}

function endOnTime(bench: Bench, ending: AbortController): void {
  const timer = systemClock.setTimeout(() => ending.abort(), bench.durationS * 1000 + 100);
  void untilAborted(ending.signal).then(() => systemClock.clearTimeout(timer));
}

async function serve(source: string, words: string[], flags: Flags): Promise<void> {
  const scenario = loadScenario(source, flags);
  const files = new RunFiles(flags, true);
  const resultFile = flags.result === undefined ? undefined : new OutputFile(flags.result);
  const isTimed = Boolean(flags.timed) || words.length > 0;
  const ending = interruption();
  const served = await serveBench(scenario, flags);
  const { bench } = served;
  let controller: ChildProcess | undefined;
  try {
    if (flags.elements !== undefined) {
      const text = elementsOf(bench);
      new OutputFile(flags.elements).close(text);
    }
    bench.onRow(files.add);
    bench.start();
    announce(served, flags, isTimed);
    if (isTimed) endOnTime(bench, ending);
    if (words.length > 0) {
      controller = startController(words, served)
        .on('error', (error) => printNote(`The controller did not start: ${error.message}`))
        .on('close', () => ending.abort());
    }
    await untilAborted(ending.signal);
    const result = resultOf(bench, null, bench.plant.elapsedMs() / 1000, isTimed);
    files.close(result);
    resultFile?.close(`${JSON.stringify(resultJson(result))}\n`);
    printNote(resultText(result));
    if (!result.passed) process.exitCode = 1;
  } finally {
    controller?.kill();
    await served.close();
  }
}

export function define(command: Command): void {
  withScenarioFlags(command)
    .argument('[controller...]', 'after "--", a program to run against the plant; implies --timed')
    .option('--tcp', 'serve on free loopback ports, not on pseudo-terminals')
    .option('--serve <device=place>', 'pty, tcp://HOST:PORT or a serial port; repeatable', addPlace)
    .option('--config <file>', 'write the config that connects to it')
    .option('--elements <file>', "write the satellite's elements as a TLE")
    .option('--timed', 'end with the scenario, and judge its expectations')
    .option('--result <file>', 'write the score as JSON at the end')
    .option('--json', 'print the ports and the config as JSON')
    .action(serve);
}
