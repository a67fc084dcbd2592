import type { Command } from 'commander';
import type { Finding } from '../../../drivers/conformance/probe.js';
import { searchPort } from '../../../drivers/conformance/search-port.js';
import { lineOf } from '../../../drivers/driver.js';
import { isNetworkPort, transportFor } from '../../../drivers/transport/index.js';
import { systemClock } from '../../core/clock.js';
import { integerIn } from '../options.js';
import { print, printJson, printNote } from '../output.js';

interface Flags {
  config?: string;
  baud?: number;
  json?: boolean;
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
  const { finding, baud } = await searchPort(port, systemClock, {
    baud: flags.baud,
    onTry: (line) => printNote(`Trying ${line.baud} baud, ${line.dataBits} data bits.`),
  });
  report(baud, finding);
}

export function define(command: Command): void {
  command
    .argument('<port>', 'a serial port, or tcp://HOST:PORT')
    .option('-c, --config <file>', "first try the drivers of this config's plug-ins")
    .option('--baud <rate>', 'try only this baud rate', integerIn(50, 4_000_000))
    .option('--json', 'print what was found as JSON')
    .action(run);
}
