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
