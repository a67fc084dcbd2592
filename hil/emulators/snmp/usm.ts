import { createCipheriv, createDecipheriv, createHash, createHmac } from 'node:crypto';
import { OCTETS, pack, packPdu, packVarbind, packWhole, partsOf, SEQUENCE } from './ber.js';
import { type Tlv, wholeOf } from './ber.js';

export interface UsmUser {
  readonly name: string;
  readonly auth: string;
  readonly authPassword: string | undefined;
  readonly privacy: string;
  readonly privacyPassword: string | undefined;
}

const DIGEST_BYTES: Record<string, number> = { sha224: 16, sha256: 24, sha384: 32, sha512: 48 };
/** The last arc but one of each counter under usmStats. */
const REPORTS = { level: 1, time: 2, user: 3, engine: 4, digest: 5, decryption: 6 };
const TIME_WINDOW_S = 150;
const BOOTS = 1;
const NONE = Buffer.alloc(0);

/** The agent's side of version 3's security, from RFC 3414, 3826 and 7860. */
export class Usm {
  private readonly hash: string;
  private readonly authKey: Buffer | undefined;
  private readonly cipherKey: Buffer | undefined;
  private readonly level: number;
  private salts = 0;

  constructor(
    private readonly user: UsmUser,
    private readonly engineId: Buffer,
    private readonly timeS: () => number,
  ) {
    const { auth, authPassword, privacyPassword } = user;
    this.hash = auth === 'sha' ? 'sha1' : auth;
    this.authKey = authPassword === undefined ? undefined : this.localise(authPassword);
    this.cipherKey = privacyPassword === undefined ? undefined : this.lengthen(privacyPassword);
    this.level = this.cipherKey ? 3 : this.authKey ? 1 : 0;
  }

  /** The reply to a whole message. `answer` turns the PDU inside it into ours. */
  reply(message: Buffer, answer: (pdu: Tlv) => Buffer): Buffer {
    const copy = Buffer.from(message);
    const part = partsOf(partsOf(copy)(0).content);
    const header = partsOf(part(1).content);
    const security = partsOf(partsOf(part(2).content)(0).content);
    const id = wholeOf(header(0));
    const report = (kind: keyof typeof REPORTS): Buffer => {
      const counter = packVarbind(`1.3.6.1.6.3.15.1.1.${REPORTS[kind]}.0`, packWhole(1, 65));
      return this.wrap(id, kind === 'time' ? 1 : 0, packPdu(168, 0, [counter]));
    };
    if (!security(0).content.equals(this.engineId)) return report('engine');
    if (security(3).content.toString() !== this.user.name) return report('user');
    if ((header(2).content.readUInt8(0) & 3) !== this.level) return report('level');
    const [boots, timeS] = [wholeOf(security(1)), wholeOf(security(2))];
    if (this.authKey) {
      const given = Buffer.from(security(4).content);
      security(4).content.fill(0);
      if (!given.equals(this.digest(copy, this.authKey))) return report('digest');
      if (boots !== BOOTS || Math.abs(timeS - this.timeS()) > TIME_WINDOW_S) return report('time');
    }
    if (!this.cipherKey) return this.wrap(id, this.level, answer(partsOf(part(3).content)(2)));
    const start = this.startOf(timeS, security(5).content);
    const plain = createDecipheriv(this.cipher, this.cipherKey, start).update(part(3).content);
    try {
      return this.wrap(id, this.level, answer(partsOf(partsOf(plain)(0).content)(2)));
    } catch {
      return report('decryption');
    }
  }

  private get cipher(): string {
    return this.user.privacy === 'aes' ? 'aes-128-cfb' : 'aes-256-cfb';
  }

  private wrap(id: number, level: number, pdu: Buffer): Buffer {
    const timeS = this.timeS();
    const engine = pack(OCTETS, this.engineId);
    let scoped = pack(SEQUENCE, engine, pack(OCTETS), pdu);
    let salt = NONE;
    if (level === 3 && this.cipherKey) {
      salt = Buffer.alloc(8);
      salt.writeUIntBE(++this.salts, 2, 6);
      const cipher = createCipheriv(this.cipher, this.cipherKey, this.startOf(timeS, salt));
      scoped = pack(OCTETS, cipher.update(scoped));
    }
    const flags = pack(OCTETS, Buffer.of(level));
    const header = pack(SEQUENCE, packWhole(id), packWhole(65_507), flags, packWhole(3));
    const build = (digest: Buffer): Buffer => {
      const rest = [Buffer.from(this.user.name), digest, salt].map((bytes) => pack(OCTETS, bytes));
      const security = pack(SEQUENCE, engine, packWhole(BOOTS), packWhole(timeS), ...rest);
      return pack(SEQUENCE, packWhole(3), header, pack(OCTETS, security), scoped);
    };
    if (level === 0 || !this.authKey) return build(NONE);
    return build(this.digest(build(Buffer.alloc(this.digestBytes)), this.authKey));
  }

  private get digestBytes(): number {
    return DIGEST_BYTES[this.hash] ?? 12;
  }

  private digest(message: Buffer, key: Buffer): Buffer {
    return createHmac(this.hash, key).update(message).digest().subarray(0, this.digestBytes);
  }

  /** The cipher's initialisation vector. */
  private startOf(timeS: number, salt: Buffer): Buffer {
    const start = Buffer.alloc(16);
    start.writeUInt32BE(BOOTS, 0);
    start.writeUInt32BE(timeS, 4);
    salt.copy(start, 8);
    return start;
  }

  private hashOf(...pieces: Buffer[]): Buffer {
    return createHash(this.hash).update(Buffer.concat(pieces)).digest();
  }

  private localise(password: string | Buffer): Buffer {
    const master = this.hashOf(Buffer.alloc(2 ** 20, password));
    return this.hashOf(master, this.engineId, master);
  }

  /** A short hash gives too few bytes for AES-256, and there are two ways to make more. */
  private lengthen(password: string): Buffer {
    const key = this.localise(password);
    const { privacy } = this.user;
    if (privacy === 'aes') return key.subarray(0, 16);
    const more = privacy === 'aes256' ? this.hashOf(key) : this.localise(key);
    return Buffer.concat([key, more]).subarray(0, 32);
  }
}
