import type { Clock } from '../../core/clock.js';
import type { Json } from '../../core/values.js';
import type { Journal } from '../journal.js';
import type { CommandResult, Source } from '../types.js';
import { RecentMap } from './recent.js';

const LONGEST_RECORDED = 1000;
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

/** Writes each command to the journal, with its source and result. */
export class CommandLog {
  private readonly runs = new RecentMap<{ seenMs: number; recordedMs: number }>(1000);

  constructor(
    private readonly clock: Clock,
    private readonly journal: Journal,
  ) {}

  /** `thin` is for streams and floods, which would bury everything else. */
  record(type: string, text: string, source: Source, result: CommandResult, thin: boolean): void {
    const command = (text.length > LONGEST_RECORDED ? null : JSON.parse(text)) as Json;
    const { antenna, chain, device, alarm } = (command ?? {}) as Record<string, Json>;
    const named = antenna ?? chain ?? device ?? alarm;
    const subject = typeof named === 'string' ? named.slice(0, 128) : 'station';
    const error = result.ok ? undefined : result.error;
    const run = [source.channel, source.name, type, error?.code ?? subject].join(' ');
    if (thin && this.continues(run)) return;
    const outcome = error ? `refused: ${error.message}` : 'accepted';
    this.journal.record({
      kind: 'command',
      type,
      subject,
      message: `${type} from ${source.name} (${source.channel}) ${outcome}`,
      data: { command, source: { ...source }, ok: result.ok, error },
    });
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
