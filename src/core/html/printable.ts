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

const rowOf = (tag: string, cells: readonly Cell[]): string =>
  `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(String(cell ?? '–'))}</${tag}>`).join('')}</tr>\n`;

/** `columns` gives each heading with its cell. `none` stands in place of an empty table. */
export function* listing<Item>(
  items: readonly Item[],
  columns: Readonly<Record<string, (item: Item) => Cell>>,
  none: string,
): Generator<string> {
  if (items.length === 0) return yield element('p', none);
  yield `<div class="wide"><table><thead>${rowOf('th', Object.keys(columns))}</thead>`;
  const cells = Object.values(columns);
  for (const item of items) yield rowOf('td', cells.map((cellOf) => cellOf(item)));
  yield '</table></div>';
}

/** An ISO time as people read it. Its space does not break. */
export const timeText = (time: string): string => time.slice(0, 19).replace('T', '\u00a0');

export function durationText(durationS: number): string {
  if (durationS < 59.95) return `${Number(durationS.toFixed(1))}\u00a0s`;
  const wholeS = Math.round(durationS);
  const [minutes, seconds] = [Math.floor(wholeS / 60) % 60, wholeS % 60].map((part) => String(part).padStart(2, '0'));
  return `${Math.floor(wholeS / 3600)}:${minutes}:${seconds}`;
}
