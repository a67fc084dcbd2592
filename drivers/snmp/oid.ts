export type Arcs = readonly number[];

export const arcsOf = (oid: string): Arcs => oid.split('.').map(Number);

/** Negative if `a` comes first in a walk, and 0 if they are the same. */
export function compareArcs(a: Arcs, b: Arcs): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const difference = (a[at] ?? 0) - (b[at] ?? 0);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

export const isUnder = (oid: string, branch: string): boolean => `${oid}.`.startsWith(`${branch}.`);
