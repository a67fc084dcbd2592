import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import {
  type Account,
  accountName,
  accountsPath,
  readAccounts,
  writeAccounts,
} from '../../api/access/accounts.js';
import { digest, hashPassword, newToken } from '../../api/access/hashes.js';
import { BoresightError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { validate } from '../../core/validate.js';
import { ROLES } from '../../assembly/config/services.js';
import { readNewPassword } from '../client/password-prompt.js';
import { readStationFile } from '../client/station-file.js';
import { formatTable, print, printJson, printNote } from '../output.js';

interface Options {
  readonly config: string;
  readonly role: Account['role'];
  readonly replace?: boolean;
  readonly json?: boolean;
}

async function pathFrom(options: Options): Promise<string> {
  const { config, baseDir } = await readStationFile(options.config);
  return accountsPath(config, baseDir, resolve(baseDir, config.dataDir)) as string;
}

async function add(kind: Account['kind'], name: string, options: Options): Promise<void> {
  const { role } = options;
  const path = await pathFrom(options);
  validate(accountName, name);
  if (!options.replace && readAccounts(path).some((other) => other.name === name)) {
    throw new BoresightError('invalid', `${name} exists; give --replace, or choose another name`);
  }
  const token = kind === 'token' ? newToken() : undefined;
  const hash = token === undefined ? await hashPassword(await readNewPassword()) : digest(token);
  const before = readAccounts(path);
  writeAccounts(path, [
    ...before.filter((other) => other.name !== name),
    { name, role, kind, hash },
  ]);

  if (options.json) return printJson({ name, role, kind, token });
  if (token !== undefined) print(token);
  printNote(
    `Made the ${kind} ${name} (${role}).${token ? ' Keep it now: only its hash is stored.' : ''}`,
  );
  if (before.length === 0)
    printNote('From now on every caller needs credentials, on this machine too.');
}

async function remove(name: string, options: Options): Promise<void> {
  const path = await pathFrom(options);
  const before = readAccounts(path);
  const after = before.filter((other) => other.name !== name);
  if (after.length === before.length) {
    const remedy = suggest(
      name,
      before.map((other) => other.name),
    );
    throw new BoresightError('not-found', `there is no user or token ${quote(name)}; ${remedy}`);
  }
  writeAccounts(path, after);
  if (options.json) return printJson({ removed: name });
  printNote(`Removed ${name}.`);
  if (after.length === 0)
    printNote('None is left: after a restart, any caller on this machine is an engineer.');
}

async function list(options: Options): Promise<void> {
  const accounts = readAccounts(await pathFrom(options)).map(({ name, role, kind }) => ({
    name,
    role,
    kind,
  }));
  if (options.json) printJson(accounts);
  else if (accounts.length === 0)
    print('No users or tokens: any caller on this machine is an engineer.');
  else
    print(
      formatTable([['NAME', 'ROLE', 'KIND'], ...accounts.map((a) => [a.name, a.role, a.kind])]),
    );
}

export function define(access: Command): void {
  const subcommand = (usage: string, description: string): Command =>
    access
      .command(usage)
      .description(description)
      .requiredOption('-c, --config <file>', "the station's config")
      .option('--json', 'print JSON');
  const adder = (kind: Account['kind'], description: string): Command =>
    subcommand(`add-${kind} <name>`, description)
      .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory())
      .option('--replace', 'replace the one of this name, ending its sessions')
      .action((name: string, options: Options) => add(kind, name, options));

  adder('user', 'make a user; the password is asked for, or read from standard input');
  adder('token', 'make an API token and print it, once');
  subcommand('remove <name>', 'remove a user or token, and end its connections').action(remove);
  subcommand('list', 'list the users and tokens').action(list);
}
