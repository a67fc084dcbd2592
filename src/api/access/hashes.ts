import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/**
 * scrypt with 16 MB, which a Raspberry Pi can spare. Five passes make it as slow as a setting with
 * more memory.
 */
const COST = { N: 16384, r: 8, p: 5 };
const SCHEME = `scrypt:${COST.N}:${COST.r}:${COST.p}`;
const TOKEN_PREFIX = 'bst_';

export const PASSWORD_HASH = new RegExp(`^${SCHEME}:[\\w-]{22}:[\\w-]{43}$`);
export const TOKEN_HASH = /^sha256:[\w-]{43}$/;

export const randomSecret = (bytes = 32): string => randomBytes(bytes).toString('base64url');

export function hashPassword(password: string, salt = randomSecret(16)): Promise<string> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, COST, (error, key) => {
      if (error) reject(error);
      else resolve(`${SCHEME}:${salt}:${key.toString('base64url')}`);
    });
  });
}

/** Takes as long for an unknown user, so that timing does not reveal who has an account. */
export async function verifyPassword(password: string, hash?: string): Promise<boolean> {
  const given = await hashPassword(password, hash?.split(':').at(-2));
  return hash !== undefined && timingSafeEqual(Buffer.from(given), Buffer.from(hash));
}

export const newToken = (): string => TOKEN_PREFIX + randomSecret();

export const isToken = (text: string): boolean =>
  text.startsWith(TOKEN_PREFIX) && text.length === TOKEN_PREFIX.length + 43;

/** A fast hash is enough for a secret of 256 random bits. */
export const digest = (secret: string): string =>
  `sha256:${createHash('sha256').update(secret).digest('base64url')}`;
