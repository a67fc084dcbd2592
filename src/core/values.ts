/** What a device reads or is set to. `null` is "not known", never a last reading or 0. */
export type Value = number | boolean | string | null;

export type Json = Value | readonly Json[] | { readonly [key: string]: Json | undefined };

/** One cell of a table, as in CSV. */
export type Cell = string | number | null | undefined;

/** Enough about a point for a client to show and set it with no knowledge of the device. */
export interface PointSpec {
  readonly label: string;
  readonly type: 'number' | 'boolean' | 'text' | 'json';
  readonly unit?: string;
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
  readonly choices?: readonly string[];
  readonly settable?: boolean;
}

/** An object with keys, and not a list. */
export const isBranch = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A reading with no more digits than are worth publishing. One that is not known stays so. */
export function rounded(value: number, decimals: number): number;
export function rounded(value: number | null | undefined, decimals: number): number | null;
export function rounded(value: number | null | undefined, decimals: number): number | null {
  return value == null ? null : Math.round(value * 10 ** decimals) / 10 ** decimals;
}
