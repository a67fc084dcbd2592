import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { GraphEdge, GraphNode, StationState } from '../../../api/types.js';
import { Panel } from '../../parts/panel.js';
import { useStation } from '../../station/store.js';
import { words } from '../../text/format.js';
import { Block } from './block.js';
import { type Cell, type Layout, layOut, RECEIVE, TRANSMIT } from './layout.js';

/** In units of the drawing. On a phone one is about a pixel. */
interface Grid {
  readonly width: number;
  readonly height: number;
  readonly gapX: number;
  readonly gapY: number;
}

const HEADING = 22;
const MARGIN = 2;
const PHONE_WIDTH = 340;
const LEAST_PHONE_BLOCK = 54;

/** How a wire is drawn. Later ones lie on top. */
const USES = ['idle', 'chosen', 'live'] as const;

function gridOf(columns: number, compact: boolean): Grid {
  if (!compact) return { width: 160, height: 46, gapX: 72, gapY: 10 };
  const gapX = columns > 4 ? 16 : 22;
  const width = Math.max(LEAST_PHONE_BLOCK, (PHONE_WIDTH + gapX) / columns - gapX);
  return { width, height: 38, gapX, gapY: 8 };
}

const leftOf = ({ column }: Cell, grid: Grid): number => MARGIN + column * (grid.width + grid.gapX);
const topOf = ({ row }: Cell, grid: Grid): number => HEADING + row * (grid.height + grid.gapY);

/** The wires of a spare meet on a rail: near it where they go in, and near it where they come out. */
function pathOf(
  { through, spare }: Layout['wires'][number],
  intoSpare: boolean,
  grid: Grid,
): string {
  const steps = through.map((cell, at) => {
    const [x, y] = [leftOf(cell, grid), topOf(cell, grid) + grid.height / 2];
    const previous = through[at - 1];
    if (previous === undefined) return `M${x + grid.width} ${y}`;
    const onward = at < through.length - 1 ? `h${grid.width}` : '';
    if (spare) return `H${x - grid.gapX * (intoSpare ? 0.3 : 0.7)}V${y}H${x}${onward}`;
    const middle = x - grid.gapX / 2;
    return `C${middle} ${topOf(previous, grid) + grid.height / 2} ${middle} ${y} ${x} ${y}${onward}`;
  });
  return steps.join('');
}

/** The index in `USES`. The LNB of an antenna's own keys has no path, so its units tell. */
function usageOf({ from, to }: GraphEdge, { chains, downlinks, graph }: StationState): number {
  const passes = ({ path }: { path: readonly string[] | null }): boolean =>
    !!path && path.includes(from) && path.includes(to);
  const carried = Object.values(chains).filter(passes);
  if (carried.some(({ transmitting }) => transmitting)) return 2;
  const ownLnb = [from, to].some((id) => id.includes(':lnb'));
  const onLine = [from, to].every((id) => graph?.units?.[id] === 'on-line');
  const received = Object.values(downlinks ?? {}).some(passes) || (ownLnb && onLine);
  return carried.length > 0 || received ? 1 : 0;
}

function useNarrow(): boolean {
  const [query] = useState(() => matchMedia('(max-width: 700px)'));
  const [narrow, setNarrow] = useState(query.matches);
  useEffect(() => {
    query.onchange = () => setNarrow(query.matches);
    return () => {
      query.onchange = null;
    };
  }, []);
  return narrow;
}

function Wires({ layout, grid }: { layout: Layout; grid: Grid }): VNode {
  const uses = useStation((state) => layout.wires.map((wire) => usageOf(wire, state)).join(''));
  const spares = layout.blocks.filter(({ node }) => node.spare).map(({ node }) => node.id);
  const drawn = layout.wires
    .map((wire, at) => ({
      wire,
      use: Number(uses[at]),
      path: pathOf(wire, spares.includes(wire.to), grid),
    }))
    .sort((a, b) => a.use - b.use);
  const isDetour = ({ wire, use }: (typeof drawn)[number]): boolean =>
    wire.spare === true && use > 0;
  const detours = drawn.filter(isDetour);
  const line = (each: (typeof drawn)[number]): VNode => {
    const name = `${each.wire.from} ${each.wire.to}`;
    const classes = `wire ${USES[each.use]}${isDetour(each) ? ' detour' : ''}`;
    return <path key={name} class={classes} data-wire={name} d={each.path} />;
  };
  return (
    <g>
      {drawn.filter((each) => !isDetour(each)).map(line)}
      {/* A gap on each side shows that a spare's wire crosses the others, and does not join them. */}
      <path class="casing" d={detours.map(({ path }) => path).join('')} />
      {detours.map(line)}
    </g>
  );
}

function headingOf(kind: GraphNode['kind'], compact: boolean): string {
  if (kind === 'lnb') return 'LNB';
  return kind === 'down-converter' && compact ? 'Converter' : words(kind);
}

/** One direction of the signal graph. A path on line is heavy, and coloured while it radiates. */
export function Diagram({ side }: { side: 'transmit' | 'receive' }): VNode | null {
  const nodes = useStation(({ graph }) => graph?.nodes);
  const edges = useStation(({ graph }) => graph?.edges);
  const compact = useNarrow();
  const layout = useMemo(
    () => layOut(nodes ?? [], edges ?? [], side === 'transmit' ? TRANSMIT : RECEIVE),
    [nodes, edges, side],
  );
  const { columns, rows, blocks } = layout;
  if (rows === 0) return null;
  const grid = gridOf(columns.length, compact);
  const width = leftOf({ column: columns.length, row: 0 }, grid) - grid.gapX + MARGIN;
  const height = topOf({ column: 0, row: rows }, grid) - grid.gapY + MARGIN;
  return (
    <Panel title={`${words(side)} paths`} class={`paths ${side}`}>
      <svg
        class={compact ? 'diagram compact' : 'diagram'}
        viewBox={`0 0 ${width} ${height}`}
        style={{ maxWidth: `${width / 13}rem` }}
        role="group"
        aria-label={`Diagram of the ${side} paths`}
      >
        {columns.map((kind, column) => (
          <text key={column} class="minor" x={leftOf({ column, row: 0 }, grid)} y="13">
            {headingOf(kind, compact)}
          </text>
        ))}
        <Wires layout={layout} grid={grid} />
        {blocks.map((block) => (
          <Block
            key={block.node.id}
            node={block.node}
            box={{ ...grid, x: leftOf(block, grid), y: topOf(block, grid) }}
            compact={compact}
          />
        ))}
      </svg>
    </Panel>
  );
}
