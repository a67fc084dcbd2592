import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { type Clock, within } from '../core/clock.js';
import { messageOf } from '../core/errors.js';
import { copyAside, syncFolder, writeFileSafely } from '../core/files.js';
import type { Json } from '../core/values.js';
import { DAMAGED, type Store } from '../station/store.js';

/** A write that takes longer is reported, and its command answered without it. */
const STALL_MS = 5000;
const RETRY_MS = 2000;
const SECTOR_BYTES = 512;

/**
 * A small JSON file for each key, apart from the history, so that damage to one loses no other.
 * Everything is read at the start; writes leave the control thread at once.
 */
export class FileStore implements Store {
  /** Files that could not be read at the start, each in words. */
  readonly damage: string[] = [];
  private readonly texts = new Map<string, string>();
  private readonly queued = new Map<string, Promise<void>>();
  private readonly failures = new Map<string, string>();
  private last = Promise.resolve();
  private stalled = false;
  /** Why the trial at the start failed, until a write succeeds. */
  private unwritable: string | null = null;
  private retry: unknown;
  private closed = false;

  constructor(
    private readonly folder: string,
    private readonly clock: Clock,
  ) {
    try {
      mkdirSync(folder, { recursive: true });
      for (const name of readdirSync(folder)) if (name.endsWith('.json')) this.load(name);
    } catch (error) {
      this.damage.push(`${folder} cannot be read: ${messageOf(error)}`);
    }
    this.tryWriting();
  }

  /** Why something is not on disk that should be, or `null`. */
  get failure(): string | null {
    if (this.stalled) return 'the disk does not answer';
    return this.failures.values().next().value ?? this.unwritable;
  }

  read(key: string): Json | undefined {
    const text = this.texts.get(key);
    return text === undefined ? undefined : (JSON.parse(text) as Json);
  }

  async write(key: string, value: Json): Promise<void> {
    if (value === null) this.texts.delete(key);
    else this.texts.set(key, `${JSON.stringify(value)}\n`);
    const saved = this.enqueue(key).then(() => true);
    if (!(await within(this.clock, STALL_MS, saved))) this.stalled = true;
  }

  async close(): Promise<void> {
    this.closed = true;
    this.clock.clearTimeout(this.retry);
    this.retryFailed();
    await this.last;
  }

  private readonly retryFailed = (): void => {
    for (const key of this.failures.keys()) void this.enqueue(key);
  };

  private load(name: string): void {
    const key = unescape(name.slice(0, -'.json'.length));
    try {
      const text = readFileSync(join(this.folder, name), 'utf8');
      JSON.parse(text);
      this.texts.set(key, text);
    } catch {
      this.texts.set(key, JSON.stringify(DAMAGED));
      this.markDamaged(name, key);
    }
  }

  /** The file may have held a stop, so a mark stays in its place for every later start to find. */
  private markDamaged(name: string, key: string): void {
    try {
      this.damage.push(`${name} was damaged, and is kept as ${copyAside(join(this.folder, name))}`);
      void this.enqueue(key);
    } catch (error) {
      // A damaged card is often read-only too, and the other files may hold a lock-out.
      this.damage.push(`${name} is damaged, and cannot be set aside: ${messageOf(error)}`);
    }
  }

  /** What is read from a disk that takes no writes may be older than the last command. */
  private tryWriting(): void {
    const path = join(this.folder, 'trial.tmp');
    try {
      writeFileSync(path, 'trial', { flush: true });
      rmSync(path);
    } catch (error) {
      this.unwritable = messageOf(error);
    }
  }

  /**
   * One file at a time: serial ports share Node's few I/O threads, which a stalled disk would
   * otherwise take. Writes of a key that pile up become a single write of its latest value.
   */
  private enqueue(key: string): Promise<void> {
    const waiting = this.queued.get(key);
    if (waiting) return waiting;
    this.last = this.last.then(async () => {
      this.queued.delete(key);
      await this.save(key);
      this.stalled = false;
    });
    this.queued.set(key, this.last);
    return this.last;
  }

  private async save(key: string): Promise<void> {
    const path = join(this.folder, `${encodeURIComponent(key)}.json`);
    const text = this.texts.get(key);
    try {
      await mkdir(this.folder, { recursive: true });
      if (text === undefined) await rm(path, { force: true }).then(() => syncFolder(this.folder));
      else await writeFileSafely(path, text);
      this.failures.delete(key);
      if (text !== undefined) this.unwritable = null;
    } catch (error) {
      this.failures.set(key, messageOf(error));
      if (text !== undefined) await overwrite(path, text).catch(() => undefined);
      this.clock.clearTimeout(this.retry);
      if (this.closed) return;
      this.retry = this.clock.setTimeout(this.retryFailed, RETRY_MS);
    }
  }
}

/**
 * A full disk has no room for a new file, but an old one's first sector can be written over. So a
 * stop is still recorded, and a restart does not resume the order from before it.
 */
async function overwrite(path: string, text: string): Promise<void> {
  const bytes = Buffer.from(text);
  const file = await open(path, 'r+');
  try {
    const { size } = await file.stat();
    const padded = Buffer.alloc(Math.max(size, bytes.length), ' ');
    if (padded.length > SECTOR_BYTES) return;
    bytes.copy(padded);
    await file.write(padded, 0, padded.length, 0);
    await file.sync();
  } finally {
    await file.close();
  }
}
