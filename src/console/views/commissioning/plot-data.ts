export type Points = readonly (readonly [x: number, y: number])[];

/** A series with more points than this is drawn as a line, not as dots. */
export const MOST_DOTS = 40;

/**
 * Series with x values of their own, as columns over one sorted x. `undefined` is a row of another
 * series, which a line passes over; `null` breaks a line that leaves out some of the
 * measured points, as an envelope does the main lobe.
 */
export function columnsOf(
  series: readonly Points[],
): [number[], ...(number | null | undefined)[][]] {
  const measuredXs = (series[0] ?? []).map(([x]) => x);
  const rows = series.flatMap((points, column) => {
    const sorted = [...points].sort(([a], [b]) => a - b);
    return sorted.flatMap(([x, y], at) => {
      const before = sorted[at - 1]?.[0] ?? x;
      const breaks = column > 0 && measuredXs.some((other) => other > before && other < x);
      return [...(breaks ? [{ column, x: (x + before) / 2, y: null }] : []), { column, x, y }];
    });
  });
  rows.sort((a, b) => a.x - b.x);
  const columns = series.map((_, column) =>
    rows.map((row) => (row.column === column ? row.y : undefined)),
  );
  return [rows.map(({ x }) => x), ...columns];
}
