import { type Command, InvalidArgumentError, Option } from 'commander';
import { lineOf } from '../../../drivers/driver.js';
import type { LineSettings } from '../../../drivers/transport/transport.js';
import { OutputFile } from '../../../hil/bench/output-file.js';
import { describeBytes } from '../../../hil/bench/traffic/decode.js';
import { chooseDriver, type DriverChoice } from '../../../hil/bench/driver-run.js';
import { firstDifference, formatReadings } from '../../../hil/bench/traffic/expected.js';
import { readReadings } from '../../../hil/bench/traffic/expected.js';
import { startRecording } from '../../../hil/bench/traffic/record.js';
import { type Header, messagesOf, readRecording } from '../../../hil/bench/traffic/recording.js';
import { replay } from '../../../hil/bench/traffic/replay.js';
import { driversIn } from '../../assembly/config/load.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { parseDecimal } from '../../core/text.js';
import type { Readings } from '../../equipment/device.js';
import { interruption, untilAborted } from '../interruption.js';
import { integerIn, numberIn } from '../options.js';
import { formatTable, print, printJson, printNote } from '../output.js';

interface DriverFlags {
  config?: string;
  driver?: string;
  option?: Record<string, unknown>;
  json?: boolean;
}

interface RecordFlags extends DriverFlags, Partial<LineSettings> {
  output: string;
  serve?: string;
  durationS?: number;
}

const PLAIN_LINE = { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1 } as const;

function addOption(text: string, options: Record<string, unknown> = {}): Record<string, unknown> {
  const [, key, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (key === undefined || value === undefined) throw new InvalidArgumentError('Write KEY=VALUE.');
  const isFlag = value === 'true' || value === 'false';
  return { ...options, [key]: isFlag ? value === 'true' : (parseDecimal(value) ?? value) };
}

/** The driver that the flags name, or else the one that the recording was made with. */
function driverOf(flags: DriverFlags, header?: Header): DriverChoice | undefined {
  const name = flags.driver ?? header?.driver;
  if (name === undefined) return undefined;
  const drivers = driversIn(flags.config);
  if (drivers.some((driver) => driver.name === name && driver.sendsSecrets)) {
    throw new BoresightError(
      'invalid',
      `the traffic of ${name} holds secrets, so it is not recorded`,
    );
  }
  const options = { ...(name === header?.driver && header.options), ...flags.option };
  return chooseDriver(name, options, drivers);
}

async function record(port: string, flags: RecordFlags): Promise<void> {
  const driver = driverOf(flags);
  const { baud, dataBits, parity, stopBits } = { ...PLAIN_LINE, ...flags };
  const line = driver ? lineOf(driver.definition, flags) : { baud, dataBits, parity, stopBits };
  const ending = interruption();
  const onFull = (reason: string): void => {
    if (!ending.signal.aborted) printNote(`Recording has stopped: ${reason}`);
    process.exitCode = 1;
    ending.abort();
  };
  const { output: path, serve, durationS } = flags;
  const recorder = await startRecording({ port, line, path, driver, serve, onFull });
  if (recorder.address) print(recorder.address);
  printNote(`Recording ${port} ${durationS ? `for ${durationS} s` : 'until Ctrl-C'}.`);
  if (recorder.address) printNote(`Have the controller open ${recorder.address} in its place.`);
  const timer = durationS && systemClock.setTimeout(() => ending.abort(), durationS * 1000);
  await untilAborted(ending.signal);
  systemClock.clearTimeout(timer);
  await recorder.stop();
  const { controller, device } = recorder.bytes;
  printNote(`${path}: ${controller} bytes to the device, ${device} from it.`);
}

const readingsText = (values: Readings): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
    .join(' ');

async function show(path: string, flags: DriverFlags): Promise<void> {
  const recording = readRecording(path);
  const driver = driverOf(flags, recording.header);
  const { readings } = driver ? await replay(recording, driver) : { readings: [] };
  let next = 0;
  const messages = messagesOf(recording.chunks).map(({ ms, from, bytes }) => {
    const values: Readings = {};
    while (from === 'device' && (readings[next]?.ms ?? Infinity) <= ms) {
      Object.assign(values, readings[next++]?.values);
    }
    const text = describeBytes(bytes, from === 'controller');
    return { ms, from, hex: bytes.toString('hex'), text, values };
  });
  if (flags.json) return printJson({ ...recording.header, messages });
  const { port, baud, started } = recording.header;
  print(formatTable([[`${port} at ${baud} baud from ${started}; ">" is to the device`]]));
  for (const { ms, from, text, values } of messages) {
    const timeS = (ms / 1000).toFixed(4).padStart(10);
    print(formatTable([[timeS, from === 'controller' ? '>' : '<', text, readingsText(values)]]));
  }
}

async function test(
  path: string,
  flags: DriverFlags & { save?: string; expect?: string },
): Promise<void> {
  const recording = readRecording(path);
  const driver = driverOf(flags, recording.header);
  if (!driver) throw new BoresightError('invalid', `${path} names no driver; give --driver`);
  const expected = flags.expect === undefined ? undefined : readReadings(flags.expect);
  const { readings, strangeRequests } = await replay(recording, driver);
  const problems = [
    ...strangeRequests.map(
      (request) => `the driver sent ${request}, which is not in the recording`,
    ),
    readings.length === 0 ? 'the driver made no reading of it' : null,
    expected ? firstDifference(expected, readings) : null,
  ].filter((problem) => problem !== null);
  const passed = problems.length === 0;
  if (passed && flags.save !== undefined)
    new OutputFile(flags.save).close(formatReadings(readings));
  if (flags.json) printJson({ passed, problems, readings });
  else if (passed) print(`${readings.length} readings${expected ? ', all as expected' : ''}`);
  else printNote(formatTable(problems.map((problem) => [problem])));
  if (!passed) process.exitCode = 1;
}

function withDriverFlags(command: Command): Command {
  return command
    .option('-c, --config <file>', 'a config whose plug-ins hold the driver')
    .option('--driver <name>', "the device's driver")
    .option('--option <key=value>', "one of the driver's config keys; repeatable", addOption);
}

export function define(command: Command): void {
  withDriverFlags(command.command('record'))
    .description('listen to a port, poll it with a driver, or stand between it and a controller')
    .argument('<port>', 'a serial port or tcp://HOST:PORT')
    .requiredOption('-o, --output <file>', 'the recording')
    .option('--serve <place>', 'offer the device to a controller on pty or tcp://HOST:PORT')
    .option('--duration-s <seconds>', 'by default, until Ctrl-C', numberIn(0.1, 1e6))
    .option('--baud <rate>', "by default the driver's, or 9600", integerIn(50, 4_000_000))
    .option('--data-bits <bits>', '7 or 8', integerIn(7, 8))
    .addOption(new Option('--parity <parity>').choices(['none', 'even', 'odd']))
    .option('--stop-bits <bits>', '1 or 2', integerIn(1, 2))
    .action(record);
  withDriverFlags(command.command('show'))
    .description('print a recording, with what the driver reads from each reply')
    .argument('<file>', 'a recording')
    .option('--json', 'print JSON')
    .action(show);
  withDriverFlags(command.command('replay'))
    .description('run a driver against a recording; it opens no port')
    .argument('<file>', 'a recording')
    .option('--save <file>', 'keep its readings as the expected ones')
    .option('--expect <file>', 'fail unless its readings are the same as these')
    .option('--json', 'print JSON')
    .action(test);
}
