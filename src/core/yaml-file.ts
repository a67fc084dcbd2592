import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { BoresightError, messageOf } from './errors.js';
import { MEGABYTE, readTextFile } from './text.js';
import { describeProblem, InputError, type KeyPath, validate } from './validate.js';

export const MAX_YAML_BYTES = MEGABYTE;
const MAX_DEPTH = 32;
const DEEP_BLOCK = new RegExp(`^( *([-?] +){${MAX_DEPTH}}| {${8 * MAX_DEPTH}}[^\\s#])`, 'm');

const SYNTAX_REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: 'indent with spaces',
  BAD_SCALAR_START: 'put the value in quotes, or remove the line if it is a pasted code fence',
  MULTIPLE_DOCS: 'remove the "---" line',
};

export interface YamlFile<T> {
  readonly value: T;
  /** Runs `work`, adding this file's name and lines to an {@link InputError} that it throws. */
  located<R>(work: () => R): R;
}

function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.findLast((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const anchor = pair?.key ?? node;
    if (!isNode(anchor)) break;
    offset = anchor.range?.[0] ?? offset;
  }
  return offset;
}

function refuseDeepNesting(text: string, file: string): void {
  let depth = 0;
  for (const [bracket] of text.replace(/#.*/g, '').matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + (bracket === '[' || bracket === '{' ? 1 : -1));
    if (depth > MAX_DEPTH) break;
  }
  if (depth > MAX_DEPTH || DEEP_BLOCK.test(text)) {
    throw new BoresightError('too-large', `${file}: nested more than ${MAX_DEPTH} deep`);
  }
}

/** Catches a key given twice, and `{ a: 49,52 }`, which YAML reads as `a: 49` and a key `52`. */
function refuseMisreadKeys(node: unknown, path: KeyPath): void {
  if (isSeq(node)) node.items.forEach((item, index) => refuseMisreadKeys(item, [...path, index]));
  if (!isMap(node)) return;
  const seen = new Set<string>();
  node.items.forEach(({ key, value }, index) => {
    const name = isScalar(key) ? String(key.value) : '';
    if (seen.has(name)) throw InputError.at([...path, name], 'given twice; remove or rename one');
    seen.add(name);
    const next = node.items[index + 1];
    const cut = node.flow && next?.value === null && isScalar(next.key) ? next.key.source : '';
    if (isScalar(value) && typeof value.value === 'number' && /^\d+$/.test(cut ?? '')) {
      throw InputError.at([...path, name], `use a decimal point: ${value.source}.${cut}`);
    }
    refuseMisreadKeys(value, [...path, name]);
  });
}

/** Parses and checks YAML. Every error names the file, the line, the key and a remedy. */
export function parseYaml<T>(text: string, file: string, schema: z.ZodType<T>): YamlFile<T> {
  refuseDeepNesting(text, file);
  const lines = new LineCounter();
  const document = parseDocument(text, {
    lineCounter: lines,
    prettyErrors: false,
    merge: true,
    // The library's own check takes quadratic time and does not name the key.
    uniqueKeys: false,
    logLevel: 'error',
  });
  const where = (offset: number): string => `${file}:${Math.max(1, lines.linePos(offset).line)}`;
  const [syntax] = document.errors;
  if (syntax) {
    const remedy = SYNTAX_REMEDIES[syntax.code] ?? 'check the indentation, quotes and brackets';
    throw new BoresightError('invalid', `${where(syntax.pos[0])}: ${syntax.message}; ${remedy}`);
  }
  const located = <R>(work: () => R): R => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const report = error.problems.map(
        (problem) => `${where(offsetOf(document, problem.path))}: ${describeProblem(problem)}`,
      );
      throw new BoresightError('invalid', report.join('\n'));
    }
  };
  const plain = (): unknown => {
    if (document.contents === null) throw InputError.at([], 'the file is empty');
    refuseMisreadKeys(document.contents, []);
    try {
      return document.toJS();
    } catch (error) {
      throw InputError.at([], messageOf(error));
    }
  };
  return { value: located(() => validate(schema, plain())), located };
}

export function readYamlFile<T>(path: string, schema: z.ZodType<T>): YamlFile<T> {
  return parseYaml(readTextFile(path, MAX_YAML_BYTES), path, schema);
}
