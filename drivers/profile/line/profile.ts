import { z } from 'zod';
import { checksumSchema } from './checksum.js';
import { pointShape, pointsOf, ofProtocol, profileShape } from '../common.js';

const line = z
  .string('expected text; put it in quotes')
  .min(1)
  .max(256)
  .regex(/^[^\r\n\u0100-\uffff]*$/, 'use one line of Latin-1 text; requestEnd ends it');

const commandSchema = z.strictObject({
  send: line.describe('The command, with a field for each value'),
  reply: line.optional().describe('Its confirmation, if it gives one'),
});

const pointSchema = z.strictObject({
  ...pointShape,
  type: z.enum(['number', 'boolean', 'text', 'action']).default('number'),
  radix: z
    .literal([2, 10, 16])
    .default(10)
    .describe('2 or 16 for a number in binary or hexadecimal'),
  decimals: z.int().min(0).max(9).optional().describe('Digits sent after the point'),
  whenTrue: line.default('1').describe('How the device writes true'),
  whenFalse: line.default('0').describe('How the device writes false'),
  names: z.record(line, z.string().max(120)).optional().describe('Our text for each of its words'),
  set: commandSchema.optional(),
});

export const lineProfileSchema = ofProtocol(
  'line',
  z.strictObject({
    ...profileShape,
    requestEnd: z
      .string()
      .regex(
        /^[^\w\\ .+-]{1,4}$/,
        'use up to four signs or control characters, in double quotes, as in "\\r"',
      )
      .default('\r\n')
      .describe('Sent after each request'),
    refusal: line.optional().describe('What a refusal looks like, such as "ERR {*}"'),
    queries: z
      .array(
        z.strictObject({
          send: line.optional().describe('Left out for a line that comes unasked'),
          reply: z
            .union([line, z.array(line).min(1).max(32)])
            .describe('The reply, or each of its lines, with {point} for each value'),
        }),
      )
      .max(64)
      .default([]),
    commands: z
      .array(commandSchema)
      .max(16)
      .default([])
      .describe('Commands that set several points at once'),
    checksum: checksumSchema.optional().describe('What {checksum} stands for'),
    points: pointsOf(pointSchema),
  }),
);

export type LinePoint = z.output<typeof pointSchema>;
export type LineProfile = z.output<typeof lineProfileSchema>;
