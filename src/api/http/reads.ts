import { z } from 'zod';
import { isoTime } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { forEachInSlices } from '../../core/slices.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { InputError } from '../../core/validate.js';
import type { History, TimeRange } from '../../history/types.js';
import type { Station } from '../../assembly/types.js';
import type { HistoryResponse, JournalResponse, PointsResponse, PointView } from '../types.js';
import type { Cell } from './csv.js';

/** A `GET` under `/api/v1/`. Each of the station's queries is one too. */
export interface Read<Shape extends z.ZodRawShape = z.ZodRawShape, Answer = unknown> {
  readonly name: string;
  readonly summary: string;
  readonly fields: Shape;
  run(parameters: z.output<z.ZodObject<Shape>>): Promise<Answer> | Answer;
  /** The answer as rows under a heading, for a read that takes `format`. */
  table?(answer: Answer): Iterable<Cell[]>;
}

const defineRead = <Shape extends z.ZodRawShape, Answer>(read: Read<Shape, Answer>): Read => read;

const HOUR_MS = 3_600_000;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[ +-]\d\d:?\d\d)?)?$/i;

/** UTC unless it says otherwise. A `+` that was not escaped in the URL arrives as a space. */
function parseTime(key: string, text: string): number {
  const [, day = '', time = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  const utcMs = Date.parse(`${day}T${time}${zone.replace(' ', '+')}`);
  if (Number.isFinite(utcMs) && isoTime(Date.parse(day)).startsWith(day)) return utcMs;
  throw InputError.at([key], `${quote(text)} is not a time; write it as 2027-01-31T12:00:00Z`);
}

const rangeFields = {
  from: z.string().optional().describe('An ISO 8601 time'),
  to: z.string().optional().describe('An ISO 8601 time; by default now'),
  format: z.enum(['json', 'csv']).default('json'),
};

function rangeOf(given: { from?: string; to?: string }, nowMs: number, spanMs: number): TimeRange {
  const toUtcMs = given.to === undefined ? nowMs : parseTime('to', given.to);
  const fromUtcMs = given.from === undefined ? toUtcMs - spanMs : parseTime('from', given.from);
  if (given.to !== undefined && fromUtcMs > toUtcMs) {
    throw InputError.at(['from'], 'this is later than "to"; swap them');
  }
  return { fromUtcMs, toUtcMs };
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
          if (name.startsWith(prefix))
            views.push({ name, ...spec, value, quality, time: isoTime(utcMs) });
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
    defineRead({
      name: 'journal',
      summary: 'Recorded events, alarms and commands, newest first; by default of 30 days',
      fields: {
        ...rangeFields,
        kind: z.enum(['event', 'alarm', 'command']).optional(),
        subject: z.string().max(256).optional().describe('An antenna, chain, device or alarm'),
        limit: z.int().min(1).max(10_000).default(500),
      },
      async run({ kind, subject, limit, ...given }): Promise<JournalResponse> {
        const range = rangeOf(given, clock.utcMs(), 30 * 24 * HOUR_MS);
        return { entries: await recorded().journal({ kind, subject, limit, ...range }) };
      },
      *table({ entries }) {
        yield ['time', 'kind', 'type', 'subject', 'message', 'data'];
        for (const { time, kind, type, subject, message, data } of entries) {
          yield [time, kind, type, subject, message, JSON.stringify(data)];
        }
      },
    }),
  ];
}
