import { useEffect, useState } from 'preact/hooks';
import type { JournalEntry, ScheduleView, TargetView } from '../../api/types.js';
import { get, type Parameters, reasonOf } from './http.js';
import { latestEntry, useLive, useStation } from './store.js';

export interface Query<Answer> {
  /** `undefined` until it has come, and again while the connection is down. */
  readonly answer?: Answer;
  readonly problem?: string;
}

interface Refresh {
  readonly everyMs?: number;
  /** Ask again after an entry of the journal whose type matches. */
  readonly after?: RegExp;
  /** Ask again when this changes, and keep the old answer meanwhile. */
  readonly on?: unknown;
  /** Keep the answer to the last question until the next has come. */
  readonly keep?: boolean;
}

const SETTLE_MS = 200;

/** Asks nothing while `parameters` is `null`. */
export function useQuery<Answer>(
  route: string,
  parameters: Parameters | null = {},
  { everyMs, after, on, keep }: Refresh = {},
): Query<Answer> {
  const live = useLive();
  const question = live && parameters ? JSON.stringify([route, parameters]) : null;
  const [last, setLast] = useState<Query<Answer> & { question?: string }>({});
  useEffect(() => {
    if (question === null) return;
    let timer: number | undefined;
    let turn = 0;
    const askIn = (delayMs: number): void => {
      clearTimeout(timer);
      timer = window.setTimeout(() => void ask(), delayMs);
    };
    const ask = async (): Promise<void> => {
      const mine = ++turn;
      if (everyMs) askIn(everyMs);
      const outcome = await get<Answer>(route, parameters ?? {}).then(
        (answer) => ({ answer }),
        (error) => ({ problem: reasonOf(error) }),
      );
      if (mine === turn) setLast({ question, ...outcome });
    };
    const concerns = (entry: JournalEntry | null): boolean => !!entry && !!after?.test(entry.type);
    // Further entries must not put the question off, or a busy station would never be asked.
    let settledAtMs = 0;
    const unwatch = latestEntry.watch((entry) => {
      if (!concerns(entry) || performance.now() < settledAtMs) return;
      settledAtMs = performance.now() + SETTLE_MS;
      askIn(SETTLE_MS);
    });
    void ask();
    return () => {
      turn++;
      clearTimeout(timer);
      unwatch();
    };
  }, [question, on]);
  return last.question === question || (keep && live) ? last : {};
}

const NO_TARGETS: readonly TargetView[] = [];

export const useTargets = (): readonly TargetView[] =>
  useQuery<TargetView[]>('targets', {}, { everyMs: 5000, after: /target|reload/ }).answer ??
  NO_TARGETS;

export function useSchedule(hours: number): Query<ScheduleView> {
  const on = useStation(({ antennas }) =>
    Object.values(antennas)
      .map(({ scheduleState }) => scheduleState)
      .join(),
  );
  const after = /schedule|book|target|reload|^[al]os$/;
  return useQuery('schedule', { hours }, { everyMs: 60_000, after, on });
}
