import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { BoresightError, messageOf } from '../../core/errors.js';
import { MEGABYTE, readTextFile } from '../../core/text.js';
import { validate } from '../../core/validate.js';
import type { StationConfig } from '../../assembly/config/schema.js';
import { ROLES } from '../../assembly/config/services.js';
import { PASSWORD_HASH, TOKEN_HASH } from './hashes.js';

/** Every caller on this machine, while there are no accounts. */
export const LOCAL_NAME = 'local';

/**
 * Control is held by name, so an account must not share a name with a source that has no account.
 */
export const RESERVED_NAMES = [
  LOCAL_NAME,
  'anonymous',
  'mqtt',
  'schedule',
  'rotctld',
  'openamip',
  'script',
];

export const accountName = z
  .string()
  .regex(/^[\p{L}\d][\p{L}\d_.@-]{0,63}$/u, 'a name is up to 64 letters, digits and "_.@-"')
  .refine((name) => !RESERVED_NAMES.includes(name), 'this name is reserved; choose another');

const common = { name: accountName, role: z.enum(ROLES) };
const account = z.discriminatedUnion('kind', [
  z.strictObject({ ...common, kind: z.literal('user'), hash: z.string().regex(PASSWORD_HASH) }),
  z.strictObject({ ...common, kind: z.literal('token'), hash: z.string().regex(TOKEN_HASH) }),
]);
const accountsFile = z.strictObject({ version: z.literal(1), accounts: z.array(account) });

export type Account = z.output<typeof account>;

export function accountsPath(
  { access }: StationConfig,
  baseDir: string,
  dataDir: string | null,
): string | null {
  if (access.file !== undefined) return resolve(baseDir, access.file);
  return dataDir === null ? null : join(dataDir, 'access.json');
}

/**
 * A missing file means no accounts. An unreadable one throws, so that damage never leaves the
 * station open.
 */
export function readAccounts(path: string): Account[] {
  try {
    if (!fs.statSync(path, { throwIfNoEntry: false })) return [];
    return validate(accountsFile, JSON.parse(readTextFile(path, MEGABYTE))).accounts;
  } catch (error) {
    const cause = error instanceof SyntaxError ? 'it is not valid JSON' : messageOf(error);
    throw new BoresightError(
      'invalid',
      `the users and tokens in ${path} cannot be read (${cause}); ` +
        'restore the file, or move it away and make them again with "boresight access"',
    );
  }
}

export function writeAccounts(path: string, accounts: readonly Account[]): void {
  const folder = dirname(path);
  const draft = `${path}.${process.pid}.new`;
  const text = `${JSON.stringify({ version: 1, accounts }, null, 2)}\n`;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(draft, text, { mode: 0o600, flush: true });
  if (process.getuid?.() === 0) {
    // Made under sudo, it must still be readable by the daemon's own user.
    const { uid, gid } = fs.statSync(fs.existsSync(path) ? path : folder);
    fs.chownSync(draft, uid, gid);
  }
  fs.renameSync(draft, path);
}
