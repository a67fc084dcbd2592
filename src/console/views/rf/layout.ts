/** Where the blocks and wires of a signal graph go: a column a stage, in the direction of the signal. */
import type { GraphEdge, GraphNode } from '../../../api/types.js';

type Kind = GraphNode['kind'];

export const TRANSMIT: readonly Kind[] = ['modem', 'converter', 'amplifier', 'combiner', 'feed'];
export const RECEIVE: readonly Kind[] = ['feed', 'lnb', 'down-converter', 'receiver'];

/** `row` may lie between two, for a block that several wires meet in. */
export interface Cell {
  readonly column: number;
  row: number;
}

export interface Layout {
  readonly columns: readonly Kind[];
  readonly rows: number;
  readonly blocks: readonly (Cell & { readonly node: GraphNode })[];
  /** `through` has a cell in each column from one block to the other. */
  readonly wires: readonly (GraphEdge & { readonly through: readonly Cell[] })[];
}

/** A block, or the gap that a wire needs where it passes a column. */
interface Place extends Cell {
  readonly node?: GraphNode;
  readonly before: Place[];
  readonly after: Place[];
}

const mean = (places: readonly Place[]): number =>
  places.reduce((sum, { row }) => sum + row, 0) / places.length;

/** Each kind has a column, and combiners as many as there are in a row. */
function columnsOf(
  nodes: readonly GraphNode[],
  edges: readonly GraphEdge[],
  kinds: readonly Kind[],
): { columns: Kind[]; columnOf: Map<string, number> } {
  const columns: Kind[] = [];
  const columnOf = new Map<string, number>();
  for (const kind of kinds) {
    let left = nodes.filter((node) => node.kind === kind).map(({ id }) => id);
    while (left.length > 0) {
      const waiting = left;
      left = waiting.filter((id) =>
        edges.some(({ from, to }) => to === id && waiting.includes(from)),
      );
      for (const id of waiting) columnOf.set(id, columns.length);
      columns.push(kind);
    }
  }
  return { columns, columnOf };
}

/** Follows the wires back from each end, so that whatever meets in one block lies side by side. */
function inOrder(places: readonly Place[], columns: number): Place[][] {
  const ordered: Place[][] = Array.from({ length: columns }, () => []);
  const seen = new Set<Place>();
  const visit = (place: Place): void => {
    if (seen.has(place)) return;
    seen.add(place);
    ordered[place.column]?.push(place);
    place.before.forEach(visit);
  };
  places.filter(({ node, after }) => !node?.spare && after.length === 0).forEach(visit);
  for (const place of places.filter((other) => !seen.has(other))) {
    const column = ordered[place.column] ?? [];
    const group = place.node?.group;
    const last = column.findLastIndex(({ node }) => group !== undefined && node?.group === group);
    column.splice(last < 0 ? column.length : last + 1, 0, place);
  }
  return ordered;
}

/** Puts each level with what it is wired to, as far as its column has room. */
function align(
  column: readonly Place[],
  neighbours: (place: Place) => Place[],
  rows: number,
): void {
  let next = 0;
  column.forEach((place, at) => {
    const wired = neighbours(place);
    const wanted = wired.length > 0 ? mean(wired) : next;
    place.row = Math.min(Math.max(wanted, next), rows - (column.length - at));
    next = place.row + 1;
  });
}

/** Lays out the part of a graph that is of these kinds. */
export function layOut(
  allNodes: readonly GraphNode[],
  allEdges: readonly GraphEdge[],
  kinds: readonly Kind[],
): Layout {
  const ofKind = new Set(allNodes.filter(({ kind }) => kinds.includes(kind)).map(({ id }) => id));
  const edges = allEdges.filter(({ from, to }) => ofKind.has(from) && ofKind.has(to));
  const nodes = allNodes.filter(({ id }) => edges.some(({ from, to }) => from === id || to === id));
  const { columns, columnOf } = columnsOf(nodes, edges, kinds);
  const places: Place[] = [];
  const add = (column: number, node?: GraphNode): Place => {
    const place = { column, row: 0, node, before: [], after: [] };
    places.push(place);
    return place;
  };
  const placeOf = new Map(nodes.map((node) => [node.id, add(columnOf.get(node.id) ?? 0, node)]));
  // The wires of a spare share one gap in each column that they pass.
  const gaps = new Map<string, Place>();
  const wires = edges.map((edge) => {
    const [from, to] = [placeOf.get(edge.from), placeOf.get(edge.to)] as [Place, Place];
    const through = [from];
    for (let column = from.column + 1; column < to.column; column++) {
      const name = `${edge.spare && to.node?.spare ? edge.to : `${edge.from} ${edge.spare ? '' : edge.to}`} ${column}`;
      const gap = gaps.get(name) ?? add(column);
      gaps.set(name, gap);
      through.push(gap);
    }
    through.push(to);
    through.slice(1).forEach((place, at) => {
      const previous = through[at] as Place;
      if (edge.spare) return;
      place.before.push(previous);
      previous.after.push(place);
    });
    return { ...edge, through };
  });
  const ordered = inOrder(places, columns.length);
  const rows = Math.max(0, ...ordered.map(({ length }) => length));
  const fullest = ordered.findIndex(({ length }) => length === rows);
  for (const column of ordered.slice(fullest)) align(column, ({ before }) => before, rows);
  for (const column of ordered.slice(0, fullest).reverse())
    align(column, ({ after }) => after, rows);
  const blocks = places.flatMap(({ node, column, row }) => (node ? [{ node, column, row }] : []));
  return { columns, rows, blocks, wires };
}
