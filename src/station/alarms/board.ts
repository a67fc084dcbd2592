import { z } from 'zod';
import { clamp } from '../../core/angles.js';
import { type Cancel, type Clock, isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { Listeners } from '../../core/listeners.js';
import { directoryOf } from '../directory.js';
import type { Journal } from '../journal.js';
import type { Store } from '../store.js';
import type { Alarm, Alarms, AlarmSpec, AlarmView, Severity } from '../types.js';
import { SEVERITIES } from './config.js';

const SHELF_KEY = 'alarms.shelved';
/** An alarm raised this many times more than once a minute is chattering, and is slow to clear. */
const CHATTER_RAISES = 50;
const CHATTER_MS = 60_000;
const shelfSchema = z.object({
  version: z.literal(1),
  untilUtcMs: z.record(z.string(), z.number()),
});

interface Entry {
  readonly spec: AlarmSpec;
  /** The condition as it is now; `active` follows it after the delay. */
  cause: string | null;
  message: string;
  active: boolean;
  acknowledged: boolean;
  sinceUtcMs: number;
  /** Measures chatter: each raising adds a minute, and the passing of time takes them off. */
  calmAtMs: number;
  delay?: unknown;
}

const TITLES: Record<Severity, string> = {
  critical: 'Critical alarm',
  major: 'Major alarm',
  minor: 'Minor alarm',
  warning: 'Warning',
};

const titleOf = ({ spec }: Entry): string => TITLES[spec.severity];

/** The state of every alarm, in the manner of ISA-18.2. */
export class AlarmBoard implements Alarms {
  private readonly entries = new Map<string, Entry>();
  private readonly directory = directoryOf('alarm', this.entries);
  private readonly listeners = new Listeners<AlarmView>();
  private readonly shelvedUntilUtcMs: Map<string, number>;
  private readonly shelvedSinceStart = new Set<string>();

  constructor(
    private readonly clock: Clock,
    private readonly journal: Journal,
    private readonly store: Store,
  ) {
    const stored = shelfSchema.safeParse(store.read(SHELF_KEY)).data;
    this.shelvedUntilUtcMs = new Map(Object.entries(stored?.untilUtcMs ?? {}));
  }

  define(spec: AlarmSpec): Alarm {
    if (this.entries.has(spec.id)) throw new Error(`the alarm ${spec.id} is defined twice`);
    const entry: Entry = {
      spec,
      cause: null,
      message: `${spec.id} has not been raised since start-up`,
      active: false,
      acknowledged: true,
      sinceUtcMs: this.clock.utcMs(),
      calmAtMs: -Infinity,
    };
    this.entries.set(spec.id, entry);
    return {
      set: (cause) => {
        if (cause !== entry.cause) this.change(entry, cause);
      },
      remove: () => {
        this.clock.clearTimeout(entry.delay);
        this.entries.delete(spec.id);
        if (!this.isListed(entry)) return;
        if (this.shelvedUntilUtcMs.delete(spec.id)) void this.saveShelf();
        entry.active = false;
        entry.acknowledged = true;
        this.announce(entry, 'cleared', `${spec.id} no longer exists`);
      },
    };
  }

  ids(): string[] {
    return [...this.entries.keys()];
  }

  list(): AlarmView[] {
    const rank = ({ spec, active }: Entry): number =>
      SEVERITIES.indexOf(spec.severity) + (active ? 0 : SEVERITIES.length);
    return [...this.entries.values()]
      .filter((entry) => this.isListed(entry))
      .sort((a, b) => rank(a) - rank(b) || b.sinceUtcMs - a.sinceUtcMs)
      .map((entry) => this.viewOf(entry));
  }

  onChange(listener: (alarm: AlarmView) => void): Cancel {
    return this.listeners.add(listener);
  }

  /** A comment is recorded even if someone else has acknowledged the alarm first. */
  acknowledge(id: string, by: string, comment?: string): void {
    const entry = this.directory.get(id);
    if (entry.acknowledged && !comment) return;
    entry.acknowledged = true;
    const message = `${titleOf(entry)} acknowledged by ${by}: ${entry.message}`;
    this.announce(entry, 'acknowledged', message, comment ? { by, comment } : { by });
  }

  /** A shelved alarm stays listed but calls for nobody, until `forMs` has passed. */
  shelve(id: string, forMs: number): Promise<void> {
    const entry = this.directory.get(id);
    if (entry.spec.severity === 'critical') {
      throw new BoresightError('refused', `${id} is critical, and cannot be shelved`);
    }
    const untilUtcMs = this.clock.utcMs() + forMs;
    this.shelvedUntilUtcMs.set(id, untilUtcMs);
    this.shelvedSinceStart.add(id);
    entry.acknowledged = true;
    this.announce(entry, 'shelved', `${id} is shelved until ${isoTime(untilUtcMs)}`);
    return this.saveShelf();
  }

  unshelve(id: string): Promise<void> {
    const entry = this.directory.get(id);
    if (!this.shelvedUntilUtcMs.delete(id)) return Promise.resolve();
    entry.acknowledged = !entry.active;
    this.announce(entry, 'unshelved', `${id} is no longer shelved`);
    return this.saveShelf();
  }

  expireShelves(): void {
    if (this.shelvedUntilUtcMs.size === 0) return;
    for (const [id, untilUtcMs] of this.shelvedUntilUtcMs) {
      if (untilUtcMs > this.clock.utcMs()) continue;
      if (this.entries.has(id)) void this.unshelve(id);
      else this.shelvedUntilUtcMs.delete(id);
    }
  }

  /**
   * A shelf is a duration, so it moves with the clock. One from before the start does not: a clock
   * that booted years behind would add those years to it.
   */
  clockStepped(byMs: number): void {
    if (this.shelvedUntilUtcMs.size === 0) return;
    for (const [id, untilUtcMs] of this.shelvedUntilUtcMs) {
      if (this.shelvedSinceStart.has(id)) this.shelvedUntilUtcMs.set(id, untilUtcMs + byMs);
    }
    void this.saveShelf();
  }

  close(): void {
    for (const entry of this.entries.values()) this.clock.clearTimeout(entry.delay);
  }

  /** A shelf stays in force after its alarm has cleared, so it must stay in sight too. */
  private isListed({ spec, active, acknowledged }: Entry): boolean {
    return active || !acknowledged || this.shelvedUntilUtcMs.has(spec.id);
  }

  private change(entry: Entry, cause: string | null): void {
    const flipped = (cause === null) !== (entry.cause === null);
    entry.cause = cause;
    if (cause !== null && entry.active && cause !== entry.message) {
      entry.message = cause;
      this.listeners.emit(this.viewOf(entry));
    }
    if (!flipped) return;
    this.clock.clearTimeout(entry.delay);
    if (cause !== null && entry.active) this.countRaising(entry);
    if ((cause !== null) === entry.active) return;
    const delayMs = cause === null ? this.clearDelayMs(entry) : entry.spec.delayMs;
    if (delayMs) entry.delay = this.clock.setTimeout(() => this.follow(entry), delayMs);
    else this.follow(entry);
  }

  private countRaising(entry: Entry): void {
    const nowMs = this.clock.monotonicMs();
    const leadMs = clamp(entry.calmAtMs - nowMs, 0, (CHATTER_RAISES + 1) * CHATTER_MS);
    entry.calmAtMs = nowMs + leadMs + CHATTER_MS;
  }

  /** A flapping cause would otherwise flood the journal, the log and the webhooks for months. */
  private clearDelayMs({ spec, calmAtMs }: Entry): number {
    const chatters = calmAtMs - this.clock.monotonicMs() > CHATTER_RAISES * CHATTER_MS;
    return Math.max(spec.clearDelayMs ?? 0, chatters ? CHATTER_MS : 0);
  }

  private follow(entry: Entry): void {
    entry.active = entry.cause !== null;
    if (entry.cause === null) {
      return this.announce(entry, 'cleared', `${titleOf(entry)} cleared: ${entry.message}`);
    }
    entry.message = entry.cause;
    entry.sinceUtcMs = this.clock.utcMs();
    this.countRaising(entry);
    entry.acknowledged = this.shelvedUntilUtcMs.has(entry.spec.id);
    this.announce(entry, 'raised', `${titleOf(entry)}: ${entry.message}`);
  }

  private announce(entry: Entry, type: string, message: string, details = {}): void {
    const { id, severity } = entry.spec;
    const data = { severity, ...details };
    this.journal.record({ kind: 'alarm', type, subject: id, message, data });
    this.listeners.emit(this.viewOf(entry));
  }

  private viewOf({ spec, active, acknowledged, message, sinceUtcMs }: Entry): AlarmView {
    const { id, severity, action } = spec;
    const untilUtcMs = this.shelvedUntilUtcMs.get(id);
    const shelvedUntil = untilUtcMs === undefined ? null : isoTime(untilUtcMs);
    const since = isoTime(sinceUtcMs);
    return { id, severity, active, acknowledged, message, action, since, shelvedUntil };
  }

  private saveShelf(): Promise<void> {
    const untilUtcMs = Object.fromEntries(this.shelvedUntilUtcMs);
    return this.store.write(SHELF_KEY, { version: 1, untilUtcMs });
  }
}
