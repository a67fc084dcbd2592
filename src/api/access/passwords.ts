import type { Clock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { LIMITS } from '../limits.js';
import type { Account } from './accounts.js';
import { digest, randomSecret, verifyPassword } from './hashes.js';

const WINDOW_MS = 60_000;

/**
 * Checks passwords one at a time, because hashing uses the thread pool that serial ports and files
 * need.
 */
export class PasswordChecker {
  /** By address, in order of `untilMs`. */
  private readonly failures = new Map<string, { count: number; untilMs: number }>();
  /** Spares a script that sends its password with each request the cost of scrypt. */
  private readonly proven = new WeakMap<Account, string>();
  private readonly pepper = randomSecret();
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(private readonly clock: Clock) {}

  /** Throws `rate-limited` for an address that has failed too often. */
  async check(account: Account | undefined, password: string, address: string): Promise<boolean> {
    const proof = digest(this.pepper + password);
    const isProven = (): boolean => {
      this.refuseGuessing(address);
      return account !== undefined && this.proven.get(account) === proof;
    };
    if (isProven()) return true;
    if (this.waiting >= LIMITS.loginsWaiting) {
      throw new BoresightError('rate-limited', 'too many logins are waiting; try again shortly');
    }
    this.waiting++;
    const turn = this.queue.then(async () => {
      const right = isProven() || (await verifyPassword(password, account?.hash));
      if (right && account) this.proven.set(account, proof);
      else this.noteFailure(address);
      return right;
    });
    this.queue = turn.catch(() => undefined).then(() => this.waiting--);
    return turn;
  }

  private noteFailure(address: string): void {
    const record = this.failures.get(address);
    if (record) record.count++;
    else this.failures.set(address, { count: 1, untilMs: this.clock.monotonicMs() + WINDOW_MS });
  }

  private refuseGuessing(address: string): void {
    const nowMs = this.clock.monotonicMs();
    for (const [key, { untilMs }] of this.failures) {
      if (untilMs > nowMs) break;
      this.failures.delete(key);
    }
    const record = this.failures.get(address);
    if (!record || record.count < LIMITS.failedLoginsAMinute) return;
    const waitS = Math.ceil((record.untilMs - nowMs) / 1000);
    throw new BoresightError('rate-limited', `too many wrong passwords; try again in ${waitS} s`);
  }
}
