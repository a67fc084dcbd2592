import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { BoresightError, messageOf } from '../../../src/core/errors.js';
import { readTextFile } from '../../../src/core/text.js';
import { validate } from '../../../src/core/validate.js';
import { valueSchema } from '../event-spec.js';
import { MAX_RECORDING_BYTES } from './recording.js';
import type { ReplayedReading } from './replay.js';

const FORMAT = 'boresight-readings';

const fileSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(1),
  readings: z.array(z.object({ ms: z.number(), values: z.record(z.string(), valueSchema) })),
});

/** JSON with a reading a line, so that a change shows in a diff. */
export function formatReadings(readings: readonly ReplayedReading[]): string {
  const lines = readings.map((reading) => JSON.stringify(reading)).join(',\n');
  return `{"format":"${FORMAT}","version":1,"readings":[\n${lines}\n]}\n`;
}

export function readReadings(path: string): ReplayedReading[] {
  const text = readTextFile(path, 4 * MAX_RECORDING_BYTES);
  try {
    return validate(fileSchema, JSON.parse(text)).readings;
  } catch (error) {
    const problem = error instanceof SyntaxError ? 'this is not JSON' : messageOf(error);
    throw new BoresightError('invalid', `${path}: ${problem}; make the file with --save`);
  }
}

/** The first difference in words, or `null`. */
export function firstDifference(
  expected: readonly ReplayedReading[],
  found: readonly ReplayedReading[],
): string | null {
  const shown = (reading: ReplayedReading | undefined): string =>
    reading ? `${JSON.stringify(reading.values)} at ${reading.ms} ms` : 'nothing';
  for (let at = 0; at < Math.max(expected.length, found.length); at++) {
    // Through JSON, as the expected ones have been: that drops `undefined` and the sign of zero.
    if (isDeepStrictEqual(expected[at], JSON.parse(JSON.stringify(found[at] ?? null)))) continue;
    return `reading ${at + 1}: expected ${shown(expected[at])}, found ${shown(found[at])}`;
  }
  return null;
}
