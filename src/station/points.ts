import type { Cancel, Clock } from '../core/clock.js';
import { Listeners } from '../core/listeners.js';
import type { Json, PointSpec } from '../core/values.js';

/** `stale`: its source is there but gives no value. Only a `good` point has one. */
export type Quality = 'good' | 'stale' | 'offline';

export interface Point {
  /** Its path in the snapshot, such as `antennas.dish.levelDbm`. */
  readonly name: string;
  readonly spec: PointSpec;
  readonly value: Json;
  readonly quality: Quality;
  /** When it was last written. */
  readonly utcMs: number;
}

export interface WritablePoint extends Point {
  /** Lists and objects are compared by identity, so pass a new one only when it has changed. */
  set(value: Json | undefined, whenNull?: Quality): void;
}

export interface PointTree {
  [key: string]: Json | PointTree;
}

class TablePoint implements WritablePoint {
  value: Json = null;
  quality: Quality = 'stale';
  utcMs: number;

  constructor(
    readonly name: string,
    readonly spec: PointSpec,
    private readonly clock: Clock,
    private readonly changed: Listeners<Point>,
    private readonly holding: Holding,
  ) {
    this.utcMs = clock.utcMs();
  }

  set(given: Json | undefined, whenNull: Quality = 'stale'): void {
    const unknown = given === undefined || (typeof given === 'number' && !Number.isFinite(given));
    const value = unknown ? null : given;
    const quality = value === null ? whenNull : 'good';
    this.utcMs = this.clock.utcMs();
    if (value === this.value && quality === this.quality) return;
    this.value = value;
    this.quality = quality;
    this.holding.flat = undefined;
    this.changed.emit(this);
  }
}

/** The first two parts of a name, such as `devices.ups`. */
export const ownerOf = (name: string): string => name.split('.', 2).join('.');

/** The points of one owner, each with the keys that lead to it from there. */
interface Holding {
  readonly keys: readonly string[];
  readonly points: Map<WritablePoint, readonly string[]>;
  /** Its values, until one changes. Copying them is far quicker than gathering them again. */
  flat: PointTree | undefined;
}

function place(root: PointTree, keys: readonly string[], value: Json | PointTree): void {
  let branch = root;
  for (let at = 0; at < keys.length - 1; at++) {
    const key = keys[at] as string;
    branch[key] ??= {};
    branch = branch[key] as PointTree;
  }
  branch[keys[keys.length - 1] as string] = value;
}

/** An owner with a name of two parts is a point itself. */
function contentsOf(holding: Holding): Json | PointTree {
  if (holding.flat) return { ...holding.flat };
  const branch: PointTree = {};
  let isFlat = true;
  for (const [{ value }, keys] of holding.points) {
    if (keys.length === 0) return value;
    isFlat &&= keys.length === 1;
    place(branch, keys, value);
  }
  if (isFlat) holding.flat = { ...branch };
  return branch;
}

/** Every reading of the station. Each output is a view of this table. */
export class PointTable {
  private readonly points = new Map<string, WritablePoint>();
  private readonly holdings = new Map<string, Holding>();
  private readonly changed = new Listeners<Point>();
  private readonly layouts = new Listeners();

  constructor(private readonly clock: Clock) {}

  define(name: string, spec: PointSpec): WritablePoint {
    if (this.points.has(name)) throw new Error(`the point ${name} is defined twice`);
    const keys = name.split('.');
    const owner = ownerOf(name);
    const holding: Holding = this.holdings.get(owner) ?? {
      keys: keys.slice(0, 2),
      points: new Map(),
      flat: undefined,
    };
    const point = new TablePoint(name, spec, this.clock, this.changed, holding);
    this.points.set(name, point);
    holding.flat = undefined;
    holding.points.set(point, keys.slice(2));
    this.holdings.set(owner, holding);
    return point;
  }

  defineAll<Key extends string>(
    prefix: string,
    specs: Readonly<Record<Key, PointSpec>>,
  ): Record<Key, WritablePoint> {
    const entries = Object.entries<PointSpec>(specs).map(([key, spec]) => [
      key,
      this.define(`${prefix}.${key}`, spec),
    ]);
    return Object.fromEntries(entries) as Record<Key, WritablePoint>;
  }

  /** Listeners see each point under `prefix` go offline, and no more of it. */
  remove(prefix: string): void {
    const owners = prefix.includes('.') ? [ownerOf(prefix)] : [...this.holdings.keys()];
    for (const owner of owners) {
      const holding = this.holdings.get(owner);
      if (!holding) continue;
      for (const point of holding.points.keys()) {
        if (!point.name.startsWith(`${prefix}.`)) continue;
        point.set(null, 'offline');
        this.points.delete(point.name);
        holding.points.delete(point);
        holding.flat = undefined;
      }
      if (holding.points.size === 0) this.holdings.delete(owner);
    }
  }

  /** Says that equipment has come or gone, so that a view which follows changes starts afresh. */
  announceLayout(): void {
    this.layouts.emit();
  }

  onLayout(listener: () => void): Cancel {
    return this.layouts.add(listener);
  }

  get(name: string): Point | undefined {
    return this.points.get(name);
  }

  all(): Iterable<Point> {
    return this.points.values();
  }

  /** Called inside the control loop on each change of value or quality: note it and return. */
  onChange(listener: (point: Point) => void): Cancel {
    return this.changed.add(listener);
  }

  /** The whole table, or only the named groups of it, such as `devices`. */
  tree(groups?: readonly string[]): PointTree {
    const root: PointTree = {};
    for (const holding of this.holdings.values()) {
      if (groups && !groups.includes(holding.keys[0] as string)) continue;
      place(root, holding.keys, contentsOf(holding));
    }
    return root;
  }
}
