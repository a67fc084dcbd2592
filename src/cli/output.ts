import { once } from 'node:events';

const PRINTED_AT_ONCE = 64 * 1024;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** For warnings and progress, which must stay out of `--json` output. */
export function printNote(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined));
}

/** Prints much text without holding it all, as fast as its reader takes it. */
export async function printPieces(pieces: Iterable<string>, ending = ''): Promise<void> {
  let text = '';
  for (const piece of pieces) {
    text += piece + ending;
    if (text.length < PRINTED_AT_ONCE) continue;
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
    text = '';
  }
  process.stdout.write(text);
}

/** Aligned columns. Control characters are blanked, so that a name cannot drive the terminal. */
export function* tableLines(rows: () => Iterable<readonly string[]>): Generator<string> {
  const widths: number[] = [];
  for (const row of rows()) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  for (const row of rows()) {
    const line = row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
    yield line.replace(/\p{Cc}/gu, ' ').trimEnd();
  }
}

export const formatTable = (rows: readonly (readonly string[])[]): string =>
  [...tableLines(() => rows)].join('\n');
