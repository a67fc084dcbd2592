import { statSync } from 'node:fs';
import { type Cancel, every } from '../../core/clock.js';
import { BoresightError, messageOf } from '../../core/errors.js';
import { isLoopback } from '../../core/listener.js';
import type { Json } from '../../core/values.js';
import { JournalQuota } from '../../station/journal-quota.js';
import type { Alarm, Role, Source } from '../../station/types.js';
import type { Station } from '../../assembly/types.js';
import { LIMITS } from '../limits.js';
import type { SessionResponse } from '../types.js';
import { type Account, accountsPath, LOCAL_NAME, readAccounts } from './accounts.js';
import { digest, isToken, randomSecret } from './hashes.js';
import { HolderCheck } from './holders.js';
import { PasswordChecker } from './passwords.js';

export interface Caller {
  readonly name: string;
  readonly role: Role;
  readonly via: NonNullable<SessionResponse['via']>;
  /**
   * False once its credentials have been removed or have expired. Open connections check this
   * regularly.
   */
  isCurrent(): boolean;
}

export interface Credentials {
  readonly address: string;
  /**
   * It came through a proxy. Such a request never counts as local, even if the proxy is on this
   * machine.
   */
  readonly proxied?: boolean;
  readonly name?: string;
  /** A token, or the password of `name`. */
  readonly secret?: string;
  readonly session?: string;
  /** The user pressed Log out, but the station may not have heard it. */
  readonly loggedOut?: boolean;
}

export const sourceOf = (channel: string, { name, role }: Caller): Source => ({
  channel,
  name,
  role,
});

const LOGIN_ENTRIES = { burst: 100, everyMs: 120_000 };

const denied = (message: string): BoresightError => new BoresightError('unauthenticated', message);

function versionOf(path: string): string {
  try {
    const stat = statSync(path, { throwIfNoEntry: false });
    return stat ? `${stat.ino} ${stat.ctimeMs} ${stat.size}` : 'missing';
  } catch (error) {
    return messageOf(error);
  }
}

/** Says who a caller is, by the same rules on every channel. Follows the accounts file. */
export class Access {
  readonly close: Cancel;
  private accounts: Account[] = [];
  private open = true;
  private fileVersion = '';
  private readable = true;
  private readonly path: string | null;
  private readonly alarm: Alarm;
  private readonly passwords: PasswordChecker;
  private readonly holders: HolderCheck;
  private readonly quota: JournalQuota;
  /** By the digest of the cookie, oldest first. */
  private readonly sessions = new Map<string, { account: Account; usedMs: number }>();

  constructor(private readonly station: Station) {
    this.path = accountsPath(station.config, station.baseDir, station.dataDir);
    this.passwords = new PasswordChecker(station.clock);
    this.holders = new HolderCheck(station.gate.control);
    this.quota = new JournalQuota(station.clock, station.journal, LOGIN_ENTRIES);
    this.alarm = station.alarms.define({
      id: 'station.access-file',
      severity: 'major',
      action: 'Restore the file of users and tokens, or make them again with "boresight access".',
    });
    this.refresh();
    this.close = every(station.clock, 1000, () => this.refresh());
  }

  /** No credentials have existed since start-up. Losing the file later never opens the station. */
  get isOpen(): boolean {
    return this.open;
  }

  /** Throws `unauthenticated`, or `rate-limited` for a password after too many wrong ones. */
  async identify(credentials: Credentials): Promise<Caller> {
    const { address, proxied, name, secret, session, loggedOut } = credentials;
    this.refresh();
    if (loggedOut && session !== undefined) this.logOut(session);
    if (this.open) {
      if (!proxied && isLoopback(address)) {
        return { name: LOCAL_NAME, role: 'engineer', via: 'open', isCurrent: () => this.open };
      }
      throw denied('only this machine may call until "boresight access" has made a user or token');
    }
    if (secret !== undefined) {
      if (name === undefined || isToken(secret)) return this.byToken(secret);
      return this.callerFor(await this.byPassword(name, secret, address), 'password');
    }
    const caller = session === undefined ? undefined : this.bySession(digest(session));
    if (caller) return caller;
    if (this.station.config.access.anonymous === 'none') {
      throw denied('log in, or send a token as "Authorization: Bearer TOKEN"');
    }
    return { name: 'anonymous', role: 'viewer', via: 'anonymous', isCurrent: () => true };
  }

  /** Gives the secret of a new session. */
  async logIn(name: string, password: string, address: string): Promise<string> {
    this.refresh();
    const account = await this.byPassword(name, password, address);
    const own = [...this.sessions].filter(([, session]) => session.account.name === name);
    for (const [key] of own.slice(0, 1 - LIMITS.sessionsAUser)) this.sessions.delete(key);
    const secret = randomSecret();
    this.sessions.set(digest(secret), { account, usedMs: this.station.clock.monotonicMs() });
    this.note(name, 'login', `${name} logged in`, { name, address });
    return secret;
  }

  logOut(session: string): void {
    const key = digest(session);
    const name = this.sessions.get(key)?.account.name;
    this.sessions.delete(key);
    if (name !== undefined) this.note(name, 'logout', `${name} logged out`, { name });
  }

  private note(name: string, type: string, message: string, data: Json): void {
    this.quota.record(`${type} ${name}`, {
      kind: 'event',
      type,
      subject: 'station',
      message,
      data,
    });
  }

  private refresh(): void {
    this.readIfChanged();
    if (this.readable) this.holders.run(this.accounts, this.open);
  }

  private readIfChanged(): void {
    if (this.path === null) return;
    const version = versionOf(this.path);
    if (version === this.fileVersion) return;
    this.fileVersion = version;
    try {
      this.accounts = readAccounts(this.path);
      if (this.accounts.length > 0) this.open = false;
      this.readable = true;
      this.alarm.set(null);
    } catch (error) {
      // The accounts that were last read stay valid, so that an operator can still stop the
      // antenna.
      this.open = false;
      this.readable = false;
      this.alarm.set(messageOf(error));
    }
  }

  private callerFor(account: Account, via: Caller['via']): Caller {
    const { name, role, hash } = account;
    const isSame = (other: Account): boolean => other.hash === hash && other.role === role;
    return { name, role, via, isCurrent: () => this.accounts.some(isSame) };
  }

  private byToken(token: string): Caller {
    const hash = digest(token);
    const account = this.accounts.find((other) => other.hash === hash);
    if (!account) throw denied('the token is not known; make one with "boresight access"');
    return this.callerFor(account, 'token');
  }

  private async byPassword(name: string, password: string, address: string): Promise<Account> {
    const account = this.accounts.find((other) => other.kind === 'user' && other.name === name);
    if ((await this.passwords.check(account, password, address)) && account) return account;
    // An unknown name is not logged, because it may be a password typed into the wrong box.
    const whose = account?.name ?? 'an unknown user';
    this.note(whose, 'login-failed', `wrong password for ${whose}`, { address });
    throw denied('wrong name or password');
  }

  private bySession(key: string): Caller | undefined {
    const session = this.sessions.get(key);
    if (!session) return undefined;
    const { clock, config } = this.station;
    const user = this.callerFor(session.account, 'session');
    const isCurrent = (): boolean => {
      const idleHours = (clock.monotonicMs() - session.usedMs) / 3_600_000;
      if (idleHours > config.access.sessionHours || !user.isCurrent()) this.sessions.delete(key);
      session.usedMs = clock.monotonicMs();
      return this.sessions.has(key);
    };
    return isCurrent() ? { ...user, isCurrent } : undefined;
  }
}
