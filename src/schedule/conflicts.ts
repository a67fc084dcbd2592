import type { TrackingMode } from '../tracking/types.js';

/** What is left of a pass is not worth a slew if it is shorter than this. */
const SHORTEST_REMNANT_MS = 60_000;
const PASSES_A_STEP = 100;

export interface Span {
  readonly fromUtcMs: number;
  readonly toUtcMs: number;
}

export const overlap = (a: Span, b: Span): boolean =>
  a.fromUtcMs < b.toUtcMs && b.fromUtcMs < a.toUtcMs;

export interface WantedPass extends Span {
  readonly target: string;
  readonly priority: number;
  readonly mode: TrackingMode;
  readonly maxElDeg: number;
  readonly origin: 'config' | 'added';
  readonly removed: boolean;
  /** The id of its booking; `null` for a pass that the config asks for. */
  readonly booking: string | null;
  readonly service: string | null;
}

export interface ResolvedPass extends WantedPass {
  /** The parts of it that the antenna takes. */
  readonly spans: readonly Span[];
  /** The targets and services that have the rest. */
  readonly lostTo: readonly string[];
}

/** Long work, in steps of a few milliseconds at most. */
export type Steps<Result> = Generator<void, Result, void>;

export interface Changeovers {
  readonly longestMs: number;
  /** How long before `atUtcMs` the antenna must leave one pass to meet another then. */
  between(from: WantedPass, to: WantedPass, atUtcMs: number): number;
}

/**
 * Shares one antenna among passes: services first, then by priority, then the higher pass, then the
 * earlier. A loser keeps what is left, and ends a changeover early so that the winner is met on time.
 */
export function* resolveConflicts(
  passes: readonly WantedPass[],
  changeovers: Changeovers,
): Steps<ResolvedPass[]> {
  const ranked = [...passes].sort(
    (a, b) =>
      Number(b.service !== null) - Number(a.service !== null) ||
      b.priority - a.priority ||
      b.maxElDeg - a.maxElDeg ||
      a.fromUtcMs - b.fromUtcMs,
  );
  const taken: (Span & { pass: WantedPass })[] = [];
  const resolved: ResolvedPass[] = [];
  for (const pass of ranked) {
    // Services that clash are refused when they are booked, so none is ever cut short.
    const winners = pass.service === null && !pass.removed ? taken : [];
    const rivals = winners
      .filter(
        (t) => t.fromUtcMs - changeovers.longestMs < pass.toUtcMs && t.toUtcMs > pass.fromUtcMs,
      )
      .map((t) => ({
        ...t,
        fromUtcMs: t.fromUtcMs - changeovers.between(pass, t.pass, t.fromUtcMs),
      }))
      .filter((t) => t.fromUtcMs < pass.toUtcMs)
      .sort((a, b) => a.toUtcMs - b.toUtcMs);
    const spans = pass.removed ? [] : remnants(pass, rivals);
    const lostTo = [...new Set(rivals.map((rival) => rival.pass.service ?? rival.pass.target))];
    taken.push(...spans.map((span) => ({ ...span, pass })));
    if (resolved.push({ ...pass, spans, lostTo }) % PASSES_A_STEP === 0) yield;
  }
  return resolved.sort((a, b) => a.fromUtcMs - b.fromUtcMs);
}

function remnants({ fromUtcMs, toUtcMs }: Span, rivals: Span[]): Span[] {
  if (rivals.length === 0) return [{ fromUtcMs, toUtcMs }];
  const starts = [fromUtcMs, ...rivals.map((rival) => rival.toUtcMs)];
  const ends = [...rivals.map((rival) => rival.fromUtcMs), toUtcMs];
  return starts
    .map((start, i) => ({ fromUtcMs: start, toUtcMs: Math.min(...ends.slice(i)) }))
    .filter((span) => span.toUtcMs - span.fromUtcMs >= SHORTEST_REMNANT_MS);
}
