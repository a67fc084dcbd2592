import { messageOf } from '../core/errors.js';
import { setAside } from '../core/files.js';
import { type Batch, HistoryDatabase } from './database.js';
import type { Retention } from './retention.js';

type Question = 'samples' | 'journal' | 'alarmCounts' | 'spans' | 'topics';

export type Request =
  | { readonly kind: 'write'; readonly batch: Batch }
  | {
      [Kind in Question]: {
        readonly kind: Kind;
        readonly query: Parameters<HistoryDatabase[Kind]>[0];
      };
    }[Question]
  | { readonly kind: 'close' };

export interface Reply {
  readonly result?: unknown;
  readonly error?: string;
  /** A damaged file was set aside, and a new one begun. */
  readonly damage?: string;
}

/** Serves requests from the history file, beginning a new one if it is damaged. */
export class HistoryKeeper {
  private database: HistoryDatabase | undefined;

  constructor(
    private readonly path: string,
    private readonly retention: Retention,
  ) {}

  serve(request: Request): Reply {
    const reply = this.attempt(request);
    if (!/malformed|not a database|corrupt/i.test(reply.error ?? '')) return reply;
    this.close();
    try {
      const aside = setAside(this.path, ['-wal', '-shm']);
      return {
        ...this.attempt(request),
        damage: `the history was damaged, and is kept as ${aside}`,
      };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  private attempt(request: Request): Reply {
    try {
      if (request.kind === 'close') return { result: this.close() };
      this.database ??= new HistoryDatabase(this.path, this.retention);
      const { database } = this;
      if (request.kind === 'write') return { result: database.write(request.batch) };
      return { result: database[request.kind](request.query as never) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  private close(): void {
    this.database?.close();
    this.database = undefined;
  }
}
