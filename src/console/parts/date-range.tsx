import type { VNode } from 'preact';
import { Field, Mistake, textIn, timeIn } from './form.js';

/** ISO times. One that is left out is the station's to choose. */
export type DateRange = { readonly from?: string; readonly to?: string };

const DAY_MS = 86_400_000;

/** A `to` that is only a date takes in the whole of that day. */
export function rangeIn(values: FormData): DateRange {
  const given = (name: string): string | undefined =>
    textIn(values, name) === '' ? undefined : timeIn(values, name);
  const from = given('from');
  const end = given('to');
  const wholeDay = end !== undefined && !textIn(values, 'to').includes(':');
  const to = wholeDay ? new Date(Date.parse(end) + DAY_MS).toISOString() : end;
  if (from !== undefined && to !== undefined && to <= from)
    throw new Mistake('"to" must be later than "from"');
  return { from, to };
}

export function RangeFields(): VNode {
  return (
    <>
      <Field label="From, UTC" name="from" placeholder="2027-01-31" />
      <Field label="To, UTC" name="to" placeholder="now" />
    </>
  );
}
