import type { Control } from '../../station/gate/control.js';
import { type Account, LOCAL_NAME, RESERVED_NAMES } from './accounts.js';

/** Takes control away from anyone who can no longer give commands, and so could never release it. */
export class HolderCheck {
  /** The names that depend on the accounts. A script in this process has a name but no account. */
  private readonly names: Set<string>;

  constructor(private readonly control: Control) {
    // A holder from before the restart may have been removed while the daemon was down.
    const restored = [...control.holders.values()].filter((name) => !RESERVED_NAMES.includes(name));
    this.names = new Set([LOCAL_NAME, ...restored]);
  }

  /** `isOpen` is true while the station has no accounts, and takes commands from this machine. */
  run(accounts: readonly Account[], isOpen: boolean): void {
    for (const { name } of accounts) this.names.add(name);
    for (const name of new Set(this.control.holders.values())) {
      const why = this.names.has(name) ? whyUnable(name, accounts, isOpen) : null;
      if (why !== null) this.control.release(name, why);
    }
  }
}

function whyUnable(name: string, accounts: readonly Account[], isOpen: boolean): string | null {
  if (name === LOCAL_NAME) return isOpen ? null : 'every caller now needs an account';
  const account = accounts.find((other) => other.name === name);
  if (account === undefined) return 'the account was removed';
  return account.role === 'viewer' ? 'the account may now only view' : null;
}
