import { z } from 'zod';
import type { Cancel } from '../../../src/core/clock.js';
import { BoresightError } from '../../../src/core/errors.js';
import { quote } from '../../../src/core/text.js';
import { defineDriver } from '../../driver.js';
import type { Priority } from '../../transport/bus.js';
import { watchLines } from '../../transport/lines.js';
import { inTurn, loggingRefusal, patience, pollOption } from '../polling.js';
import { fromProfile, profileOption } from '../file.js';
import { LineCodec, type Query } from './codec.js';
import { lineProfileSchema } from './profile.js';
import { matchTemplate } from './template.js';

const LONGEST_LINE_BYTES = 1024;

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
    const { id, options, baseDir, bus, report, poll, onConnect } = context;
    const address = String(options.address);
    const codec = fromProfile(
      options.profile,
      baseDir,
      lineProfileSchema,
      (profile) => new LineCodec(profile, address),
    );
    const pollMs = options.pollMs ?? codec.profile.pollMs;

    const ask = <T>(
      text: string,
      priority: Priority,
      take?: (line: string) => T | undefined,
    ): Promise<T> => {
      const parse = (received: Buffer): T | undefined => {
        const whole = received
          .toString('latin1')
          .split(/[\r\n]/)
          .slice(0, -1);
        for (const reply of whole.map((each) => each.trim())) {
          if (codec.isRefusal(reply)) {
            throw new BoresightError('rejected', `${id} refused ${quote(text)}: ${quote(reply)}`);
          }
          const answer = reply === '' ? undefined : take?.(reply);
          if (answer !== undefined) return answer;
        }
        return undefined;
      };
      return bus.exchange({
        request: Buffer.from(text + codec.profile.requestEnd, 'latin1'),
        parse: take && parse,
        timeoutMs: options.timeoutMs,
        // The LF of a CR LF is still on its way when the CR has ended the answer.
        pauseMs: 2 * bus.byteMs,
        priority,
        unit: address,
      });
    };
    const read = async (query: Query | undefined): Promise<void> => {
      if (query?.send === undefined) return;
      const notEcho = (reply: string): boolean => reply !== query.send;
      report(
        await ask(query.send, 'poll', (reply) =>
          notEcho(reply) ? codec.decode(query, reply) : undefined,
        ),
      );
    };
    poll(pollMs, inTurn(codec.queries.map((query) => loggingRefusal(context, () => read(query)))));

    const unasked = codec.queries.filter(({ send }) => send === undefined);
    const hear = (heard: string): void => {
      for (const query of unasked) {
        const readings = codec.decode(query, heard.trim());
        if (readings) return report(readings);
      }
    };
    let stopListening: Cancel | undefined;
    if (unasked.length > 0) {
      onConnect(() => {
        stopListening ??= watchLines(context, hear, { maxBytes: LONGEST_LINE_BYTES });
        return Promise.resolve();
      });
    }

    return {
      points: codec.points,
      ...(codec.queries.length > 0 ? patience(pollMs) : { offlineAfterMs: Infinity }),
      async set(point, value, { urgent }) {
        const confirmation = codec.setters.get(point)?.reply;
        const take = confirmation && ((reply: string) => matchTemplate(confirmation, reply));
        await ask(codec.command(point, value), urgent ? 'urgent' : 'command', take);
        // The command has gone, so a read that fails is left to the next poll.
        await Promise.allSettled([read(codec.queryOf(point))]);
      },
      close: () => stopListening?.(),
    };
  },
});
