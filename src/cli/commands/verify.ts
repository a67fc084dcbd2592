import { dirname, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { restrained, rolesOf, verifyDevice } from '../../../drivers/conformance/index.js';
import type { Bench, CheckResult, Effect } from '../../../drivers/conformance/suite.js';
import { lineOf } from '../../../drivers/driver.js';
import { RunningDevice } from '../../../drivers/running-device.js';
import { Bus } from '../../../drivers/transport/bus.js';
import { isNetworkPort, transportFor } from '../../../drivers/transport/index.js';
import { isoTime, systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { silentLog } from '../../core/log.js';
import { parseDecimal } from '../../core/text.js';
import { driversIn, loadConfig, parseConfig } from '../../assembly/config/load.js';
import type { DeviceConfig } from '../../station/config.js';
import { directoryOf } from '../../station/directory.js';
import { interruption } from '../interruption.js';
import { integerIn, numberIn } from '../options.js';
import { formatTable, print, printJson, printNote } from '../output.js';

const TRAFFIC_ROWS = 24;
const ROW_BYTES = 48;

interface Flags {
  config?: string;
  driver?: string;
  port?: string;
  baud?: number;
  option?: Record<string, unknown>;
  allowMotion?: boolean;
  allowSettings?: boolean;
  step: number;
  json?: boolean;
}

interface Subject {
  readonly config: DeviceConfig;
  readonly baseDir: string;
  readonly travel?: Bench['travel'];
}

interface TrafficRow {
  readonly atMs: number;
  readonly direction: 'sent' | 'received';
  hex: string;
}

function addOption(text: string, options: Record<string, unknown> = {}): Record<string, unknown> {
  const [, key, value = ''] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError('Write KEY=VALUE, as in address=2.');
  const isFlag = value === 'true' || value === 'false';
  return { ...options, [key]: isFlag ? value === 'true' : (parseDecimal(value) ?? value) };
}

function subjectOf(id: string | undefined, flags: Flags): Subject {
  const { config: path, driver, port, baud, option } = flags;
  if (path !== undefined && id !== undefined && (driver ?? port ?? baud ?? option) === undefined) {
    const { devices, antennas } = loadConfig(path).value;
    const config = directoryOf('device', new Map(Object.entries(devices))).get(id);
    const travel = Object.values(antennas).find(({ rotator }) => rotator === id);
    if (flags.allowMotion && travel?.steering === 'external') {
      const remedy =
        'leave out --allow-motion, or give --driver and --port to move it all the same';
      throw new BoresightError('invalid', `another controller steers ${id}; ${remedy}`);
    }
    return { config, baseDir: dirname(resolve(path)), travel };
  }
  if ((path ?? id) !== undefined || driver === undefined || port === undefined) {
    throw new BoresightError('invalid', 'give either -c FILE and a device, or --driver and --port');
  }
  const station = { id: 'bench', latitudeDeg: 0, longitudeDeg: 0 };
  const { devices } = parseConfig({
    station,
    devices: { unit: { ...option, driver, port, baud } },
  });
  return { config: devices.unit as DeviceConfig, baseDir: process.cwd() };
}

/** The first exchanges, which show what dialect a device speaks. */
function recordTraffic(bus: Bus): TrafficRow[] {
  const rows: TrafficRow[] = [];
  const startMs = systemClock.monotonicMs();
  const recorder = (direction: TrafficRow['direction']) => (bytes: Buffer) => {
    const last = rows.at(-1);
    const hex = bytes.toString('hex', 0, ROW_BYTES);
    if (
      direction === 'received' &&
      last?.direction === direction &&
      (last.hex + hex).length <= 2 * ROW_BYTES
    ) {
      last.hex += hex;
    } else if (rows.length < TRAFFIC_ROWS) {
      rows.push({ atMs: Math.round(systemClock.monotonicMs() - startMs), direction, hex });
    } else cancels.forEach((cancel) => cancel());
  };
  const cancels = [bus.onWrite(recorder('sent')), bus.onData(recorder('received'))];
  return rows;
}

function readable(hex: string): string {
  const text = Buffer.from(hex, 'hex').toString('latin1');
  return /^[ -~\r\n]*$/.test(text) ? JSON.stringify(text) : hex.replace(/..(?!$)/g, '$& ');
}

function show(heading: string[][], checks: CheckResult[], traffic: TrafficRow[]): void {
  const count = (wanted: string): string =>
    `${checks.filter(({ outcome }) => outcome === wanted).length} ${wanted}`;
  const sections = [
    formatTable(heading),
    formatTable(checks.map(({ outcome, name, detail }) => [outcome, name, detail])),
    formatTable(
      traffic.map(({ atMs, direction, hex }) => [`${atMs} ms`, direction, readable(hex)]),
    ),
    ['passed', 'failed', 'skipped'].map(count).join(', '),
  ];
  print(sections.filter((section) => section !== '').join('\n\n'));
}

async function run(id: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { config, baseDir, travel } = subjectOf(id, flags);
  const allowed: Effect[] = [];
  if (flags.allowMotion) allowed.push('motion');
  if (flags.allowSettings) allowed.push('settings');
  const drivers = new Map(driversIn(flags.config).map((driver) => [driver.name, driver]));
  const definition = directoryOf('driver', drivers).get(config.driver);
  const line = lineOf(definition, config);
  const isFile = !isNetworkPort(config.port) && !/^COM\d+$/i.test(config.port);
  const clock = systemClock;
  const bus = new Bus(
    transportFor(isFile ? resolve(baseDir, config.port) : config.port, line),
    clock,
  );
  const traffic = definition.sendsSecrets ? [] : recordTraffic(bus);
  const device = new RunningDevice({
    id: id ?? config.driver,
    options: config,
    bus,
    clock,
    log: silentLog,
    baseDir,
    definition: restrained(definition, allowed),
  });

  const { signal } = interruption();
  if (flags.allowMotion) printNote(`Each axis will move by up to ${flags.step}°. Ctrl-C stops it.`);
  device.start();
  bus.start();
  let checks: CheckResult[];
  try {
    checks = await verifyDevice({ device, clock, allowed, stepDeg: flags.step, travel, signal });
  } finally {
    await device.stop();
    await bus.stop();
  }

  const passed = !signal.aborted && checks.every(({ outcome }) => outcome !== 'failed');
  const about = {
    program: `Boresight ${command.parent?.version()}, Node ${process.version}, ${process.platform} ${process.arch}`,
    time: isoTime(clock.utcMs()),
    device: isNetworkPort(config.port) ? config : { ...config, ...line },
    roles: rolesOf(device),
    allowed,
  };
  if (!passed) process.exitCode = 1;
  if (flags.json) return printJson({ version: 1, passed, ...about, checks, traffic });
  const text = (value: unknown): string =>
    typeof value === 'string' ? value : JSON.stringify(value);
  show(
    Object.entries(about).map(([name, value]) => [name, text(value)]),
    checks,
    traffic,
  );
}

export function define(command: Command): void {
  command
    .argument('[device]', 'a device of the config')
    .option('-c, --config <file>', "the station's config; its daemon must not be running")
    .option('--driver <name>', 'without a config: the driver')
    .option('--port <port>', 'without a config: a serial port, or tcp://HOST:PORT')
    .option('--baud <rate>', "without a config: by default the driver's", integerIn(50, 4_000_000))
    .option('--option <key=value>', "without a config: a driver's key; repeatable", addOption)
    .option('--allow-motion', 'let it move each axis by --step and back')
    .option('--allow-settings', 'let it change settings, such as a frequency, and restore them')
    .option('--step <deg>', 'how far to move', numberIn(0.01, 45), 10)
    .option('--json', 'print the report as JSON')
    .action(run);
}
