import { z } from 'zod';
import { BoresightError, messageOf } from '../../../src/core/errors.js';
import { MEGABYTE, readTextFile } from '../../../src/core/text.js';
import { validate } from '../../../src/core/validate.js';

export const MAX_RECORDING_BYTES = 64 * MEGABYTE;
const FORMAT = 'boresight-traffic';
const LONGEST_MS = 31 * 86_400_000;

const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(1, { error: 'this program reads version 1; update it' }),
  started: z.string(),
  port: z.string(),
  baud: z.number(),
  driver: z.string().optional(),
  options: z.record(z.string(), z.unknown()).default({}),
});

const chunkSchema = z.object({
  ms: z.number().min(0).max(LONGEST_MS),
  from: z.enum(['controller', 'device']),
  hex: z
    .string()
    .refine((hex) => hex.length % 2 === 0 && !/[^\da-f]/i.test(hex), 'must be pairs of hex digits'),
});

export type Header = z.output<typeof headerSchema>;

/** Bytes as they came off the port in one piece. */
export interface Chunk {
  readonly ms: number;
  readonly from: 'controller' | 'device';
  readonly bytes: Buffer;
}

export interface Recording {
  readonly header: Header;
  readonly chunks: readonly Chunk[];
}

export const headerLine = (header: Omit<Header, 'format' | 'version'>): string =>
  `${JSON.stringify({ format: FORMAT, version: 1, ...header })}\n`;

export const chunkLine = ({ ms, from, bytes }: Chunk): string =>
  `${JSON.stringify({ ms: Math.round(ms * 10) / 10, from, hex: bytes.toString('hex') })}\n`;

/** Reads JSON Lines: a header, then a chunk a line. A last line cut off by a crash is left out. */
export function parseRecording(text: string, file: string): Recording {
  let header: Header | undefined;
  const chunks: Chunk[] = [];
  text.split('\n').forEach((line, index, lines) => {
    if (line.trim() === '') return;
    try {
      const value: unknown = JSON.parse(line);
      if (header === undefined) return void (header = validate(headerSchema, value));
      const { ms, from, hex } = validate(chunkSchema, value);
      if (ms < (chunks.at(-1)?.ms ?? 0))
        throw new Error('its time is before that of the line above');
      chunks.push({ ms, from, bytes: Buffer.from(hex, 'hex') });
    } catch (error) {
      const isJson = !(error instanceof SyntaxError);
      if (!isJson && header && index === lines.length - 1) return;
      const problem = isJson ? messageOf(error) : 'this is no line of "boresight traffic record"';
      throw new BoresightError('invalid', `${file}:${index + 1}: ${problem}`);
    }
  });
  if (header === undefined) throw new BoresightError('invalid', `${file}: the file is empty`);
  return { header, chunks };
}

export const readRecording = (path: string): Recording =>
  parseRecording(readTextFile(path, MAX_RECORDING_BYTES), path);

/** Joins the pieces in which one message arrived, under the time of the last. */
export function messagesOf(chunks: readonly Chunk[]): Chunk[] {
  const groups: Chunk[][] = [];
  for (const chunk of chunks) {
    const group = groups.at(-1);
    const last = group?.at(-1);
    const goesOn = last?.from === chunk.from && chunk.ms - last.ms < 20 && last.bytes.at(-1) !== 10;
    if (group && goesOn) group.push(chunk);
    else groups.push([chunk]);
  }
  return groups.map((group) => ({
    ...(group.at(-1) as Chunk),
    bytes: Buffer.concat(group.map(({ bytes }) => bytes)),
  }));
}
