import { type Cancel, type Clock, every, isoTime } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { unpackList } from '../core/slices.js';
import type { TimeRange } from '../core/time-range.js';
import type { AlarmCount, Ledger, LedgerReader, Span, TopicSpan } from '../station/ledger.js';
import type { StationContext } from '../station/types.js';
import type { Batch } from './database.js';
import type { Reply, Request } from './keeper.js';
import { Sampler } from './sampler.js';
import type { Send } from './thread.js';
import type { History, HistorySample, JournalQuery, RecordedEntry, SamplesQuery } from './types.js';

/**
 * A crash loses under five seconds: this many, the second being gathered, and the write under way.
 */
const SECONDS_PER_WRITE = 3;
/** How much is kept in memory while the disk fails or stalls. Beyond that the oldest is dropped. */
const MOST_HELD_SECONDS = 120;
const MOST_HELD_ENTRIES = 2000;
const MOST_QUERIES = 16;
const STALLED_AFTER_SECONDS = 30;

/** Records a station's points, journal and ledger in batches, and answers questions about them. */
export class Recorder implements History, LedgerReader {
  /** Why the last write failed or has not ended, or `null`. */
  failure: string | null = null;
  readonly damage: string[] = [];
  private readonly clock: Clock;
  private readonly ledger: Ledger;
  private readonly sampler: Sampler;
  private readonly cancels: Cancel[];
  private batch: Batch = { seconds: [], journal: [] };
  private ended: TopicSpan[] = [];
  private writing: Promise<void> | undefined;
  private queries = 0;
  /** The last second that was sampled. */
  private takenS: number;

  constructor(
    {
      clock,
      points,
      journal,
      ledger,
    }: Pick<StationContext, 'clock' | 'points' | 'journal' | 'ledger'>,
    private readonly send: Send,
  ) {
    this.sampler = new Sampler(points);
    this.clock = clock;
    this.ledger = ledger;
    ledger.reader = this;
    this.takenS = Math.floor(clock.utcMs() / 1000);
    let count = 0;
    this.cancels = [
      this.sampler.stop,
      journal.onEntry((entry) => {
        if (this.batch.journal.push(entry) > MOST_HELD_ENTRIES) this.batch.journal.shift();
      }),
      ledger.ended.add((span) => {
        if (this.ended.push(span) > MOST_HELD_ENTRIES) this.ended.shift();
      }),
      // Looking several times a second keeps timer jitter from skipping or doubling a second.
      every(clock, 250, () => {
        const timeS = Math.floor(clock.utcMs() / 1000);
        if (timeS === this.takenS) return;
        this.takenS = timeS;
        const { seconds } = this.batch;
        seconds.push({ timeS, readings: this.sampler.take(timeS) });
        seconds.splice(0, seconds.length - MOST_HELD_SECONDS);
        if (this.writing && seconds.length >= STALLED_AFTER_SECONDS) {
          this.failure ??= 'the disk does not answer';
        }
        if (count++ % SECONDS_PER_WRITE === 0) void this.flush();
      }),
    ];
  }

  async samples(query: SamplesQuery): Promise<HistorySample[]> {
    const newest = this.unrecorded(query);
    if (newest === undefined) return this.ask({ kind: 'samples', query });
    const maxSamples = Math.max(1, query.maxSamples - 1);
    const recorded = await this.ask<HistorySample[]>({
      kind: 'samples',
      query: { ...query, maxSamples },
    });
    const last = recorded.at(-1);
    return last !== undefined && last.time >= newest.time ? recorded : [...recorded, newest];
  }

  journal(query: JournalQuery): Promise<RecordedEntry[]> {
    return this.ask({ kind: 'journal', query });
  }

  async spans(query: TimeRange & { topic: string }): Promise<Span[]> {
    const { pieces } = await this.ask<{ pieces: string[] }>({ kind: 'spans', query });
    return (await unpackList(pieces)) as Span[];
  }

  topics(query: TimeRange & { prefix: string }): Promise<string[]> {
    return this.ask({ kind: 'topics', query });
  }

  alarmCounts(query: TimeRange): Promise<AlarmCount[]> {
    return this.ask({ kind: 'alarmCounts', query });
  }

  async close(): Promise<void> {
    for (const cancel of this.cancels) cancel();
    await this.writing;
    await this.flush();
    await this.send({ kind: 'close' });
  }

  /** The second that is still being gathered, if the range reaches into it. */
  private unrecorded({ point, fromUtcMs, toUtcMs }: SamplesQuery): HistorySample | undefined {
    const utcMs = Math.min(toUtcMs, this.clock.utcMs());
    const reading = this.sampler.pending(point);
    if (reading === undefined || utcMs < Math.max(fromUtcMs, this.takenS * 1000)) return undefined;
    const [, value, low, high] = reading;
    const time = isoTime(utcMs);
    if (value === null || (low === null && high === null)) return { time, value };
    return { time, value, min: low ?? value, max: high ?? value };
  }

  private flush(): Promise<void> {
    this.writing ??= this.write().finally(() => {
      this.writing = undefined;
    });
    return this.writing;
  }

  private async write(): Promise<void> {
    const { batch, ended } = this;
    const open = this.ledger.openSpans();
    if (batch.seconds.length + batch.journal.length + ended.length + open.length === 0) return;
    this.batch = { seconds: [], journal: [] };
    this.ended = [];
    const { error } = await this.request({
      kind: 'write',
      batch: { ...batch, spans: { ended, open } },
    });
    this.failure = error ?? null;
    if (error === undefined) return;
    this.ended = [...ended, ...this.ended].slice(-MOST_HELD_ENTRIES);
    this.batch = {
      seconds: [...batch.seconds, ...this.batch.seconds].slice(-MOST_HELD_SECONDS),
      journal: [...batch.journal, ...this.batch.journal].slice(-MOST_HELD_ENTRIES),
    };
  }

  private async ask<T>(request: Request): Promise<T> {
    if (this.queries >= MOST_QUERIES) {
      throw new BoresightError(
        'rate-limited',
        `${MOST_QUERIES} history queries are already waiting`,
      );
    }
    this.queries++;
    await this.writing;
    await this.flush();
    const { result, error } = await this.request(request);
    this.queries--;
    if (error !== undefined)
      throw new BoresightError('failed', `the history cannot be read: ${error}`);
    return result as T;
  }

  private async request(request: Request): Promise<Reply> {
    const reply = await this.send(request);
    if (reply.damage !== undefined) this.damage.push(reply.damage);
    return reply;
  }
}
