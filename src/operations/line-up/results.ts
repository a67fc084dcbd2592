import { z } from 'zod';
import type { Store } from '../../station/store.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { ServiceConfig } from '../services/config.js';

const levelSchema = z.union([
  z.object({ attenuationDb: z.number() }),
  z.object({ eirpDbw: z.number() }),
]);
const resultSchema = z.object({
  chain: z.string(),
  time: z.string(),
  by: z.string(),
  level: levelSchema,
  feedTrimDeg: z.number().nullable(),
  isolationDb: z.number().nullable(),
  /** The keys of the service that it replaces. An edit of those outranks it. */
  basis: z.string(),
});
/** What a line-up that is cut short must put back. */
const undoSchema = z.object({
  chain: z.string(),
  trimDeg: z.number().nullable(),
  cw: z.boolean(),
  level: levelSchema,
});
const storedSchema = z.object({ results: z.array(resultSchema), undo: undoSchema.nullable() });

export type CarrierLevel = z.output<typeof levelSchema>;
export type LineUpResult = Omit<z.output<typeof resultSchema>, 'basis'>;
export type Undo = z.output<typeof undoSchema>;

const basisOf = (
  { target, polarisation, feedTrimDeg, carriers }: ServiceConfig,
  chain: string,
): string => JSON.stringify([target, polarisation, feedTrimDeg, carriers[chain]]);

/** What the line-ups of one service have found: the latest for each chain. */
export class LineUpResults {
  private readonly record: StoredRecord<z.output<typeof storedSchema>>;

  constructor(store: Store, serviceId: string) {
    this.record = new StoredRecord(store, `line-up.${serviceId}`, storedSchema);
  }

  get undo(): Undo | null {
    return this.record.value?.undo ?? null;
  }

  /** Those that still apply to the service as it is defined, the oldest first. */
  of(defined: ServiceConfig): LineUpResult[] {
    return (this.record.value?.results ?? [])
      .filter(({ basis, chain }) => basis === basisOf(defined, chain))
      .map(({ chain, time, by, level, feedTrimDeg, isolationDb }) => ({
        chain,
        time,
        by,
        level,
        feedTrimDeg,
        isolationDb,
      }));
  }

  applyTo(defined: ServiceConfig): ServiceConfig {
    let { feedTrimDeg } = defined;
    const carriers = { ...defined.carriers };
    for (const { chain, level, ...result } of this.of(defined)) {
      const { frequencyMHz, polarisation } = carriers[chain] ?? {};
      carriers[chain] = { frequencyMHz, polarisation, ...level };
      feedTrimDeg = result.feedTrimDeg ?? feedTrimDeg;
    }
    return { ...defined, feedTrimDeg, carriers };
  }

  keep(result: LineUpResult, defined: ServiceConfig): void {
    const others = (this.record.value?.results ?? []).filter(({ chain }) => chain !== result.chain);
    const basis = basisOf(defined, result.chain);
    this.record.save({ results: [...others, { ...result, basis }], undo: null });
  }

  setUndo(undo: Undo | null): void {
    const results = this.record.value?.results ?? [];
    this.record.save(undo === null && results.length === 0 ? null : { results, undo });
  }

  forget(): void {
    this.record.save(null);
  }
}
