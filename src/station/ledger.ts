import type { Clock } from '../core/clock.js';
import { Listeners } from '../core/listeners.js';
import type { TimeRange } from '../core/time-range.js';
import type { Json } from '../core/values.js';

/** What was so for a time. */
export interface Span<Value = Json> extends TimeRange {
  readonly value: Value;
}

export interface TopicSpan extends Span {
  readonly topic: string;
}

/** What has been recorded, for the features that report on it. */
export interface LedgerReader {
  /** Those that reach into the range, and the last one before it. Oldest first. */
  spans(query: TimeRange & { topic: string }): Promise<Span[]>;
  /** Those that begin with `prefix`, and have a span that reaches into the range. */
  topics(query: TimeRange & { prefix: string }): Promise<string[]>;
  /** Each alarm that was raised in the range, the most frequent first. */
  alarmCounts(query: TimeRange): Promise<AlarmCount[]>;
}

export type AlarmCount = {
  readonly alarm: string;
  readonly count: number;
  /** These three are of its last raising. */
  readonly last: string;
  readonly severity: string | null;
  readonly message: string;
};

/** With no tick for this long, nobody was watching. */
const LONGEST_PAUSE_MS = 3000;

/**
 * The journal says what happened; the ledger says what was so, from when to when. A span reaches
 * only as far as the last tick, so a crash, a pause or a step of the clock leaves a gap.
 */
export class Ledger {
  /** `null` in a station that keeps no history. */
  reader: LedgerReader | null = null;
  readonly ended = new Listeners<TopicSpan>();
  /** The time of the last tick. */
  utcMs: number;
  private readonly open = new Map<string, { readonly fromUtcMs: number; value: Json }>();

  constructor(private readonly clock: Clock) {
    this.utcMs = clock.utcMs();
  }

  /** After a gap no span is open, and whoever keeps one must begin it again. */
  tick(): void {
    const utcMs = this.clock.utcMs();
    if (utcMs < this.utcMs || utcMs - this.utcMs > LONGEST_PAUSE_MS) {
      for (const topic of this.open.keys()) this.end(topic);
    }
    this.utcMs = utcMs;
  }

  isOpen(topic: string): boolean {
    return this.open.has(topic);
  }

  /** Ends the topic's span, and begins another. */
  begin(topic: string, value: Json): void {
    this.end(topic);
    this.open.set(topic, { fromUtcMs: this.utcMs, value });
  }

  /** Corrects what the open span says, from its start. */
  amend(topic: string, value: Json): void {
    const span = this.open.get(topic);
    if (span) span.value = value;
  }

  end(topic: string): void {
    const span = this.open.get(topic);
    if (span === undefined) return;
    this.open.delete(topic);
    this.ended.emit({ topic, ...span, toUtcMs: this.utcMs });
  }

  /** Notes a moment in the past, as a span with no length. */
  mark(topic: string, utcMs: number, value: Json): void {
    this.ended.emit({ topic, fromUtcMs: utcMs, toUtcMs: utcMs, value });
  }

  openSpans(): TopicSpan[] {
    return [...this.open].map(([topic, span]) => ({ topic, ...span, toUtcMs: this.utcMs }));
  }
}
