import type { Json } from '../core/values.js';

/** What a damaged file reads as, until its key is written again. It fits no record's schema. */
export const DAMAGED = 'damaged';

/** What must survive a power cut: orders, lock-outs, the schedule, learnt models. */
export interface Store {
  /** Why something is not on disk that should be, or `null`. It is known from the start. */
  readonly failure?: string | null;
  /** Check what this gives against a schema: it comes from disk. */
  read(key: string): Json | undefined;
  /**
   * `null` removes the key. Resolves once the value is safe on disk, or once `failure` says why it
   * is not; it never rejects, since a full disk must stop nothing.
   */
  write(key: string, value: Json): Promise<void>;
}

/** For simulations. Giving the same one to a second station is a restart. */
export class MemoryStore implements Store {
  private readonly texts = new Map<string, string>();
  /** What was written during a failure. As a file store does, it saves that once it can. */
  private readonly unsaved = new Map<string, Json>();
  private problem: string | null = null;

  get failure(): string | null {
    return this.problem;
  }

  set failure(problem: string | null) {
    this.problem = problem;
    if (problem !== null) return;
    for (const [key, value] of this.unsaved) void this.write(key, value);
    this.unsaved.clear();
  }

  read(key: string): Json | undefined {
    if (this.unsaved.has(key)) return this.unsaved.get(key) ?? undefined;
    const text = this.texts.get(key);
    return text === undefined ? undefined : (JSON.parse(text) as Json);
  }

  write(key: string, value: Json): Promise<void> {
    if (this.problem !== null) this.unsaved.set(key, structuredClone(value));
    else if (value === null) this.texts.delete(key);
    else this.texts.set(key, JSON.stringify(value));
    return Promise.resolve();
  }

  /** The process has ended, and what was not saved is gone. */
  loseUnsaved(): void {
    this.unsaved.clear();
  }

  /** Spoils one record, or all of them. */
  damage(key?: string): void {
    for (const stored of this.texts.keys()) {
      if (key === undefined || key === stored) this.texts.set(stored, JSON.stringify(DAMAGED));
    }
  }
}

/** Lets the gate learn whether what a command has changed is on disk. */
export class WatchedStore implements Store {
  writes = 0;
  private latest = Promise.resolve();

  constructor(private readonly store: Store) {}

  get failure(): string | null {
    return this.store.failure ?? null;
  }

  read(key: string): Json | undefined {
    return this.store.read(key);
  }

  write(key: string, value: Json): Promise<void> {
    const written = this.store.write(key, value);
    this.writes++;
    this.latest = Promise.all([this.latest, written]).then(() => undefined);
    return written;
  }

  /** Resolves once every write so far has ended, with the failure if there is one. */
  async flush(): Promise<string | null> {
    await this.latest;
    return this.failure;
  }
}
