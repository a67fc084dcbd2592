import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { type Attempts, SnmpClient } from '../../../drivers/snmp/client.js';
import { draftProfile, MOST_DRAFTED } from '../../../drivers/snmp/draft.js';
import { rawOf } from '../../../drivers/snmp/field.js';
import type { Varbind } from '../../../drivers/snmp/library.js';
import { readLogin } from '../../../drivers/snmp/login.js';
import { loginShape, versionOption } from '../../../drivers/snmp/login-keys.js';
import { oidSchema } from '../../../drivers/snmp/profile.js';
import { walk } from '../../../drivers/snmp/walk.js';
import { Bus } from '../../../drivers/transport/bus.js';
import { udpTransport } from '../../../drivers/transport/udp.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError, messageOf } from '../../core/errors.js';
import { InputError, underKey, validate } from '../../core/validate.js';
import { enterpriseSchema } from '../../snmp/config.js';
import { mibText } from '../../snmp/mib.js';
import { readStationFile } from '../client/station-file.js';
import { integerIn } from '../options.js';
import { print, printJson, printNote } from '../output.js';

const SYSTEM_DESCRIPTION = '1.3.6.1.2.1.1.1.0';
/** The standard UPS objects and the makers' own. The rest is mostly about the network card. */
const USUAL_BRANCHES = ['1.3.6.1.2.1.33', '1.3.6.1.4.1'];
const RETRIES = 2;

interface WalkFlags {
  snmpVersion?: string;
  timeoutMs: number;
  limit: number;
  json?: boolean;
}

const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

/** Runs `work`, and names the flag where its errors name a config key. */
function asFlags<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lines = error.problems.map(
      ({ path, message }) => `${flagOf(String(path[0]))}: ${message}`,
    );
    throw new BoresightError('invalid', lines.join('\n').replace('--version', '--snmp-version'));
  }
}

async function collect(
  client: SnmpClient,
  branches: readonly string[],
  attempts: Attempts,
  limit: number,
): Promise<Varbind[]> {
  const found = new Map<string, Varbind>();
  for (const branch of branches) {
    for await (const varbind of walk(client, branch, attempts)) {
      if (found.size >= limit) {
        printNote(`Stopped at ${limit} values; name a branch, or raise --limit.`);
        return [...found.values()];
      }
      found.set(varbind.oid, varbind);
    }
  }
  return [...found.values()];
}

async function walkDevice(port: string, given: string[], flags: WalkFlags): Promise<void> {
  const branches = given.map((oid) => underKey([oid], () => validate(oidSchema, oid)));
  const schema = z.object({
    ...loginShape,
    version: versionOption,
    context: z.string().optional(),
  });
  const keys = { ...flags, version: flags.snmpVersion };
  const login = asFlags(() => readLogin(validate(schema, keys), '.'));
  const bus = new Bus(udpTransport(port), systemClock);
  const client = new SnmpClient(bus, systemClock, login);
  const attempts = { timeoutMs: flags.timeoutMs, retries: RETRIES };
  const wanted = branches.length > 0 ? branches : USUAL_BRANCHES;
  let description: Varbind | undefined;
  let found: Varbind[];
  try {
    await new Promise<void>((resolve) => {
      bus.onState(resolve);
      bus.start();
    });
    if (bus.problem !== null) throw new Error(bus.problem);
    [description] = await collect(client, [SYSTEM_DESCRIPTION], attempts, 1);
    found = await collect(client, wanted, attempts, flags.limit);
    if (found.length === 0) {
      throw new Error(`it has nothing under ${wanted.join(' or ')}; try the branch 1.3.6`);
    }
  } catch (error) {
    throw new BoresightError('failed', `${port}: ${messageOf(error)}`);
  } finally {
    client.close();
    await bus.stop();
  }
  const profile = draftProfile(String((description && rawOf(description)) ?? port), found);
  if (flags.json) {
    const values = found.map((each) => ({ oid: each.oid, type: each.type, value: rawOf(each) }));
    return printJson({ values, profile });
  }
  print(profile);
  if (found.length <= MOST_DRAFTED) return;
  printNote(`A profile has at most ${MOST_DRAFTED} points, so the rest are comments.`);
}

async function printMib(flags: {
  config?: string;
  enterprise?: string;
  imports?: boolean;
}): Promise<void> {
  if (flags.imports) {
    return print(join(dirname(createRequire(import.meta.url).resolve('net-snmp')), 'lib', 'mibs'));
  }
  const file = flags.config === undefined ? undefined : await readStationFile(flags.config);
  const enterprise = flags.enterprise ?? file?.config.snmp?.enterprise;
  print(mibText(underKey(['--enterprise'], () => validate(enterpriseSchema, enterprise))));
}

export function define(command: Command): void {
  const walking = command
    .command('walk')
    .description('read all that a device offers, and print a draft of its profile')
    .argument('<port>', 'udp://HOST:161')
    .argument('[branches...]', "OIDs to walk; by default the standard UPS branch and the maker's")
    .addOption(
      new Option('--snmp-version <version>', 'by default 3 with a user, else 2c').choices([
        '1',
        '2c',
        '3',
      ]),
    );
  for (const [key, { description = '' }] of Object.entries(loginShape)) {
    walking.option(`${flagOf(key)} <name>`, description.replace(/^T/, 't'));
  }
  walking
    .option('--context <name>', 'the context of SNMP version 3')
    .option('--timeout-ms <ms>', 'how long an answer may take', integerIn(10, 30_000), 1000)
    .option('--limit <count>', 'the most values to read', integerIn(1, 100_000), 5000)
    .option('--json', 'print the values and the draft as JSON')
    .action(walkDevice);
  command
    .command('mib')
    .description("print the MIB of the station's own agent")
    .option('-c, --config <file>', 'take the enterprise number from this config')
    .option('--enterprise <number>', 'the enterprise number, or a branch of it')
    .option('--imports', 'print the folder of the standard modules that it imports, instead')
    .action(printMib);
}
