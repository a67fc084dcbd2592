import { z } from 'zod';
import { type Clock, isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { forEachInSlices } from '../../core/slices.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { rangeFields, rangeOf } from '../../core/time-range.js';
import type { QuerySpec } from '../../station/types.js';
import type { History, JournalQuery } from '../../history/types.js';
import type { Station } from '../../assembly/types.js';
import type { HistoryResponse, JournalResponse, PointsResponse, PointView } from '../types.js';

/** A `GET` under `/api/v1/`. Each of the station's queries is one too. */
export type Read = QuerySpec<z.ZodRawShape, unknown>;

const defineRead = <Shape extends z.ZodRawShape, Answer>(read: QuerySpec<Shape, Answer>): Read =>
  read;

const HOUR_MS = 3_600_000;
const ENTRIES_A_PAGE = 2000;

const format = z.enum(['json', 'csv']).default('json');

function journalRead(recorded: () => History, clock: Clock): Read {
  const fields = {
    ...rangeFields,
    format,
    search: z.string().max(200).optional().describe('Words, or their beginnings; all must occur'),
    kind: z.enum(['event', 'alarm', 'command']).optional(),
    subject: z.string().max(256).optional().describe('An antenna, chain, device or alarm'),
    before: z.int().min(1).optional().describe('The id of the last entry of the page before'),
    limit: z.int().min(1).max(10_000).optional().describe('By default 500, or all of them as CSV'),
  };
  const queryOf = (given: z.output<z.ZodObject<typeof fields>>): JournalQuery => {
    const { search, kind, subject, before, format } = given;
    const spanMs = search === undefined ? 30 * 24 * HOUR_MS : clock.utcMs();
    const limit = given.limit ?? (format === 'csv' ? ENTRIES_A_PAGE : 500);
    return { search, kind, subject, before, limit, ...rangeOf(given, clock.utcMs(), spanMs) };
  };
  return defineRead({
    name: 'journal',
    summary:
      'Events, alarms and commands, newest first; by default of 30 days, or all for a search',
    fields,
    async run(given): Promise<JournalResponse> {
      return { entries: await recorded().journal(queryOf(given)) };
    },
    async *table(firstPage, given) {
      yield ['time', 'kind', 'type', 'subject', 'message', 'data'];
      const query = queryOf(given);
      let { entries } = firstPage;
      for (;;) {
        for (const { time, kind, type, subject, message, data } of entries) {
          yield [time, kind, type, subject, message, JSON.stringify(data)];
        }
        if (given.limit !== undefined || entries.length < query.limit) return;
        entries = await recorded().journal({ ...query, before: entries.at(-1)?.id });
      }
    },
  });
}

export function builtInReads(station: Station, history: History | undefined): Read[] {
  const { points, clock } = station;
  const recorded = (): History => {
    if (!history) throw new BoresightError('unsupported', 'this station keeps no history');
    return history;
  };
  return [
    defineRead({
      name: 'points',
      summary: 'Every point, with its unit, range, value, quality and time',
      fields: { prefix: z.string().default('').describe('Only names that begin so') },
      async run({ prefix }): Promise<PointsResponse> {
        const views: PointView[] = [];
        await forEachInSlices(points.all(), ({ name, spec, value, quality, utcMs }) => {
          if (!name.startsWith(prefix)) return;
          const reserved = station.reservationOf(name);
          views.push({ name, ...spec, value, quality, time: isoTime(utcMs), reserved });
        });
        return { points: views };
      },
    }),
    defineRead({
      name: 'history',
      summary: "A point's recorded values, oldest first; by default an hour of them",
      fields: {
        point: z.string().max(256).describe('Its path in the state, as antennas.dish.levelDbm'),
        ...rangeFields,
        format,
        maxSamples: z.int().min(2).max(100_000).default(4000).describe('More are averaged'),
      },
      async run({ point, maxSamples, ...given }): Promise<HistoryResponse> {
        const range = rangeOf(given, clock.utcMs(), HOUR_MS);
        const samples = await recorded().samples({ point, maxSamples, ...range });
        const spec = points.get(point)?.spec;
        // What was recorded of equipment that has left the config can still be read.
        if (!spec && samples.length === 0) {
          const remedy = suggest(
            point,
            [...points.all()].map(({ name }) => name),
          );
          throw new BoresightError('not-found', `there is no point ${quote(point)}; ${remedy}`);
        }
        return { point, unit: spec?.unit ?? null, samples };
      },
      *table({ samples }) {
        yield ['time', 'value', 'min', 'max'];
        for (const { time, value, min, max } of samples) yield [time, value, min, max];
      },
    }),
    journalRead(recorded, clock),
  ];
}
