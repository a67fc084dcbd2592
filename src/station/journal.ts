import { type Cancel, type Clock, isoTime } from '../core/clock.js';
import { Listeners } from '../core/listeners.js';
import type { Logger } from '../core/log.js';
import { clip } from '../core/text.js';
import type { Json } from '../core/values.js';

export interface JournalEntry {
  readonly time: string;
  readonly kind: 'event' | 'alarm' | 'command';
  /** What happened, as a stable word: `aos`, `locked`, `raised`, or a command's type. */
  readonly type: string;
  /** The antenna, chain, device or alarm that it concerns, or `station`. */
  readonly subject: string;
  readonly message: string;
  readonly data?: Json;
}

/** Messages may quote a user or a device, so no entry is allowed to be large. */
const LONGEST_NAME = 256;
const LONGEST_MESSAGE = 1000;
const LONGEST_DATA = 8000;

function bounded(entry: Omit<JournalEntry, 'time'>): Omit<JournalEntry, 'time'> {
  const dataLength = entry.data === undefined ? 0 : JSON.stringify(entry.data).length;
  return {
    ...entry,
    subject: clip(entry.subject, LONGEST_NAME),
    message: clip(entry.message, LONGEST_MESSAGE),
    ...(dataLength > LONGEST_DATA && { data: { omittedCharacters: dataLength } }),
  };
}

/** What has happened, in order: for the log, the history and the live feeds. */
export class Journal {
  private readonly listeners = new Listeners<JournalEntry>();

  constructor(
    private readonly clock: Clock,
    private readonly log: Logger,
  ) {}

  record(given: Omit<JournalEntry, 'time'>): void {
    const entry = bounded(given);
    const { message, ...fields } = entry;
    this.log[entry.type === 'raised' ? 'warn' : 'info'](fields, message);
    this.listeners.emit({ time: isoTime(this.clock.utcMs()), ...entry });
  }

  event(subject: string, type: string, message: string, data?: Json): void {
    this.record({ kind: 'event', type, subject, message, data });
  }

  onEntry(listener: (entry: JournalEntry) => void): Cancel {
    return this.listeners.add(listener);
  }
}
