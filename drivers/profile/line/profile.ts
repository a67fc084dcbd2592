import { z } from 'zod';
import { pointShape, pointsOf, ofProtocol, profileShape } from '../common.js';

const line = z
  .string('expected text; put it in quotes')
  .min(1)
  .max(256)
  .regex(/^[^\r\n\u0100-\uffff]*$/, 'use one line of Latin-1 text; requestEnd ends it');

const pointSchema = z.strictObject({
  ...pointShape,
  type: z.enum(['number', 'boolean', 'text']).default('number'),
  decimals: z.int().min(0).max(9).optional().describe('Digits sent after the point'),
  whenTrue: line.default('1').describe('How the device writes true'),
  whenFalse: line.default('0').describe('How the device writes false'),
  names: z.record(line, z.string().max(120)).optional().describe('Our text for each of its words'),
  set: z
    .strictObject({
      send: line.describe('The command, with {value} in it'),
      reply: line.optional().describe('Its confirmation, if it gives one'),
    })
    .optional(),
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
          reply: line.describe('The reply, with {point} for each value'),
        }),
      )
      .max(64)
      .default([]),
    points: pointsOf(pointSchema),
  }),
);

export type LinePoint = z.output<typeof pointSchema>;
export type LineProfile = z.output<typeof lineProfileSchema>;
