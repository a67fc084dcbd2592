import type { TrackingMode } from '../tracking/types.js';

/** What is left of a pass is not worth a slew if it is shorter than this. */
const SHORTEST_REMNANT_MS = 60_000;
const PASSES_A_STEP = 100;

export interface Span {
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
}

export interface WantedPass extends Span {
  readonly target: string;
  readonly priority: number;
  readonly mode: TrackingMode;
  readonly maxElDeg: number;
  readonly origin: 'config' | 'added';
  readonly removed: boolean;
}

export interface ResolvedPass extends WantedPass {
  /** The parts of it that the antenna takes. */
  readonly spans: readonly Span[];
  /** The targets that have the rest. */
  readonly lostTo: readonly string[];
}

/** Long work, in steps of a few milliseconds at most. */
export type Steps<Result> = Generator<void, Result, void>;

/**
 * Shares one antenna among passes: by priority, then the higher pass, then the earlier. A loser
 * keeps what is left, and ends `changeoverMs` early so that the winner is met on time.
 */
export function* resolveConflicts(
  passes: readonly WantedPass[],
  changeoverMs: number,
): Steps<ResolvedPass[]> {
  const ranked = [...passes].sort(
    (a, b) => b.priority - a.priority || b.maxElDeg - a.maxElDeg || a.fromUtcMs - b.fromUtcMs,
  );
  const taken: (Span & { target: string })[] = [];
  const resolved: ResolvedPass[] = [];
  for (const pass of ranked) {
    const rivals = taken
      .filter((t) => t.fromUtcMs - changeoverMs < pass.toUtcMs && t.toUtcMs > pass.fromUtcMs)
      .sort((a, b) => a.fromUtcMs - b.fromUtcMs);
    const spans = pass.removed ? [] : remnants(pass, rivals, changeoverMs);
    const lostTo = pass.removed ? [] : [...new Set(rivals.map(({ target }) => target))];
    taken.push(...spans.map((span) => ({ ...span, target: pass.target })));
    if (resolved.push({ ...pass, spans, lostTo }) % PASSES_A_STEP === 0) yield;
  }
  return resolved.sort((a, b) => a.fromUtcMs - b.fromUtcMs);
}

function remnants({ fromUtcMs, toUtcMs }: Span, rivals: Span[], changeoverMs: number): Span[] {
  if (rivals.length === 0) return [{ fromUtcMs, toUtcMs }];
  const starts = [fromUtcMs, ...rivals.map((rival) => rival.toUtcMs)];
  const ends = [...rivals.map((rival) => rival.fromUtcMs - changeoverMs), toUtcMs];
  return starts
    .map((start, i) => ({ fromUtcMs: start, toUtcMs: ends[i] as number }))
    .filter((span) => span.toUtcMs - span.fromUtcMs >= SHORTEST_REMNANT_MS);
}
