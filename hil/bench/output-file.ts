import { closeSync, constants, fstatSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { BoresightError, messageOf, systemCodeOf } from '../../src/core/errors.js';

const PROBLEMS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
};

/** Opened before a long run, so that a bad path is refused at once, but emptied only when written. */
export class OutputFile {
  private readonly handle: number;
  private isFresh = true;

  constructor(path: string) {
    try {
      this.handle = openSync(path, constants.O_WRONLY | constants.O_CREAT);
    } catch (error) {
      const problem = PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error);
      throw new BoresightError('invalid', `cannot write ${path}: ${problem}`);
    }
  }

  write(text: string): void {
    if (this.isFresh && fstatSync(this.handle).isFile()) ftruncateSync(this.handle);
    this.isFresh = false;
    writeFileSync(this.handle, text);
  }

  /** Writes the last of it, if any. */
  close(text?: string): void {
    if (text !== undefined) this.write(text);
    closeSync(this.handle);
  }
}
