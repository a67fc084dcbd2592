import type { Json } from '../core/values.js';

/** What must survive a power cut: orders, lock-outs, the schedule, learnt models. */
export interface Store {
  /** Check what this gives against a schema: it comes from disk. */
  read(key: string): Json | undefined;
  /**
   * `null` removes the key. Resolves once the value is safe on disk, or once the failure to put it
   * there has been reported as an alarm; it never rejects, since a full disk must stop nothing.
   */
  write(key: string, value: Json): Promise<void>;
}

/** For simulations. Giving the same one to a second station is a restart. */
export class MemoryStore implements Store {
  private readonly texts = new Map<string, string>();

  read(key: string): Json | undefined {
    const text = this.texts.get(key);
    return text === undefined ? undefined : (JSON.parse(text) as Json);
  }

  write(key: string, value: Json): Promise<void> {
    if (value === null) this.texts.delete(key);
    else this.texts.set(key, JSON.stringify(value));
    return Promise.resolve();
  }
}
