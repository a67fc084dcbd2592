import { z } from 'zod';
import { BoresightError } from '../../../src/core/errors.js';
import { quote } from '../../../src/core/text.js';
import { defineDriver, type DriverContext } from '../../driver.js';
import { COMMAND, guarded, POLL, type Sending, URGENT } from '../../rf/rf-switch.js';
import { watchLines } from '../../transport/lines.js';
import { fromProfile, profileOption } from '../file.js';
import { inOrder, type PointDriver, type Writing } from '../point-driver.js';
import { inTurn, loggingRefusal, patience, pollOption } from '../polling.js';
import { withRoles } from '../with-roles.js';
import { LineCodec, type Query } from './codec.js';
import { lineProfileSchema } from './profile.js';
import { matchTemplate } from './template.js';

const LONGEST_LINE_BYTES = 1024;

type Context = DriverContext<{
  address: string | number;
  pollMs?: number | undefined;
  timeoutMs: number;
}>;

/** Logs once for each point. The device stays online, so nothing else says why the point is unknown. */
function loggingUnread({ id, log }: Context): (point: string, text: string) => void {
  const logged = new Set<string>();
  return (point, text) => {
    if (logged.has(point)) return;
    logged.add(point);
    log.warn(
      { device: id },
      `${id} gave ${quote(text)} for ${point}, which its profile has no value for`,
    );
  };
}

function listen(context: Context, codec: LineCodec): (() => void) | undefined {
  const unasked = codec.queries.flatMap(({ send, replies }) => (send === undefined ? replies : []));
  if (unasked.length === 0) return undefined;
  const hear = (heard: string): void => {
    for (const reply of unasked) {
      const readings = codec.decode(reply, heard);
      if (readings) return context.report(readings);
    }
  };
  return watchLines(context, hear, { maxBytes: LONGEST_LINE_BYTES });
}

function linePoints(context: Context, codec: LineCodec): PointDriver {
  const { id, options, bus, report, poll } = context;
  const { profile } = codec;
  const pollMs = options.pollMs ?? profile.pollMs;

  const ask = <T>(
    text: string,
    sending: Writing,
    take?: (lines: readonly string[]) => T | undefined,
  ): Promise<T> => {
    const parse = (received: Buffer): T | undefined => {
      const whole = received
        .toString('latin1')
        .split(/[\r\n]/)
        .slice(0, -1);
      const lines = whole.filter((each) => each.trim() !== '');
      const refusedAt = lines.findIndex((each) => codec.isRefusal(each));
      const answer = take?.(refusedAt < 0 ? lines : lines.slice(0, refusedAt));
      if (answer !== undefined || refusedAt < 0) return answer;
      const refusal = quote(lines[refusedAt]?.trim() ?? '');
      throw new BoresightError('rejected', `${id} refused ${quote(text)}: ${refusal}`);
    };
    return bus.exchange({
      request: guarded(Buffer.from(text + profile.requestEnd, 'latin1'), sending),
      parse: take && parse,
      timeoutMs: options.timeoutMs,
      // The LF of a CR LF is still on its way when the CR has ended the answer.
      pauseMs: 2 * bus.byteMs,
      priority: sending.priority,
      replaces: sending.replaces,
      unit: String(options.address),
    });
  };
  const read = async (query: Query, sending: Sending): Promise<void> => {
    if (query.send === undefined) return;
    const readings = await ask(query.send, sending, (lines) => codec.decodeReply(query, lines));
    report(readings, bus.answeredRequestMs);
  };
  const polls = codec.queries.map((query) => loggingRefusal(context, () => read(query, POLL)));
  poll(pollMs, inTurn(polls));

  const reader: PointDriver['reader'] = (points) => {
    const queries = [...new Set(points.flatMap((point) => codec.queryOf(point) ?? []))];
    return (sending) => inOrder(queries, sending, (query) => read(query, sending));
  };
  const writer: PointDriver['writer'] = (points) => {
    const commands = codec.commandsFor(points);
    return (values, sending) =>
      inOrder(commands, sending, (command) => {
        const { reply } = command;
        const all = values(0);
        const text = command.line((point) => all[points.indexOf(point)] ?? null);
        return ask(
          text,
          sending,
          reply && ((lines) => lines.find((each) => matchTemplate(reply, each))),
        );
      });
  };

  return {
    points: codec.points,
    pollMs,
    answerMs: options.timeoutMs,
    ...(codec.queries.length > 0
      ? patience(pollMs, options.timeoutMs, polls.length)
      : { offlineAfterMs: Infinity }),
    source(point) {
      const query = codec.queryOf(point);
      return !query ? 'none' : query.send === undefined ? 'unasked' : 'asked';
    },
    words(point) {
      const names = profile.points[point]?.names;
      return names && Object.values(names);
    },
    overlaps(a, b) {
      const [one, other] = [codec.commandOf(a), codec.commandOf(b)];
      return one === other || one.couldPassFor(other) || other.couldPassFor(one);
    },
    reader,
    writer,
    async set(point, value, { urgent }) {
      if (profile.points[point]?.type === 'action' && value !== true) {
        throw new BoresightError('invalid', `${id}.${point} is an action; set it to true`);
      }
      await writer([point])(() => [value], urgent ? URGENT : COMMAND);
      // The command has gone, so a read that fails is left to the next poll.
      await Promise.allSettled([reader([point])(POLL)]);
    },
    close: listen(context, codec),
  };
}

export const line = defineDriver({
  name: 'line',
  summary: 'Any device that speaks lines of text, from a profile',
  checkedAgainst: 'our emulator only',
  options: {
    profile: profileOption,
    address: z
      .union([z.int().min(0), z.string().regex(/^\w{1,16}$/, 'use up to 16 letters and digits')])
      .default(1)
      .describe('Stands for {address} in the profile'),
    pollMs: pollOption.optional(),
    timeoutMs: z.int().min(10).max(30_000).default(500).describe('How long its answer may take'),
  },
  create(context) {
    const { options, baseDir } = context;
    return fromProfile(options.profile, baseDir, lineProfileSchema, (profile) => {
      const codec = new LineCodec(profile, String(options.address), loggingUnread(context));
      return withRoles(context, profile.roles, (inner) => linePoints(inner, codec));
    });
  },
});
