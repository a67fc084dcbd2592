import type { Command } from 'commander';
import type { CommandResult } from '../../api/types.js';
import { print, printJson, printNote } from '../output.js';
import { type Daemon, type DaemonOptions, errorOf, findDaemon } from '../client/daemon.js';

/** What each subcommand of `ctl` works with: the daemon, and the form of output asked for. */
export class CtlSession {
  constructor(private readonly ctl: Command) {}

  get json(): boolean {
    return this.ctl.opts().json === true;
  }

  daemon(): Promise<Daemon> {
    return findDaemon(this.ctl.opts<DaemonOptions>());
  }

  show<T>(value: T, asText: (value: T) => string): void {
    if (this.json) printJson(value);
    else print(asText(value));
  }

  /** A refusal is printed as JSON if that was asked for, and always thrown. */
  report(result: CommandResult): void {
    if (this.json) printJson(result);
    if (!result.ok) throw errorOf(result);
    if (!this.json) print(result.data === undefined ? 'ok' : JSON.stringify(result.data, null, 2));
    if (result.warning !== undefined) printNote(`Warning: ${result.warning}`);
  }

  async send(command: unknown): Promise<void> {
    this.report(await (await this.daemon()).command(command));
  }
}
