import { isoTime } from '../../core/clock.js';
import type { Identity } from '../../sky/formats/entry.js';
import { printPieces, tableLines } from '../output.js';
import { tableDuration, tableTime } from '../sky-options.js';
import { type Batch, numbersAPass, type Search } from './batch.js';

export interface Found {
  readonly batch: Batch;
  readonly identityAt: (row: number) => Identity;
}

interface Row extends Identity {
  readonly aosUtcMs: number | null;
  readonly losUtcMs: number | null;
  readonly maxElDeg: number;
  readonly aosAzDeg: number | null;
  readonly losAzDeg: number | null;
  readonly ageDays: number | null;
}

const HEADINGS = [
  'Sat',
  'Name',
  'AOS (UTC)',
  'LOS (UTC)',
  'Min:s',
  'Max el',
  'AOS az',
  'LOS az',
  'Elements',
];

const orNull = (value = NaN): number | null => (Number.isNaN(value) ? null : value);

/** The passes in order of AOS. A row is made only as it is printed, to spare memory. */
export function inOrder(found: readonly Found[], search: Search): Iterable<Row> {
  const width = numbersAPass(search);
  const count = found.reduce((sum, { batch }) => sum + batch.passes.length / width, 0);
  const aos = new Float64Array(count);
  const partOf = new Uint32Array(count);
  const firstOf: number[] = [];
  let next = 0;
  found.forEach(({ batch: { passes } }, part) => {
    firstOf.push(next);
    for (let at = 0; at < passes.length; at += width, next++) {
      aos[next] = orNull(passes[at + 1]) ?? search.fromUtcMs;
      partOf[next] = part;
    }
  });
  const order = partOf.map((_, index) => index);
  order.sort((a, b) => (aos[a] as number) - (aos[b] as number) || a - b);
  const rowAt = (index: number): Row => {
    const part = partOf[index] as number;
    const { batch, identityAt } = found[part] as Found;
    const start = width * (index - (firstOf[part] as number));
    const number = (at: number): number | null =>
      at < width ? orNull(batch.passes[start + at]) : null;
    const row = number(0) as number;
    const { sat, name } = identityAt(row);
    return {
      sat,
      name,
      aosUtcMs: number(1),
      losUtcMs: number(2),
      maxElDeg: number(3) as number,
      aosAzDeg: number(4),
      losAzDeg: number(5),
      ageDays: orNull(Math.round(100 * (batch.ageDays[row] as number)) / 100),
    };
  };
  return {
    *[Symbol.iterator]() {
      for (const index of order) yield rowAt(index);
    },
  };
}

function* jsonPieces(rows: Iterable<Row>): Generator<string> {
  const separator = process.stdout.isTTY ? ',\n' : ',';
  let before = '';
  yield '[';
  for (const { sat, name, aosUtcMs, losUtcMs, maxElDeg, ageDays } of rows) {
    const json = JSON.stringify({
      sat,
      name,
      aos: aosUtcMs === null ? null : isoTime(aosUtcMs),
      los: losUtcMs === null ? null : isoTime(losUtcMs),
      maxElDeg: Math.round(maxElDeg * 1000) / 1000,
      elementsAgeDays: ageDays,
    });
    yield before + json;
    before = separator;
  }
  yield ']\n';
}

function* cellsOf(rows: Iterable<Row>): Generator<readonly string[]> {
  const azimuth = (deg: number | null): string => (deg === null ? '' : `${Math.round(deg) % 360}°`);
  yield HEADINGS;
  for (const { sat, name, aosUtcMs, losUtcMs, maxElDeg, aosAzDeg, losAzDeg, ageDays } of rows) {
    yield [
      String(sat ?? ''),
      name ?? '',
      aosUtcMs === null ? 'already up' : tableTime(aosUtcMs),
      losUtcMs === null ? 'never sets' : tableTime(losUtcMs),
      aosUtcMs === null || losUtcMs === null ? '' : tableDuration(losUtcMs - aosUtcMs),
      `${maxElDeg.toFixed(1)}°`,
      azimuth(aosAzDeg),
      azimuth(losAzDeg),
      ageDays === null ? '' : `${Number(ageDays.toFixed(1)).toFixed(1)} d`,
    ];
  }
}

export const printAsJson = (rows: Iterable<Row>): Promise<void> => printPieces(jsonPieces(rows));

export const printAsTable = (rows: Iterable<Row>): Promise<void> =>
  printPieces(
    tableLines(() => cellsOf(rows)),
    '\n',
  );
