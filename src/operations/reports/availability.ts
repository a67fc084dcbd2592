import { isoTime } from '../../core/clock.js';
import { forEachInSlices } from '../../core/slices.js';
import type { TimeRange } from '../../core/time-range.js';
import type { Span } from '../../station/ledger.js';
import type { AirKind, AirState, Category } from '../recording/topics.js';

/** A carrier that is back this soon after a reset was never meant to stay off. */
const RESET_TO_RETURN_MS = 600_000;
const NOT_WATCHING = 'unknown: the daemon was not running';

export type Period = { readonly from: string; readonly to: string; readonly durationS: number };

export type Outage = Period & {
  readonly category: Category | 'unknown';
  readonly cause: string;
};

export type Availability = {
  readonly kind: AirKind;
  readonly id: string;
  readonly from: string;
  readonly to: string;
  /** Up, of all the time that it was meant to be on the air; `null` if there was none. */
  readonly availabilityPct: number | null;
  /** The same, with the time that is unknown left out. */
  readonly knownAvailabilityPct: number | null;
  /** These four add up to the range. */
  readonly upS: number;
  readonly downS: number;
  readonly plannedS: number;
  readonly unknownS: number;
  /** The time that counts against it. `keying` is the moment that a booked carrier takes to come on. */
  readonly lostS: Readonly<Record<Outage['category'] | 'keying', number>>;
  readonly outages: readonly Outage[];
  /** When nothing was recorded, whether or not it was meant to be on the air. */
  readonly unknown: readonly Period[];
};

type Stretch = { fromUtcMs: number; toUtcMs: number; value: AirState };

/** The spans end to end, with each gap as unknown. Where a clock step made two overlap, the first counts. */
async function withGaps(spans: readonly Span<AirState>[], range: TimeRange): Promise<Stretch[]> {
  const stretches: Stretch[] = [];
  let reachedMs = Math.min(range.fromUtcMs, spans[0]?.fromUtcMs ?? Infinity);
  let wanted = false;
  const reach = (toUtcMs: number, value: AirState): void => {
    if (toUtcMs <= reachedMs) return;
    stretches.push({ fromUtcMs: reachedMs, toUtcMs, value });
    reachedMs = toUtcMs;
  };
  await forEachInSlices(spans, ({ fromUtcMs, toUtcMs, value }) => {
    if (toUtcMs < reachedMs) return;
    reach(fromUtcMs, { state: 'unknown', wanted });
    const [lost, reset] = [stretches.at(-2), stretches.at(-1)];
    if (value.state === 'up' || value.state === 'down') {
      const wasReset = reset?.value.state === 'planned' && reset.value.afterLoss;
      const isSoon = reset && reset.toUtcMs - reset.fromUtcMs < RESET_TO_RETURN_MS;
      if (wasReset && isSoon && lost?.value.state === 'down') reset.value = lost.value;
    }
    reach(toUtcMs, value);
    wanted = value.state === 'unknown' ? value.wanted : value.state !== 'planned';
  });
  reach(range.toUtcMs, { state: 'unknown', wanted });
  return stretches;
}

/** The spans that are needed to judge a range. */
export const widened = ({ fromUtcMs, toUtcMs }: TimeRange): TimeRange => ({
  fromUtcMs: fromUtcMs - RESET_TO_RETURN_MS,
  toUtcMs: toUtcMs + RESET_TO_RETURN_MS,
});

/** Lengthens the last of a list if the next one goes on from it, and else adds that. */
function extend<Item extends TimeRange & { category?: string }>(list: Item[], next: Item): void {
  const last = list.at(-1);
  const goesOn = last?.toUtcMs === next.fromUtcMs && last.category === next.category;
  if (goesOn) list[list.length - 1] = { ...last, toUtcMs: next.toUtcMs };
  else list.push(next);
}

export function periodOf({ fromUtcMs, toUtcMs }: TimeRange): Period {
  const durationS = Math.round(toUtcMs - fromUtcMs) / 1000;
  return { from: isoTime(fromUtcMs), to: isoTime(toUtcMs), durationS };
}

async function mapInSlices<From, To>(items: From[], map: (item: From) => To): Promise<To[]> {
  const mapped: To[] = [];
  await forEachInSlices(items, (item) => mapped.push(map(item)));
  return mapped;
}

const percentOf = (part: number, whole: number): number | null =>
  whole === 0 ? null : Math.floor((part / whole) * 1e8) / 1e6;

function inSeconds<Key extends string>(totals: Record<Key, number>): Record<Key, number> {
  const entries = Object.entries<number>(totals).map(([key, ms]) => [key, Math.round(ms) / 1000]);
  return Object.fromEntries(entries) as Record<Key, number>;
}

export async function availabilityOf(
  subject: { kind: AirKind; id: string },
  spans: readonly Span<AirState>[],
  range: TimeRange,
): Promise<Availability> {
  const totalMs = { up: 0, down: 0, planned: 0, unknown: 0 };
  const lostMs = { equipment: 0, rain: 0, wind: 0, sun: 0, operator: 0, keying: 0, unknown: 0 };
  const outages: (TimeRange & Pick<Outage, 'category' | 'cause'>)[] = [];
  const unknown: TimeRange[] = [];
  await forEachInSlices(await withGaps(spans, range), (stretch) => {
    const { value } = stretch;
    const fromUtcMs = Math.max(stretch.fromUtcMs, range.fromUtcMs);
    const toUtcMs = Math.min(stretch.toUtcMs, range.toUtcMs);
    const lengthMs = toUtcMs - fromUtcMs;
    if (lengthMs <= 0) return;
    totalMs[value.state] += lengthMs;
    if (value.state === 'down') {
      const { category, cause, keying } = value;
      lostMs[keying ? 'keying' : category] += lengthMs;
      if (!keying) extend(outages, { fromUtcMs, toUtcMs, category, cause });
    } else if (value.state === 'unknown') {
      extend(unknown, { fromUtcMs, toUtcMs });
      if (!value.wanted) return;
      lostMs.unknown += lengthMs;
      extend(outages, { fromUtcMs, toUtcMs, category: 'unknown', cause: NOT_WATCHING });
    }
  });
  const { up, down, planned, unknown: unknownS } = inSeconds(totalMs);
  return {
    ...subject,
    from: isoTime(range.fromUtcMs),
    to: isoTime(range.toUtcMs),
    availabilityPct: percentOf(totalMs.up, totalMs.up + totalMs.down + lostMs.unknown),
    knownAvailabilityPct: percentOf(totalMs.up, totalMs.up + totalMs.down),
    upS: up,
    downS: down,
    plannedS: planned,
    unknownS,
    lostS: inSeconds(lostMs),
    outages: await mapInSlices(outages, (outage) => ({
      ...periodOf(outage),
      category: outage.category,
      cause: outage.cause,
    })),
    unknown: await mapInSlices(unknown, periodOf),
  };
}
