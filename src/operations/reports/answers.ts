import { isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { forEachInSlices } from '../../core/slices.js';
import { rangeOf, type TimeRange } from '../../core/time-range.js';
import { InputError } from '../../core/validate.js';
import { DAY_MS } from '../../sky/time.js';
import { directoryOf } from '../../station/directory.js';
import type { AlarmCount, LedgerReader, Span } from '../../station/ledger.js';
import type { Context } from '../context.js';
import {
  type AirKind,
  type AirState,
  airTopic,
  type PassFigures,
  type PassPlot,
  passTopic,
  plotTopic,
  type PositionEntry,
  positionTopic,
} from '../recording/topics.js';
import {
  type Availability,
  availabilityOf,
  type Period,
  periodOf,
  widened,
} from './availability.js';

const DEFAULT_SPAN_MS = 30 * DAY_MS;
/** A plot is a few kilobytes, and a page of print. */
export const MOST_PLOTS = 50;
const ALL_TIME = { fromUtcMs: 0, toUtcMs: 8e15 };

export type Heading = { readonly station: string; readonly from: string; readonly to: string };
export type AvailabilityReport = Heading & { readonly subjects: readonly Availability[] };
export type AlarmReport = Heading & { readonly alarms: readonly AlarmCount[] };

export type Pass = Period &
  PassFigures & {
    readonly antenna: string;
    readonly lockedPct: number | null;
    readonly plot?: PassPlot;
  };
/** Oldest first. The latest `MOST_PLOTS` have their plots. */
export type PassReport = Heading & { readonly passes: readonly Pass[] };

export type LoggedPosition = PositionEntry & {
  readonly time: string;
  /** The carrier was on from `time` until then. */
  readonly until: string;
  readonly chain: string;
};
/** Oldest first. */
export type PositionLog = Heading & { readonly entries: readonly LoggedPosition[] };

interface Asked {
  readonly from?: string;
  readonly to?: string;
}

interface Scope {
  readonly reader: LedgerReader;
  readonly range: TimeRange;
  readonly heading: Heading;
}

/** A report ends at the last tick: what has not happened yet is not unknown. */
function scopeOf({ ledger, config }: Context, asked: Asked): Scope {
  const { reader, utcMs } = ledger;
  if (reader === null) throw new BoresightError('unsupported', 'this station keeps no history');
  const given = rangeOf(asked, utcMs, DEFAULT_SPAN_MS);
  const toUtcMs = Math.max(given.fromUtcMs, Math.min(given.toUtcMs, utcMs));
  const heading = {
    station: config.station.id,
    from: isoTime(given.fromUtcMs),
    to: isoTime(toUtcMs),
  };
  return { reader, range: { fromUtcMs: given.fromUtcMs, toUtcMs }, heading };
}

/** Those that exist now, and those that have left the config but were recorded in the range. */
async function idsOf(
  present: string[],
  prefix: string,
  reader: LedgerReader,
  range: TimeRange,
): Promise<string[]> {
  const topics = await reader.topics({ prefix, ...range });
  return [...new Set([...present, ...topics.map((topic) => topic.slice(prefix.length))])];
}

const presentIds = ({ points }: Context, kind: AirKind): string[] =>
  Object.keys(points.tree([`${kind}s`])[`${kind}s`] ?? {});

async function checkKnown(
  kind: string,
  id: string,
  present: string[],
  prefix: string,
  reader: LedgerReader,
): Promise<void> {
  if (present.includes(id)) return;
  const ids = await idsOf(present, prefix, reader, ALL_TIME);
  directoryOf(kind, new Map(ids.map((other) => [other, other]))).get(id);
}

async function judge(kind: AirKind, id: string, { reader, range }: Scope): Promise<Availability> {
  const spans = await reader.spans({ topic: airTopic(kind, id), ...widened(range) });
  return availabilityOf({ kind, id }, spans as Span<AirState>[], range);
}

export async function availability(
  context: Context,
  asked: Asked & { chain?: string; service?: string },
): Promise<Availability & Heading> {
  const scope = scopeOf(context, asked);
  if (asked.chain !== undefined && asked.service !== undefined) {
    throw InputError.at(['service'], 'name a chain or a service, not both');
  }
  const kind = asked.service === undefined ? 'chain' : 'service';
  const present = presentIds(context, kind);
  const id = asked[kind] ?? (present.length === 1 ? present[0] : undefined);
  if (id === undefined) {
    throw InputError.at(['chain'], 'name a chain or a service; availability-report has them all');
  }
  await checkKnown(kind, id, present, airTopic(kind, ''), scope.reader);
  return { ...scope.heading, ...(await judge(kind, id, scope)) };
}

export async function availabilityReport(
  context: Context,
  asked: Asked,
): Promise<AvailabilityReport> {
  const scope = scopeOf(context, asked);
  const subjects: Availability[] = [];
  for (const kind of ['service', 'chain'] as const) {
    const ids = await idsOf(
      presentIds(context, kind),
      airTopic(kind, ''),
      scope.reader,
      scope.range,
    );
    for (const id of ids) subjects.push(await judge(kind, id, scope));
  }
  return { ...scope.heading, subjects };
}

export async function passReport(
  context: Context,
  asked: Asked & { antenna?: string; target?: string },
): Promise<PassReport> {
  const { reader, range, heading } = scopeOf(context, asked);
  const prefix = passTopic('');
  const present = context.antennas.all().map(({ id }) => id);
  if (asked.antenna !== undefined)
    await checkKnown('antenna', asked.antenna, present, prefix, reader);
  const antennas =
    asked.antenna === undefined ? await idsOf([], prefix, reader, range) : [asked.antenna];
  const found: { fromUtcMs: number; pass: Pass }[] = [];
  for (const antenna of antennas) {
    const spans = (await reader.spans({
      topic: passTopic(antenna),
      ...range,
    })) as Span<PassFigures>[];
    await forEachInSlices(spans, ({ fromUtcMs, toUtcMs, value }) => {
      const isAsked = (asked.target ?? value.target) === value.target;
      if (!isAsked || toUtcMs <= Math.max(fromUtcMs, range.fromUtcMs)) return;
      const period = periodOf({ fromUtcMs, toUtcMs });
      const lockedPct =
        value.lockedS && Math.min(100, Math.round((1000 * value.lockedS) / period.durationS) / 10);
      found.push({ fromUtcMs, pass: { antenna, ...period, ...value, lockedPct } });
    });
  }
  found.sort((a, b) => a.fromUtcMs - b.fromUtcMs);
  for (const entry of found.slice(-MOST_PLOTS)) {
    const { fromUtcMs, pass } = entry;
    const plots = await reader.spans({
      topic: plotTopic(pass.antenna),
      fromUtcMs,
      toUtcMs: fromUtcMs + 1,
    });
    const plot = plots.find((span) => span.fromUtcMs === fromUtcMs)?.value as PassPlot | undefined;
    entry.pass = { ...pass, plot };
  }
  return { ...heading, passes: found.map(({ pass }) => pass) };
}

export async function alarmReport(context: Context, asked: Asked): Promise<AlarmReport> {
  const { reader, range, heading } = scopeOf(context, asked);
  // An alarm may have been raised since the last tick.
  const toUtcMs = rangeOf(asked, context.clock.utcMs(), 0).toUtcMs;
  return { ...heading, alarms: await reader.alarmCounts({ ...range, toUtcMs }) };
}

export async function positionLog(
  context: Context,
  asked: Asked & { readonly chain?: string },
): Promise<PositionLog> {
  const { reader, range, heading } = scopeOf(context, asked);
  const present = presentIds(context, 'chain');
  const prefix = positionTopic('');
  if (asked.chain !== undefined) await checkKnown('chain', asked.chain, present, prefix, reader);
  const chains = asked.chain ? [asked.chain] : await idsOf(present, prefix, reader, range);
  const found: { readonly utcMs: number; readonly entry: LoggedPosition }[] = [];
  // An entry of this very tick counts too.
  const asking = { ...range, toUtcMs: range.toUtcMs + 1 };
  for (const chain of chains) {
    const spans = await reader.spans({ ...asking, topic: positionTopic(chain) });
    await forEachInSlices(spans, ({ fromUtcMs, toUtcMs, value }) => {
      if (toUtcMs < range.fromUtcMs) return;
      const times = { time: isoTime(fromUtcMs), until: isoTime(toUtcMs) };
      found.push({ utcMs: fromUtcMs, entry: { ...times, chain, ...(value as PositionEntry) } });
    });
  }
  return { ...heading, entries: found.sort((a, b) => a.utcMs - b.utcMs).map(({ entry }) => entry) };
}
