import type { JournalEntry } from '../station/journal.js';

export interface HistorySample {
  readonly time: string;
  /** A reading, or the mean of a longer interval; `null` where the value stopped being known. */
  readonly value: number | null;
  /** The extremes of the interval that a mean stands for. */
  readonly min?: number;
  readonly max?: number;
}

export interface TimeRange {
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
}

/** What was recorded. Questions are answered off the control thread. */
export interface History {
  /** Oldest first, thinned to at most `maxSamples`. */
  samples(query: TimeRange & { point: string; maxSamples: number }): Promise<HistorySample[]>;
  /** Newest first. */
  journal(
    query: TimeRange & { limit: number; kind?: JournalEntry['kind']; subject?: string },
  ): Promise<JournalEntry[]>;
}
