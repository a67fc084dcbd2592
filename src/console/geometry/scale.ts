/** The least of 1, 2, 5, 10, 20… (and their tenths) that is not below a value. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((step) => step * decade >= value * (1 - 1e-9)) ?? 10);
}

/** The multiples of a step within a range. */
export function ticks(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, at) => (first + at) * step);
}

/** Where a value lies in a range, as a CSS or SVG percentage that stays within it. */
export function percent(value: number, from: number, to: number): string {
  const share = to > from ? (value - from) / (to - from) : 0.5;
  return `${(100 * Math.min(1, Math.max(0, share))).toFixed(2)}%`;
}
