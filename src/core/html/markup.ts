/** Text made safe for HTML and XML, which also forbids most control characters. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/(?![\t\n])[\p{Cc}\uffff\ufffe]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const STYLE = `
:root { color-scheme: light dark; --line: #1f66b3; --other: #c2570c; --good: #19733a; --bad: #b3261e }
@media (prefers-color-scheme: dark) { :root { --line: #7ab4f5; --other: #f5a35c; --good: #6fd18f; --bad: #ff8a80 } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem } h2 { font-size: 1.15rem; margin: 1.6rem 0 .4rem }
table { border-collapse: collapse; margin: .6rem 0; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: .2rem 1.4rem .2rem 0; border-bottom: 1px solid #8884; white-space: pre-wrap }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(10rem, 1fr)); gap: .5rem }
dt { opacity: .75; font-size: .85rem } dd { margin: 0; font-size: 1.1rem }
figure { margin: 1.2rem 0 } figcaption { font-weight: 600 } figcaption span { font-weight: 400; opacity: .75 }
summary { cursor: pointer; margin: .5rem 0 } .passed { color: var(--good) } .failed, .error { color: var(--bad) }
svg { width: 100%; font-size: 12px } text { fill: currentColor } .grid { stroke: #8884 }
.line, .other { fill: none; stroke-linejoin: round } .line { stroke: var(--line); stroke-width: 1.2 }
.other { stroke: var(--other); stroke-width: 5; opacity: .5 } .spread { fill: var(--line); opacity: .25 }
.wide { overflow-x: auto } .short { white-space: pre } .wide td { vertical-align: top; overflow-wrap: break-word; max-width: 30rem } .wide :is(th, td) { padding-right: .8rem }
@media print { body { margin: 0; max-width: none; font-size: 9pt } .wide { overflow: visible } tr, figure { break-inside: avoid } h2, h3 { break-after: avoid } }
.unscored { fill: #8882 } .event { fill: var(--other); opacity: .25 }`;

/** A page that needs no script and no other file. */
export function page(title: string, body: string): string {
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title><style>${STYLE}</style>
<main><h1>${escapeMarkup(title)}</h1>
${body}</main></html>
`;
}

export const verdictMarkup = (word: string): string => `<b class="${word}">${word}</b>`;

/** The cells are markup already. */
export function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;
  return `<table>${row('th', heads)}${rows.map((cells) => row('td', cells)).join('\n')}</table>`;
}
