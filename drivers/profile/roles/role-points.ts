import { BoresightError } from '../../../src/core/errors.js';
import { suggest } from '../../../src/core/suggest.js';
import { quote } from '../../../src/core/text.js';
import type { PointSpec, Value } from '../../../src/core/values.js';
import type { Readings, SetOptions } from '../../../src/equipment/device.js';
import type { DriverContext } from '../../driver.js';
import type { PointDriver } from '../point-driver.js';
import { confirmedSetter } from './confirmed-setter.js';

export type RoleContext = Omit<DriverContext<unknown>, 'options' | 'baseDir' | 'bus'>;
export type Setter = (value: Value, options: SetOptions) => Promise<void>;

/** What the device is about to report, while the roles add to it. */
export interface Report {
  readonly readings: Readings;
  atMs: number;
}

type Translator = (heard: Readings, report: Report) => void;

/** The latest of one of the profile's points. */
interface Latest {
  value: Value;
  heardAtMs: number;
  /** The count of the hearing that brought it. */
  hearing: number;
  hidden: boolean;
}

const DEFAULT_STALE_MS = 10_000;
const TYPE_WORDS = { number: 'a number', boolean: 'true or false', text: 'text', json: 'text' };

export function refuse(message: string): never {
  throw new BoresightError('invalid', message);
}

/** The points of a profile as its roles show them: renamed, worked out from others, or hidden. */
export class RolePoints {
  readonly specs: Record<string, PointSpec>;
  /** By shown name: the profile's point that a `set` writes, and how. */
  readonly setters = new Map<string, { point: string; set: Setter }>();
  /** The profile's points that key or move something. No `set` may reach them. */
  readonly commands = new Set<string>();
  private readonly sourcesOf = new Map<string, string>();
  private readonly translators: Translator[] = [];
  private readonly latest = new Map<string, Latest>();
  private hearings = 0;

  constructor(
    readonly context: RoleContext,
    readonly driver: PointDriver,
  ) {
    this.specs = { ...driver.points };
    for (const [point, { settable }] of Object.entries(driver.points)) {
      this.latest.set(point, { value: null, heardAtMs: -Infinity, hearing: 0, hidden: false });
      const set: Setter = async (value, options) => driver.set?.(point, value, options);
      if (settable) this.setters.set(point, { point, set });
    }
    context.onConnect(() => {
      for (const entry of this.latest.values()) entry.heardAtMs = -Infinity;
      return Promise.resolve();
    });
  }

  /** What a role's key names. Left out, it is the point of the same name, if there is one. */
  named<Keys, Key extends keyof Keys & string>(
    keys: Keys,
    key: Key,
  ): NonNullable<Keys[Key]> | Key | undefined {
    return keys[key] ?? (Object.hasOwn(this.driver.points, key) ? key : undefined);
  }

  /** Throws unless the profile has this point, with this access and type. */
  need(point: string, access: 'read' | 'write', type?: PointSpec['type']): PointSpec {
    const { points } = this.driver;
    const spec = Object.hasOwn(points, point) ? points[point] : undefined;
    if (!spec) refuse(`${quote(point)} is not a point; ${suggest(point, Object.keys(points))}`);
    if (type && spec.type !== type) {
      refuse(`${point} is ${TYPE_WORDS[spec.type]}; name a point that is ${TYPE_WORDS[type]}`);
    }
    if (access === 'read' && this.driver.source(point) === 'none') {
      refuse(`${point} is never read; name a point that is`);
    }
    if (access === 'write' && !spec.settable) refuse(`${point} cannot be set; name one that can`);
    return spec;
  }

  /** The latest of one of the profile's points; `null` once that is too old to believe. */
  value(point: string): Value {
    const entry = this.latest.get(point);
    const oldestMs =
      this.context.clock.monotonicMs() - (this.driver.staleAfterMs ?? DEFAULT_STALE_MS);
    return entry && entry.heardAtMs >= oldestMs ? entry.value : null;
  }

  isOfRole(name: string): boolean {
    return this.sourcesOf.has(name);
  }

  /** For a role's setting, which counts only once the unit reads it back. */
  setterOf(point: string, spec = this.driver.points[point] as PointSpec): Setter {
    return confirmedSetter(this.context, this.driver, point, spec, () => this.value(point));
  }

  hide(point: string): void {
    const entry = this.latest.get(point);
    if (!entry || entry.hidden) return;
    entry.hidden = true;
    this.setters.delete(point);
    delete this.specs[point];
  }

  /** Keeps a point for a role alone. It stays in view if it can be read. */
  reserve(point: string): void {
    this.commands.add(point);
    if (this.latest.get(point)?.hidden) return;
    if (this.driver.source(point) === 'none') return this.hide(point);
    this.setters.delete(point);
    this.specs[point] = { ...(this.specs[point] as PointSpec), settable: false };
  }

  /** Shows a role's point, made from `sources`. Two roles may share one that they agree on. */
  show(name: string, spec: PointSpec, sources: readonly string[]): void {
    const earlier = this.sourcesOf.get(name);
    if (earlier !== undefined && earlier !== sources.join()) {
      refuse(`another role gives ${name} a different meaning; name the same points in both`);
    }
    if (sources.includes(name)) this.hide(name);
    else if (earlier === undefined && Object.hasOwn(this.specs, name)) {
      refuse(`the profile has another point called ${name}; rename that one`);
    }
    this.sourcesOf.set(name, sources.join());
    this.specs[name] = spec;
  }

  /** Shows a point that is worked out whenever one of its sources is heard. */
  derive(name: string, spec: PointSpec, sources: readonly string[], work: () => Value): void {
    this.show(name, spec, sources);
    const entries = sources.map((point) => this.latest.get(point));
    this.onHeard((_, { readings }) => {
      if (entries.some(this.isJustHeard)) readings[name] = work();
    });
  }

  onHeard(translator: Translator): void {
    this.translators.push(translator);
  }

  /** Calls `use` each time that all of `sources` have been heard anew, with their mean time. */
  onAllHeard(sources: readonly string[], use: (atMs: number, report: Report) => void): void {
    const timesMs = sources.map(() => NaN);
    const entries = sources.map((point) => this.latest.get(point));
    this.onHeard((_, report) => {
      let earlierMs = 0;
      for (let index = 0; index < sources.length; index++) {
        if (this.isJustHeard(entries[index])) timesMs[index] = report.atMs;
        earlierMs += report.atMs - (timesMs[index] as number);
      }
      if (Number.isNaN(earlierMs)) return;
      for (let index = 0; index < timesMs.length; index++) timesMs[index] = NaN;
      use(report.atMs - earlierMs / sources.length, report);
    });
  }

  /** Takes what the protocol has read, and reports what the roles make of it. */
  hear(heard: Readings, atMs?: number): void {
    const nowMs = this.context.clock.monotonicMs();
    const report: Report = { readings: {}, atMs: atMs ?? nowMs };
    this.hearings++;
    for (const point in heard) {
      const entry = this.latest.get(point);
      if (!entry) continue;
      entry.value = heard[point] ?? null;
      entry.heardAtMs = nowMs;
      entry.hearing = this.hearings;
      if (!entry.hidden) report.readings[point] = entry.value;
    }
    for (const translate of this.translators) translate(heard, report);
    if (Object.keys(report.readings).length > 0) this.context.report(report.readings, report.atMs);
  }

  private readonly isJustHeard = (entry: Latest | undefined): boolean =>
    entry?.hearing === this.hearings;
}
