// Pages to print, made a piece at a time so that a long one holds nothing up. All text is escaped.
import type { Cell } from '../values.js';
import { escapeMarkup, page } from './markup.js';

const BODY = '<!-- body -->';

export function* printable(title: string, body: Iterable<string>): Generator<string> {
  const [start = '', end = ''] = page(title, BODY).split(BODY);
  yield start;
  yield* body;
  yield end;
}

export const element = (tag: 'h2' | 'h3' | 'p', text: string): string =>
  `<${tag}>${escapeMarkup(text)}</${tag}>\n`;

/** A short cell, such as a time, stays on one line. */
function cellOf(tag: string, cell: Cell): string {
  const text = String(cell ?? '–');
  const opening = tag === 'td' && text.length <= 28 ? 'td class="short"' : tag;
  return `<${opening}>${escapeMarkup(text)}</${tag}>`;
}

const rowOf = (tag: string, cells: readonly Cell[]): string =>
  `<tr>${cells.map((cell) => cellOf(tag, cell)).join('')}</tr>\n`;

/** `columns` gives each heading with its cell. `none` stands in place of an empty table. */
export function* listing<Item>(
  items: readonly Item[],
  columns: Readonly<Record<string, (item: Item) => Cell>>,
  none: string,
): Generator<string> {
  if (items.length === 0) {
    yield element('p', none);
    return;
  }
  yield `<div class="wide"><table><thead>${rowOf('th', Object.keys(columns))}</thead>`;
  const cells = Object.values(columns);
  for (const item of items)
    yield rowOf(
      'td',
      cells.map((read) => read(item)),
    );
  yield '</table></div>';
}

/** An ISO time as people read it. */
export const timeText = (time: string): string => time.slice(0, 19).replace('T', ' ');

export function durationText(durationS: number): string {
  if (durationS < 59.95) return `${Number(durationS.toFixed(1))} s`;
  const wholeS = Math.round(durationS);
  const [minutes, seconds] = [Math.floor(wholeS / 60) % 60, wholeS % 60].map((part) =>
    String(part).padStart(2, '0'),
  );
  return `${Math.floor(wholeS / 3600)}:${minutes}:${seconds}`;
}

/** Rounded down, so that only a record with no outage reads 100. */
export const percentText = (pct: number | null): string | null =>
  pct === null ? null : `${(Math.floor(pct * 1000 + 1e-6) / 1000).toFixed(3)} %`;
