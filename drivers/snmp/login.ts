import { z } from 'zod';
import { readSecret, secretShape } from '../../src/core/secret.js';
import { InputError } from '../../src/core/validate.js';
import type { LibraryUser } from './library.js';

/** By the numbers that the net-snmp package gives them. */
const AUTH = { md5: 2, sha: 3, sha224: 4, sha256: 5, sha384: 6, sha512: 7 } as const;
const PRIVACY = { aes: 4, aes256: 6, 'aes256-cisco': 8 } as const;
/** RFC 3414 sets this, and agents enforce it. */
const SHORTEST_PASSWORD = 8;

const keysOf = <Key extends string>(table: Record<Key, unknown>): Key[] =>
  Object.keys(table) as Key[];

export const versionOption = z
  .literal([1, '1', 2, '2c', 3, '3'])
  .optional()
  .describe('The SNMP version: 1, 2c or 3. By default 3 with a user, else 2c');

/** The config keys that say who is asking. */
export const loginShape = {
  ...secretShape('community', 'the community'),
  user: z.string().min(1).max(32).optional().describe('The user of SNMP version 3'),
  auth: z.enum(keysOf(AUTH)).optional().describe("The user's authentication; sha by default"),
  ...secretShape('authPassword', 'the authentication password'),
  privacy: z.enum(keysOf(PRIVACY)).optional().describe("The user's encryption; aes by default"),
  ...secretShape('privacyPassword', 'the encryption password'),
};

export type LoginKeys = z.output<z.ZodObject<typeof loginShape>> & {
  readonly version?: z.output<typeof versionOption>;
};

/** `version` is as on the wire: 0 for version 1, 1 for 2c. */
export type Login =
  | { readonly version: 0 | 1; readonly community: string }
  | {
      readonly version: 3;
      readonly user: LibraryUser;
      readonly context?: string | undefined;
    };

/** As in `Envelope.security`. */
export const securityOf = ({ level }: LibraryUser): number => [0, 0, 1, 3][level] ?? 3;

function readPassword(
  keys: LoginKeys,
  name: 'authPassword' | 'privacyPassword',
  baseDir: string,
): string | undefined {
  const password = readSecret(keys, name, baseDir);
  if (password === undefined || password.length >= SHORTEST_PASSWORD) return password;
  const key = keys[`${name}Env`] === undefined ? `${name}File` : `${name}Env`;
  throw InputError.at([key], `an SNMP password has at least ${SHORTEST_PASSWORD} characters`);
}

/** The version 3 user, if the keys name one. */
export function readUser(keys: LoginKeys, baseDir: string): LibraryUser | undefined {
  const authKey = readPassword(keys, 'authPassword', baseDir);
  const privKey = readPassword(keys, 'privacyPassword', baseDir);
  if (keys.user === undefined) {
    if ((authKey ?? privKey ?? keys.auth ?? keys.privacy) === undefined) return undefined;
    throw InputError.at(['user'], 'missing; passwords belong to a user of SNMP version 3');
  }
  if (authKey === undefined && (keys.auth ?? keys.privacy ?? privKey) !== undefined) {
    throw InputError.at(['authPasswordEnv'], 'missing; name the variable with the password');
  }
  if (privKey === undefined && keys.privacy !== undefined) {
    throw InputError.at(['privacyPasswordEnv'], 'missing; name the variable with the password');
  }
  return {
    name: keys.user,
    level: privKey ? 3 : authKey ? 2 : 1,
    authProtocol: AUTH[keys.auth ?? 'sha'],
    authKey,
    privProtocol: PRIVACY[keys.privacy ?? 'aes'],
    privKey,
  };
}

/** Reads the secrets that the keys name. With none, the community is `public`. */
export function readLogin(keys: LoginKeys & { context?: string }, baseDir: string): Login {
  const user = readUser(keys, baseDir);
  const community = readSecret(keys, 'community', baseDir);
  const version = String(keys.version ?? (user ? 3 : 2));
  if (user === undefined) {
    if (version === '3') throw InputError.at(['user'], 'missing; version 3 needs one');
    if (keys.context) throw InputError.at(['context'], 'only version 3 has this; remove it');
    return { version: version === '1' ? 0 : 1, community: community ?? 'public' };
  }
  if (version !== '3') throw InputError.at(['version'], 'only version 3 has users; write 3');
  if (community !== undefined)
    throw InputError.at(['user'], 'give a user or a community, not both');
  return { version: 3, user, context: keys.context };
}
