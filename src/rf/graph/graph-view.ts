import { jsonPoint, type ValuesOf } from '../../core/point-specs.js';
import type { WritablePoint } from '../../station/points.js';
import type { Context } from '../context.js';
import type { Covers } from '../redundancy/covers.js';
import type { SignalGraph } from './signal-graph.js';
import type { GraphEdge, GraphNode, Route } from './types.js';

const TICKS_AN_UPDATE = 3;

export type UnitState = 'on-line' | 'standby' | 'failed' | 'unknown';

const POINTS = {
  nodes: jsonPoint<readonly GraphNode[]>('Units of the signal graph'),
  edges: jsonPoint<readonly GraphEdge[]>('Links of the signal graph'),
  units: jsonPoint<Readonly<Record<string, UnitState>>>('State of each unit'),
};

const PATH_POINTS = { path: jsonPoint<readonly string[]>('Units that carry it now') };

export type GraphPoints = ValuesOf<typeof POINTS>;
export type PathPoints = ValuesOf<typeof PATH_POINTS>;

/** Publishes the graph, the state of its units and the live paths; returns the tick for that. */
export function graphView(
  graph: SignalGraph,
  covers: Covers,
  { points, config, devices }: Context,
): () => void {
  const healthOf = (id: string): boolean | null => {
    const unit = covers.units.get(id);
    if (unit) return unit.healthy;
    // Of the rest, only a receiver can fail.
    return !devices.has(id) || devices.get(id).offlineReason === null;
  };
  const shown = points.defineAll('graph', POINTS);
  const pathOf = (prefix: string, route: Route): { point?: WritablePoint; route: Route } => ({
    point: points.defineAll(prefix, PATH_POINTS).path,
    route,
  });
  const paths = [
    ...[...graph.chains].map(([id, route]) => pathOf(`chains.${id}`, route)),
    ...[...graph.downlinks].map(([id, route]) =>
      Object.hasOwn(config.downlinks, id) ? pathOf(`downlinks.${id}`, route) : { route },
    ),
  ];
  shown.nodes.set([...graph.nodes.values()]);
  shown.edges.set(graph.edges);
  const switched = [...covers.byUnit.keys()];
  const ids = [...graph.nodes.keys()];
  let seen = '';
  let ticks = 0;
  return () => {
    if (ticks++ % TICKS_AN_UPDATE !== 0) return;
    const now = `${switched.map((id) => covers.inPlaceOf(id)).join()} ${ids.map((id) => String(healthOf(id))).join()}`;
    if (now === seen) return;
    seen = now;
    const onLine = new Set<string>();
    for (const { point, route } of paths) {
      const path = route.flat().flatMap((id) => covers.inPlaceOf(id) ?? []);
      for (const id of path) onLine.add(id);
      if (JSON.stringify(path) !== JSON.stringify(point?.value)) point?.set(path);
    }
    const stateOf = (id: string): UnitState => {
      const healthy = healthOf(id);
      if (healthy === false) return 'failed';
      if (healthy === null) return 'unknown';
      return onLine.has(id) ? 'on-line' : 'standby';
    };
    shown.units.set(Object.fromEntries(ids.map((id) => [id, stateOf(id)])));
  };
}
