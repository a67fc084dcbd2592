import { TAG, type Varbind } from '../../drivers/snmp/library.js';
import { type Arcs, arcsOf, compareArcs, isUnder } from '../../drivers/snmp/oid.js';
import type { Clock } from '../core/clock.js';
import type { Json } from '../core/values.js';
import { type Column, columnOid, type Group, GROUPS, type Row } from './objects.js';
import { SEVERITY_CODES, type Syntax, type Watched } from './objects.js';

const LONGEST_TEXT_BYTES = 255;
/** A walk asks thousands of times, so a table's list of rows is kept this long. Values are not. */
const ROWS_KEPT_MS = 250;

type Cell = Omit<Varbind, 'oid'>;

interface IndexedRow {
  readonly arcs: Arcs;
  readonly row: Row;
}

/** A column or a scalar. */
interface Leaf {
  readonly oid: string;
  readonly arcs: Arcs;
  rows(): readonly IndexedRow[];
  cell(row: Row): Cell | undefined;
}

function textCell(text: string): Cell {
  const bytes = Buffer.alloc(LONGEST_TEXT_BYTES);
  // This never writes half a character.
  return { type: TAG.string, value: bytes.subarray(0, bytes.write(text)) };
}

/** `undefined` for a value that is not known, or that the syntax cannot hold. */
function cellOf(syntax: Syntax, value: Json | undefined): Cell | undefined {
  if (value === null || value === undefined) return undefined;
  if (syntax === 'text') {
    if (typeof value !== 'object') return textCell(String(value));
    return Array.isArray(value) ? textCell(value.join(', ')) : undefined;
  }
  if (syntax === 'truth') return { type: TAG.integer, value: value === true ? 1 : 2 };
  if (syntax === 'severity') {
    return { type: TAG.integer, value: SEVERITY_CODES[value as keyof typeof SEVERITY_CODES] };
  }
  if (typeof value !== 'number') return undefined;
  if (syntax === 'count') return { type: TAG.gauge, value };
  const whole = Math.round(value * syntax.factor);
  return Math.abs(whole) < 2 ** 31 ? { type: TAG.integer, value: whole } : undefined;
}

/** A row's name as the end of an OID. Each text but the last begins with its length. */
function indexOf(group: Group, { index }: Row): Arcs {
  if (index.length === 0) return [0];
  return index.flatMap((text, at) => {
    const bytes = [...Buffer.from(text).subarray(0, group.index[at]?.[1])];
    return at === index.length - 1 ? bytes : [bytes.length, ...bytes];
  });
}

export function varbindOf(root: string, group: Group, column: Column, row: Row): Varbind {
  const oid = `${columnOid(root, group, column)}.${indexOf(group, row).join('.')}`;
  return { oid, ...(cellOf(column[2], row.value(column[1])) ?? textCell('')) };
}

/** The place of the first row whose index is not before `arcs`. */
function search(rows: readonly IndexedRow[], arcs: Arcs): number {
  let low = 0;
  let high = rows.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareArcs(rows[middle]?.arcs ?? [], arcs) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The station as a tree of OIDs. It holds no values, and costs nothing while nobody asks. */
export class MibView {
  private readonly leaves: Leaf[];
  private readonly kept = new Map<Group, { untilMs: number; rows: IndexedRow[] }>();
  private readonly startMs: number;

  constructor(
    private readonly station: Watched,
    private readonly clock: Clock,
    readonly root: string,
  ) {
    this.startMs = clock.monotonicMs();
    const only = [{ arcs: [0], row: { index: [], value: () => null } }];
    // A management system reads these first, to tell what it has found.
    const system: [number, () => Cell][] = [
      [1, () => textCell('Boresight earth station')],
      [2, () => ({ type: TAG.oid, value: root })],
      [3, () => ({ type: TAG.ticks, value: this.upTime() })],
      [5, () => textCell(station.config.station.id)],
    ];
    this.leaves = [
      ...system.map(([arc, cell]) => ({ oid: `1.3.6.1.2.1.1.${arc}`, rows: () => only, cell })),
      ...GROUPS.flatMap((group) =>
        group.columns.map((column) => ({
          oid: columnOid(root, group, column),
          rows: () => this.rowsOf(group),
          cell: (row: Row) => cellOf(column[2], row.value(column[1])),
        })),
      ),
    ].map((leaf) => ({ ...leaf, arcs: arcsOf(leaf.oid) }));
  }

  /** In hundredths of a second. It wraps after 497 days, as SNMP expects. */
  upTime(): number {
    return (1 + Math.floor((this.clock.monotonicMs() - this.startMs) / 10)) % 2 ** 32;
  }

  forget(group: Group): void {
    this.kept.delete(group);
  }

  get(oid: string): Varbind {
    const leaf = this.leaves.find((each) => isUnder(oid, each.oid));
    if (!leaf) return { oid, type: TAG.noSuchObject, value: null };
    const index = arcsOf(oid).slice(leaf.arcs.length);
    const rows = leaf.rows();
    const found = rows[search(rows, index)];
    const cell = found && compareArcs(found.arcs, index) === 0 ? leaf.cell(found.row) : undefined;
    return { oid, ...(cell ?? { type: TAG.noSuchInstance, value: null }) };
  }

  next(oid: string): Varbind {
    const arcs = arcsOf(oid);
    for (const leaf of this.leaves) {
      const order = compareArcs(leaf.arcs, arcs.slice(0, leaf.arcs.length));
      if (order < 0) continue;
      const rows = leaf.rows();
      // Nothing lies between an index and that index with a 0 added.
      const first = order > 0 ? 0 : search(rows, [...arcs.slice(leaf.arcs.length), 0]);
      for (let at = first, found; (found = rows[at]); at++) {
        const cell = leaf.cell(found.row);
        if (cell) return { oid: `${leaf.oid}.${found.arcs.join('.')}`, ...cell };
      }
    }
    return { oid, type: TAG.endOfMibView, value: null };
  }

  private rowsOf(group: Group): IndexedRow[] {
    const nowMs = this.clock.monotonicMs();
    const kept = this.kept.get(group);
    if (kept && nowMs < kept.untilMs) return kept.rows;
    const rows = group.rows(this.station).map((row) => ({ arcs: indexOf(group, row), row }));
    rows.sort((a, b) => compareArcs(a.arcs, b.arcs));
    this.kept.set(group, { untilMs: nowMs + ROWS_KEPT_MS, rows });
    return rows;
  }
}
