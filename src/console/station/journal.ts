import { useEffect, useMemo } from 'preact/hooks';
import type { JournalEntry, JournalResponse } from '../../api/types.js';
import { Cell, useCell } from './cell.js';
import { type Query, useQuery } from './queries.js';
import { latestEntry } from './store.js';

const keyOf = ({ time, subject, message }: JournalEntry): string => time + subject + message;

/** The newest entries, recorded and as they come. */
export function useJournal(limit: number, kind?: JournalEntry['kind']): Query<JournalEntry[]> {
  const { answer, problem } = useQuery<JournalResponse>('journal', { limit, kind }, { keep: true });
  const arrivals = useMemo(() => new Cell<JournalEntry[]>([]), [limit, kind]);
  useEffect(
    () =>
      latestEntry.watch((entry) => {
        if (!entry || (kind && entry.kind !== kind)) return;
        arrivals.set([entry, ...arrivals.value].slice(0, limit));
      }),
    [arrivals],
  );
  const arrived = useCell(arrivals);
  return useMemo(() => {
    if (!answer && !problem) return {};
    const recorded = answer?.entries ?? [];
    const known = new Set(recorded.map(keyOf));
    const entries = [...arrived.filter((entry) => !known.has(keyOf(entry))), ...recorded];
    entries.sort((a, b) => b.time.localeCompare(a.time));
    return { answer: entries.slice(0, limit), problem };
  }, [answer, problem, arrived]);
}
