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
    this.changed.emit(this);
  }
}

/** Every reading of the station. Each output is a view of this table. */
export class PointTable {
  private readonly points = new Map<string, WritablePoint>();
  private readonly changed = new Listeners<Point>();

  constructor(private readonly clock: Clock) {}

  define(name: string, spec: PointSpec): WritablePoint {
    if (this.points.has(name)) throw new Error(`the point ${name} is defined twice`);
    const point = new TablePoint(name, spec, this.clock, this.changed);
    this.points.set(name, point);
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
    for (const [name, point] of this.points) {
      if (!name.startsWith(`${prefix}.`)) continue;
      point.set(null, 'offline');
      this.points.delete(name);
    }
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

  tree(): PointTree {
    const root: PointTree = {};
    for (const { name, value } of this.points.values()) {
      const keys = name.split('.');
      const last = keys.pop() as string;
      keys.reduce((branch, key) => (branch[key] ??= {}) as PointTree, root)[last] = value;
    }
    return root;
  }
}
