import type { Value } from '../../../src/core/values.js';
import type { Signals } from '../../plant/signals.js';

export interface PointFacts {
  readonly type?: string;
  readonly unit?: string;
  readonly min?: number;
  readonly names?: Readonly<Record<string, string>>;
  readonly flags?: unknown;
}

/** A role's keys, as the profile has them. */
export type RoleData = Readonly<Record<string, unknown>>;
export type Writes = Readonly<Record<string, Value>>;

interface Test {
  readonly point: string;
  readonly is?: Value | Value[];
  readonly isNot?: Value | Value[];
  readonly bit?: number;
  readonly invert?: boolean;
}

interface Truth {
  readonly test: Test;
  readonly holds: () => boolean;
}

function testOf(given: unknown): Test {
  if (typeof given !== 'string') return given as Test;
  const words = given.split(/ +/);
  return { point: words.at(-1) ?? '', is: words.length === 1 };
}

const listOf = ({ is, isNot }: Test): Value[] => [is ?? isNot ?? null].flat();
const passes = (test: Test, value: Value): boolean =>
  listOf(test).includes(value) === (test.is !== undefined);

/** Runs a role's keys backwards: from what is true of the plant to what each point then shows. */
export class RoleWiring {
  /** The last value written to each point. */
  readonly written = new Map<string, Value>();
  /** Each may give `false` to refuse the write. */
  readonly onWrite: ((values: Writes) => boolean | void)[] = [];
  private readonly readers = new Map<string, () => Value>();
  private readonly truths = new Map<string, Truth[]>();

  constructor(
    readonly points: Readonly<Record<string, PointFacts>>,
    private readonly signals: Signals,
  ) {}

  /** What a key names, or else the point of its own name. */
  named(keys: RoleData, key: string): unknown {
    return keys[key] ?? (key in this.points ? key : undefined);
  }

  pointOf(keys: RoleData, key: string): string | undefined {
    const given = this.named(keys, key);
    return given === undefined ? undefined : testOf(given).point;
  }

  isWired(point: string): boolean {
    return this.readers.has(point);
  }

  read(point: string): Value {
    const reader = this.readers.get(point);
    return reader ? reader() : this.signals.get(point);
  }

  show(point: string | undefined, read: () => Value): void {
    if (point !== undefined) this.readers.set(point, read);
  }

  showTruth(given: unknown, holds: () => boolean): void {
    if (given === undefined) return;
    const test = testOf(given);
    const truths = [...(this.truths.get(test.point) ?? []), { test, holds }];
    this.truths.set(test.point, truths);
    this.show(test.point, () => this.valueThatFits(test.point, truths));
  }

  /** Joins a number or a condition to the signal that has the key's name, both ways. */
  tie(keys: RoleData, key: string): void {
    const given = this.named(keys, key);
    if (given === undefined) return;
    const test = testOf(given);
    const isCondition = typeof this.signals.get(key) === 'boolean';
    if (isCondition) this.showTruth(test, () => this.signals.get(key) === true);
    else this.show(test.point, () => this.signals.get(key));
    this.onWrite.push(({ [test.point]: value }) => {
      if (value !== undefined) this.signals.set(key, isCondition ? passes(test, value) : value);
    });
  }

  /** A fault shows in the point that its words name, or else in the first. */
  showFault(given: unknown, words: () => string): void {
    const all: unknown[] = [given ?? []].flat();
    const isNamed = (one: unknown): boolean =>
      words().toLowerCase().includes(testOf(one).point.toLowerCase());
    for (const one of all) {
      const shows = (): boolean => words() !== '' && (all.find(isNamed) ?? all[0]) === one;
      const { point, is } = testOf(one);
      if (typeof one !== 'string' || !is) this.showTruth(one, shows);
      else this.show(point, () => this.faultValue(point, shows() ? words() : ''));
    }
  }

  /** Calls `act` when a write completes an action. */
  onAction(given: unknown, act: () => boolean | void): void {
    if (given === undefined) return;
    const { point, is } = testOf(given);
    const writes = Object.entries(typeof given === 'string' ? { [point]: is } : (given as Writes));
    this.onWrite.push((values) => {
      const isTouched = writes.some(([name]) => name in values);
      if (isTouched && writes.every(([name, value]) => this.written.get(name) === value))
        return act();
    });
  }

  private faultValue(point: string, words: string): Value {
    const { type, names, flags, ...rest } = this.points[point] ?? {};
    if (names)
      return Object.values(names).find((name) => (name === '') === (words === '')) ?? words;
    if (flags || type === 'text' || type === 'string') return words;
    const isBit =
      type === 'boolean' || 'bit' in rest || typeof this.signals.get(point) === 'boolean';
    return isBit ? words !== '' : Number(words !== '');
  }

  private valueThatFits(point: string, truths: readonly Truth[]): Value {
    if (truths.every(({ test }) => test.bit !== undefined)) {
      const set = truths.filter(({ test, holds }) => holds() !== (test.invert === true));
      return [...new Set(set.map(({ test }) => 2 ** (test.bit ?? 0)))].reduce((a, b) => a + b, 0);
    }
    const listed = truths.flatMap(({ test }) => listOf(test));
    const [sample] = listed;
    const others =
      typeof sample === 'boolean'
        ? [true, false]
        : typeof sample === 'number'
          ? [0, 1, Math.max(...(listed as number[])) + 1]
          : Object.values(this.points[point]?.names ?? { other: 'OTHER' });
    const score = (value: Value): number =>
      truths.filter(({ test, holds }) => passes(test, value) === holds()).length;
    return [...listed, ...others].reduce((best, value) =>
      score(value) > score(best) ? value : best,
    );
  }
}
