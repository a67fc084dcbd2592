import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { deserialize, serialize } from 'node:v8';
import { type Clock, within } from '../core/clock.js';
import { BoresightError, messageOf } from '../core/errors.js';
import { packagePath } from '../core/package-files.js';
import { longTurn } from '../core/slack.js';
import { MAX_ORBIT_FILE_BYTES } from '../sky/catalogue.js';
import { answer, type Failure, type Reading, type Request } from './reading.js';

/** Two hundred element sets, which take a few milliseconds. */
const SMALL_FILE_BYTES = 32 * 1024;
const TIME_LIMIT_MS = 120_000;
const MOST_WAITING = 8;
const PROGRAM = packagePath('dist/src/targets/reader-main.js');

/** A file that is missing is small: it fails at once. */
export function isSmall(path: string): boolean {
  try {
    const file = statSync(path);
    return file.isDirectory() || (file.isFile() && file.size <= SMALL_FILE_BYTES);
  } catch {
    return true;
  }
}

const broken = ({ label }: Request, cause: string): Failure => ({
  code: 'failed',
  problem: `${label}: ${cause}`,
});

/** Blocks until it is read, so a large file is for before the control loop starts. */
export function readNow(request: Request): Reading | Failure {
  if (isSmall(request.path)) return answer(request);
  const { status, stdout, error } = spawnSync(process.execPath, [PROGRAM], {
    input: serialize(request),
    maxBuffer: 2 * MAX_ORBIT_FILE_BYTES,
    timeout: TIME_LIMIT_MS,
  });
  if (status === 0) return deserialize(stdout) as Reading | Failure;
  return broken(request, `could not be read: ${error?.message ?? 'the reader failed'}`);
}

/**
 * Reads large files and downloads in another process, so that neither holds up the control loop
 * nor swells the daemon.
 */
export class Reader {
  private readonly children = new Set<ChildProcess>();
  // Apart, so that a slow server does not delay a search.
  private readonly queues = { files: Promise.resolve(), downloads: Promise.resolve() };
  private searches = 0;
  private closed = false;

  constructor(private readonly clock: Clock) {}

  read(request: Request): Promise<Reading | Failure> {
    if (request.url === undefined && isSmall(request.path)) return Promise.resolve(answer(request));
    const queue = request.url === undefined ? 'files' : 'downloads';
    const result = this.queues[queue].then(() => this.run(request));
    this.queues[queue] = result.then(() => undefined);
    return result;
  }

  /** For what users ask, which must not pile up. */
  async ask(request: Request): Promise<Reading | Failure> {
    if (this.searches >= MOST_WAITING) {
      throw new BoresightError('rate-limited', 'too many searches at once; try again');
    }
    this.searches++;
    return this.read(request).finally(() => this.searches--);
  }

  close(): void {
    this.closed = true;
    for (const child of this.children) child.kill();
  }

  private async run(request: Request): Promise<Reading | Failure> {
    // Starting a process holds this one up for as long as it takes to copy its memory map.
    await longTurn();
    if (this.closed) return broken(request, 'the station is shutting down');
    let child: ChildProcess | undefined;
    try {
      const started = spawn(process.execPath, [PROGRAM], { stdio: ['pipe', 'pipe', 'ignore'] });
      child = started;
      this.children.add(started);
      await once(started, 'spawn');
      started.stdin.on('error', () => undefined).end(serialize(request));
      const output = await within(this.clock, TIME_LIMIT_MS, buffer(started.stdout));
      if (!output) return broken(request, `not finished after ${TIME_LIMIT_MS / 1000} s`);
      await longTurn();
      return deserialize(output) as Reading | Failure;
    } catch (error) {
      return broken(request, `the reader failed: ${messageOf(error)}`);
    } finally {
      child?.kill();
      if (child) this.children.delete(child);
    }
  }
}
