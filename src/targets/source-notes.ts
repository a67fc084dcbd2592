import { readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { writeFileSafely } from '../core/files.js';
import { jsonInSlices } from '../core/slices.js';
import type { GoodEntry } from '../sky/formats/entry.js';
import type { Sat } from './reading.js';

const setSchema = z.object({
  epochUtcMs: z.number().min(-1e12).max(1e13),
  meanMotionRevDay: z.number(),
  eccentricity: z.number(),
  inclinationDeg: z.number(),
  ascendingNodeDeg: z.number(),
  argumentOfPerigeeDeg: z.number(),
  meanAnomalyDeg: z.number(),
  bstar: z.number(),
});

const entrySchema = z.object({
  sat: z.number().nullable(),
  name: z.string().nullable(),
  data: setSchema.extend({
    kind: z.literal('mean-elements'),
    earlier: z.array(setSchema).optional(),
  }),
});

const notesSchema = z.object({
  version: z.literal(1),
  requestedUtcMs: z.number().nullable(),
  refusal: z.string().optional(),
  kept: z.custom<[string, unknown][]>(Array.isArray),
});

/**
 * What is remembered of a source across restarts: when its server was last asked, and the last
 * good elements of its targets. It is a file, not a key of the store, since `check` has no store.
 */
export class SourceNotes {
  requestedUtcMs: number | null = null;
  /** The server's answer, if it was not 200. It is then not asked again until someone says so. */
  refusal: string | undefined;
  private kept = new Map<string, unknown>();
  private savedBytes: Buffer = Buffer.alloc(0);
  /** What `savedBytes` was made from, so that nothing is encoded while that stays the same. */
  private savedFrom: readonly unknown[] = [];
  private keptEntries: readonly (GoodEntry | undefined)[] = [];
  private saving = Promise.resolve();

  constructor(private readonly path: string | null) {
    try {
      if (path === null) return;
      const text = readFileSync(path, 'utf8');
      const notes = notesSchema.parse(JSON.parse(text));
      this.requestedUtcMs = notes.requestedUtcMs;
      this.refusal = notes.refusal;
      this.kept = new Map(notes.kept);
      this.savedBytes = Buffer.from(text);
    } catch {
      // Missing or damaged: the source itself will say it all again.
    }
  }

  /** Each entry is checked as it is asked for, since there may be thousands. */
  lastGood(sat: Sat): GoodEntry | undefined {
    const entry = this.kept.get(String(sat ?? ''));
    return entry === undefined ? undefined : entrySchema.safeParse(entry).data;
  }

  /** Tables and ephemerides are too large to keep twice, and soon run out. */
  keep(held: readonly { sat: Sat; entry: GoodEntry | undefined }[]): void {
    const { keptEntries } = this;
    const isSame =
      held.length > 0 &&
      held.length === keptEntries.length &&
      held.every(({ entry }, at) => entry === keptEntries[at]);
    if (isSame) return;
    this.keptEntries = held.map(({ entry }) => entry);
    this.kept = new Map(
      held.flatMap(({ sat, entry }) =>
        entry?.data.kind === 'mean-elements' ? [[String(sat ?? ''), entry] as const] : [],
      ),
    );
  }

  /** Writes only what has changed, to spare an SD card. Rejects if it cannot. */
  save(): Promise<void> {
    const write = async (): Promise<void> => {
      const { path, requestedUtcMs, refusal, kept } = this;
      const from = [requestedUtcMs, refusal, kept];
      if (path === null || from.every((part, at) => part === this.savedFrom[at])) return;
      const bytes = await jsonInSlices({ version: 1, requestedUtcMs, refusal, kept: [...kept] });
      if (!bytes.equals(this.savedBytes)) {
        await mkdir(dirname(path), { recursive: true });
        await writeFileSafely(path, bytes);
      }
      this.savedBytes = bytes;
      this.savedFrom = from;
    };
    this.saving = this.saving.then(write, write);
    return this.saving;
  }
}
