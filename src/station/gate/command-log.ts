import type { Clock } from '../../core/clock.js';
import { clip } from '../../core/text.js';
import type { Json } from '../../core/values.js';
import { JournalQuota } from '../journal-quota.js';
import type { Journal } from '../journal.js';
import type { CommandResult, Source } from '../types.js';
import { RecentMap } from './recent.js';

const LONGEST_RECORDED = 1000;
const LONGEST_REASON = 300;
const LONGEST_KEYS = 200;
const ENVELOPE_KEYS = ['type', 'id', 'expires'];
/** Anyone who can connect can be refused, so refusals get far less room than what was done. */
const REFUSALS = { burst: 100, everyMs: 120_000 };
const ACCEPTED_OF_A_TYPE = { burst: 1000, everyMs: 10_000 };
/** A pause this long ends a run; a run that goes on is recorded again each minute. */
const RUN_GAP_MS = 3000;
const RUN_REPEAT_MS = 60_000;

/** The command as text, whatever was sent. */
export function textOf(command: unknown): string {
  try {
    return JSON.stringify(command) ?? 'null';
  } catch {
    return '"(not JSON)"';
  }
}

export interface Answered {
  readonly type: string;
  /** The command as it was sent. */
  readonly text: string;
  readonly source: Source;
  readonly result: CommandResult;
  /** What it did, in its own words. */
  readonly deed: string | undefined;
  /** Part of a stream or a flood: only the start of such a run is recorded, and one a minute. */
  readonly thin: boolean;
}

/** A command with its keys, as `transmit (chain uplink, on true)`. */
function spelledOut(type: string, command: Json): string {
  if (type === 'malformed') return 'a malformed command';
  const keys = Object.entries(command ?? {})
    .filter(([key]) => !ENVELOPE_KEYS.includes(key))
    .map(([key, value]) => `${key} ${typeof value === 'string' ? value : JSON.stringify(value)}`);
  return keys.length === 0 ? type : `${type} (${clip(keys.join(', '), LONGEST_KEYS)})`;
}

/** Writes each command to the journal, with its source and result. */
export class CommandLog {
  private readonly runs = new RecentMap<{ seenMs: number; recordedMs: number }>(1000);
  private readonly refusals: JournalQuota;
  private readonly accepted: JournalQuota;

  constructor(
    private readonly clock: Clock,
    journal: Journal,
  ) {
    this.refusals = new JournalQuota(clock, journal, REFUSALS);
    this.accepted = new JournalQuota(clock, journal, ACCEPTED_OF_A_TYPE);
  }

  record({ type, text, source, result, deed, thin }: Answered): void {
    const command = (text.length > LONGEST_RECORDED ? null : JSON.parse(text)) as Json;
    const { antenna, chain, device, alarm } = (command ?? {}) as Record<string, Json>;
    const named = antenna ?? chain ?? device ?? alarm;
    const subject = typeof named === 'string' ? named.slice(0, 128) : 'station';
    const error = result.ok
      ? undefined
      : { code: result.error.code, message: clip(result.error.message, LONGEST_REASON) };
    const sender = `${source.channel} ${source.name}`;
    if (thin && this.continues(`${sender} ${type} ${error?.code ?? subject}`)) return;
    const stored = result.ok ? result.stored : undefined;
    const did = deed ?? `sent ${spelledOut(type, command)}`;
    let outcome = stored === false ? '; accepted, but not stored' : '';
    if (error) outcome = `, which was refused: ${error.message}`;
    const entry = {
      kind: 'command',
      type,
      subject,
      message: `${source.name} (${source.channel}) ${did}${outcome}`,
      data: { command, source: { ...source }, ok: result.ok, error, stored },
    } as const;
    if (error) this.refusals.record(sender, entry);
    // By type, so that a script's endless settings cannot hide its one order to transmit.
    else this.accepted.record(`${sender} ${type}`, entry);
  }

  private continues(key: string): boolean {
    const nowMs = this.clock.monotonicMs();
    const run = this.runs.get(key);
    const goesOn =
      run !== undefined &&
      nowMs - run.seenMs < RUN_GAP_MS &&
      nowMs - run.recordedMs < RUN_REPEAT_MS;
    this.runs.set(key, { seenMs: nowMs, recordedMs: goesOn ? run.recordedMs : nowMs });
    return goesOn;
  }
}
