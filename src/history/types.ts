import type { TimeRange } from '../core/time-range.js';
import type { JournalEntry } from '../station/journal.js';

export type { TimeRange };

export interface HistorySample {
  readonly time: string;
  /** A reading, or the mean of a longer interval; `null` where the value stopped being known. */
  readonly value: number | null;
  /** The extremes of the interval that a mean stands for. */
  readonly min?: number;
  readonly max?: number;
}

export interface RecordedEntry extends JournalEntry {
  /** Give it as `before` to get the entries that follow this one in the list. */
  readonly id: number;
}

export interface SamplesQuery extends TimeRange {
  readonly point: string;
  readonly maxSamples: number;
}

export interface JournalQuery extends TimeRange {
  readonly limit: number;
  readonly kind?: JournalEntry['kind'];
  readonly subject?: string;
  readonly search?: string;
  readonly before?: number;
}

/** What was recorded. Questions are answered off the control thread. */
export interface History {
  /** Oldest first, thinned to at most `maxSamples`. */
  samples(query: SamplesQuery): Promise<HistorySample[]>;
  /** Newest first. */
  journal(query: JournalQuery): Promise<RecordedEntry[]>;
}
