import { z } from 'zod';
import { secretShape } from '../../src/core/secret.js';

/** By the numbers that the net-snmp package gives them. */
export const AUTH = { md5: 2, sha: 3, sha224: 4, sha256: 5, sha384: 6, sha512: 7 } as const;
export const PRIVACY = { aes: 4, aes256: 6, 'aes256-cisco': 8 } as const;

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
