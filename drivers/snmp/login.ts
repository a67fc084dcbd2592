import { readSecret } from '../../src/core/secret.js';
import { InputError } from '../../src/core/validate.js';
import type { LibraryUser } from './library.js';
import { AUTH, type LoginKeys, PRIVACY } from './login-keys.js';

/** RFC 3414 sets this, and agents enforce it. */
const SHORTEST_PASSWORD = 8;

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
