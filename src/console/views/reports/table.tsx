import type { ComponentChildren, VNode } from 'preact';

/** More rows would slow the page. The printed page and the CSV have them all. */
const MOST_ROWS = 300;

interface Props<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  /** Each heading with its cell. */
  readonly columns: Readonly<Record<string, (item: Item) => ComponentChildren>>;
}

/** On a phone each row becomes a block, and each cell takes its heading with it. */
export function Table<Item>({ label, items, columns }: Props<Item>): VNode {
  return (
    <>
      <table class="report" aria-label={label}>
        <thead>
          <tr>
            {Object.keys(columns).map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.slice(0, MOST_ROWS).map((item, at) => (
            <tr key={at}>
              {Object.entries(columns).map(([heading, cellOf]) => (
                <td key={heading} data-heading={heading}>
                  {cellOf(item)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {items.length > MOST_ROWS && (
        <p class="hint">{items.length - MOST_ROWS} more are in the page to print and in the CSV.</p>
      )}
    </>
  );
}
