// Point specs that keep the type of their value, so that clients' types can be derived from them.
import type { PointSpec } from './values.js';

/** `valueType` exists only for the compiler. */
export interface TypedSpec<T> extends PointSpec {
  readonly valueType?: T;
}

export const numberPoint = (label: string, unit?: string): TypedSpec<number> =>
  unit === undefined ? { label, type: 'number' } : { label, type: 'number', unit };

export const flagPoint = (label: string): TypedSpec<boolean> => ({ label, type: 'boolean' });

export const textPoint = <T extends string = string>(label: string): TypedSpec<T> => ({
  label,
  type: 'text',
});

export const choicePoint = <const T extends string>(
  label: string,
  choices: readonly T[],
): TypedSpec<T> => ({ label, type: 'text', choices });

export const jsonPoint = <T>(label: string): TypedSpec<T> => ({ label, type: 'json' });

interface PlainTypes {
  number: number;
  boolean: boolean;
  text: string;
  json: unknown;
}

type ValueOf<Spec extends PointSpec> = 'valueType' extends keyof Spec
  ? NonNullable<Spec['valueType']>
  : PlainTypes[Spec['type']];

/** What a set of points looks like in the state. Any of them may be unknown. */
export type ValuesOf<Specs extends Readonly<Record<string, PointSpec>>> = {
  readonly [Key in keyof Specs]: ValueOf<Specs[Key]> | null;
};
