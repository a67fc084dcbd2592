import type { Command } from 'commander';
import { type Finding, probe } from '../../../drivers/conformance/probe.js';
import { lineOf } from '../../../drivers/driver.js';
import { isNetworkPort, transportFor } from '../../../drivers/transport/index.js';
import type { LineSettings } from '../../../drivers/transport/transport.js';
import { isUdpPort } from '../../../drivers/transport/udp.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { integerIn } from '../options.js';
import { print, printJson, printNote } from '../output.js';

const USUAL_BAUDS = [9600, 19_200, 600, 1200, 115_200, 4800];

interface Flags {
  config?: string;
  baud?: number;
  json?: boolean;
}

function linesToTry(baud: number | undefined): LineSettings[] {
  const plain = { dataBits: 8, parity: 'none', stopBits: 1 } as const;
  return [
    ...(baud === undefined ? USUAL_BAUDS : [baud]).map((rate) => ({ ...plain, baud: rate })),
    { baud: baud ?? 9600, dataBits: 7, parity: 'even', stopBits: 1 },
  ];
}

function show(
  port: string,
  baud: number | undefined,
  { driver, description, position }: Finding,
): void {
  print(`${port}: ${description}${baud === undefined ? '' : `, at ${baud} baud`}`);
  if (position) {
    const elevation =
      position.elDeg === undefined ? 'no elevation' : `elevation ${position.elDeg}°`;
    print(`It reads azimuth ${position.azDeg}°, ${elevation}.`);
  }
  if (driver === null) return;
  print(`Driver: ${driver}`);
  if (!position) return;
  print(
    `Next: boresight init ${driver} --port ${port}${baud === undefined ? '' : ` --baud ${baud}`}`,
  );
}

/** Tries the drivers of a config's plug-ins. */
async function tryPlugins(
  port: string,
  flags: Flags,
): Promise<{ finding: Finding; baud: number } | undefined> {
  if (flags.config === undefined) return undefined;
  const { driversIn } = await import('../../assembly/config/load.js');
  const { probeWith } = await import('../../../drivers/conformance/probe-driver.js');
  const builtIn = driversIn(undefined);
  for (const driver of driversIn(flags.config).filter((each) => !builtIn.includes(each))) {
    printNote(`Trying the driver ${driver.name}.`);
    const line = lineOf(driver, flags);
    const finding = await probeWith(driver, transportFor(port, line), systemClock);
    if (finding) return { finding, baud: line.baud };
  }
  return undefined;
}

async function run(port: string, flags: Flags): Promise<void> {
  const isNetwork = isNetworkPort(port);
  const report = (baud: number | undefined, finding: Finding): void =>
    flags.json ? printJson({ port, baud, ...finding }) : show(port, baud, finding);
  const own = await tryPlugins(port, flags);
  if (own) return report(isNetwork ? undefined : own.baud, own.finding);
  if (isUdpPort(port)) {
    throw new BoresightError('invalid', `for an SNMP device, use "boresight snmp walk ${port}"`);
  }
  let heardBytes = 0;
  for (const [index, line] of linesToTry(flags.baud).entries()) {
    if (isNetwork && index > 0) break;
    const baud = isNetwork ? undefined : line.baud;
    if (baud !== undefined) printNote(`Trying ${baud} baud, ${line.dataBits} data bits.`);
    const result = await probe(
      transportFor(port, line),
      isNetwork ? 'network' : line,
      systemClock,
    ).catch((error: unknown) => {
      // If the port opened at an earlier setting, this failure only means that it does not support
      // this one.
      if (index === 0) throw error;
      return { finding: undefined, heardBytes: 0 };
    });
    heardBytes += result.heardBytes;
    if (result.finding === undefined) continue;
    return report(baud, result.finding);
  }
  const problem =
    heardBytes > 0
      ? 'something answers, but in no protocol that probe knows, or at another --baud'
      : 'nothing answers; check the power and the cable, which may need to be crossed';
  throw new BoresightError('timeout', `${port}: ${problem}`);
}

export function define(command: Command): void {
  command
    .argument('<port>', 'a serial port, or tcp://HOST:PORT')
    .option('-c, --config <file>', "first try the drivers of this config's plug-ins")
    .option('--baud <rate>', 'try only this baud rate', integerIn(50, 4_000_000))
    .option('--json', 'print what was found as JSON')
    .action(run);
}
