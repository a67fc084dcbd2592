#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { isBadInput, messageOf, systemCodeOf } from '../core/errors.js';
import { packagePath } from '../core/package-files.js';

/** Each is a file in `commands/`, loaded only when it is asked for, to keep start-up short. */
const COMMANDS: Record<string, string> = {
  demo: 'run a whole simulated station, with its console and a broker',
  setup: 'set a station up in the browser, and run it',
  init: 'write a config for a rotator',
  probe: 'find out what answers on a port, without moving it',
  snmp: "draft a profile from an SNMP device, or print our agent's MIB",
  check: 'validate a config',
  run: 'run the daemon',
  ctl: 'command and watch a running daemon',
  access: 'make passwords and API tokens',
  fleet: 'list the stations that share a broker',
  schema: 'print the JSON Schema of the config',
  look: 'say where a target is',
  passes: 'predict passes',
  outages: 'predict Sun outages of a geostationary target',
  link: 'antenna and link arithmetic',
  commission: 'measure and calibrate an antenna',
  sim: 'run the controller against a simulated plant, in simulated time',
  hil: 'serve a simulated plant in real time',
  suite: 'run a folder of scenarios',
  traffic: "record, decode and replay a port's traffic",
  verify: 'check a real device against the conformance suite of its role',
};

interface CommandModule {
  define: (command: Command) => void;
}

async function main(): Promise<void> {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
    version: string;
  };
  const program = new Command('boresight')
    .description('Monitor-and-control and antenna tracking for satellite earth stations')
    .version(version)
    .enablePositionalOptions()
    .exitOverride();
  const [first, second] = process.argv.slice(2);
  const wanted = first === 'help' ? second : first;
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === wanted) ((await import(`./commands/${name}.js`)) as CommandModule).define(command);
  }
  await program.parseAsync();
}

// A reader such as `head` may leave early, which is no failure of ours.
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) !== 'EPIPE') throw error;
});

try {
  await main();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    process.stderr.write(`${messageOf(error)}\n`);
    process.exitCode = isBadInput(error) ? 2 : 1;
  }
}
