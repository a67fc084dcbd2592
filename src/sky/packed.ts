import type { GoodEntry, Identity } from './formats/entry.js';
import type { OrbitData } from './orbit-data.js';

const FIELDS = [
  'epochUtcMs',
  'meanMotionRevDay',
  'eccentricity',
  'inclinationDeg',
  'ascendingNodeDeg',
  'argumentOfPerigeeDeg',
  'meanAnomalyDeg',
  'bstar',
] as const;

const NO_NUMBER = -1;

/** Objects in a few flat arrays, about 100 bytes each, which a thread or a process can be sent at once. */
export interface PackedObjects {
  readonly sats: Float64Array;
  readonly names: string;
  readonly nameEnds: Uint32Array;
  readonly elements: Float64Array;
  /** By row, the data that is more than one element set. */
  readonly others: ReadonlyMap<number, OrbitData>;
}

export function pack(objects: readonly GoodEntry[]): PackedObjects {
  const elements = new Float64Array(FIELDS.length * objects.length);
  const nameEnds = new Uint32Array(objects.length);
  const others = new Map<number, OrbitData>();
  objects.forEach(({ name, data }, row) => {
    nameEnds[row] = (nameEnds[row - 1] ?? 0) + (name?.length ?? 0);
    if (data.kind !== 'mean-elements' || data.earlier) others.set(row, data);
    else FIELDS.forEach((field, at) => (elements[FIELDS.length * row + at] = data[field]));
  });
  return {
    sats: Float64Array.from(objects, ({ sat }) => sat ?? NO_NUMBER),
    names: objects.map(({ name }) => name ?? '').join(''),
    nameEnds,
    elements,
    others,
  };
}

export const identityAt = ({ sats, names, nameEnds }: PackedObjects, row: number): Identity => ({
  sat: sats[row] === NO_NUMBER ? null : (sats[row] as number),
  name: names.slice(nameEnds[row - 1] ?? 0, nameEnds[row]) || null,
});

export function unpackedAt(packed: PackedObjects, row: number): GoodEntry {
  const { elements, others } = packed;
  const { sat, name } = identityAt(packed, row);
  const field = (at: number): number => elements[FIELDS.length * row + at] as number;
  return {
    sat,
    name,
    data: others.get(row) ?? {
      kind: 'mean-elements',
      epochUtcMs: field(0),
      meanMotionRevDay: field(1),
      eccentricity: field(2),
      inclinationDeg: field(3),
      ascendingNodeDeg: field(4),
      argumentOfPerigeeDeg: field(5),
      meanAnomalyDeg: field(6),
      bstar: field(7),
    },
  };
}
