import { BoresightError } from '../../../src/core/errors.js';
import { InputError, underKey } from '../../../src/core/validate.js';
import type { Value } from '../../../src/core/values.js';
import type { SetPoint } from '../../../src/equipment/rotator.js';
import { MOTION } from '../../rotator/common.js';
import type { PointDriver, Writing } from '../point-driver.js';
import { type Action, writesOf } from './conditions.js';
import type { RolePoints } from './role-points.js';
import type { RoleKeys } from './schema.js';

type Write = ReturnType<PointDriver['writer']>;
type Key = 'azSetDeg' | 'elSetDeg' | 'polSetDeg' | 'azRateDegS' | 'elRateDegS';

interface Target {
  readonly point: string;
  readonly range: readonly [number, number];
}

function checkRange(target: Target | undefined, value: number): void {
  if (!target || (value >= target.range[0] && value <= target.range[1])) return;
  const range = target.range.join(' to ');
  throw new BoresightError('out-of-range', `${target.point} takes ${range}, not ${value}`);
}

/** Puts a rotator's set-points into the points that its profile names for them. */
export class SetPointWriter {
  /** What is written after each set-point to make it take effect. */
  readonly go: Action['writes'];
  private readonly az: Target;
  private readonly el: Target | undefined;
  private readonly pol: Target | undefined;
  private readonly azRate: Target | undefined;
  private readonly elRate: Target | undefined;
  private readonly writeMove: Write;
  /** Left out where the polarisation is part of the move's own command. */
  private readonly writePol: Write | undefined;
  private sentPolDeg: number | undefined;
  private orders = 0;

  constructor(
    private readonly points: RolePoints,
    keys: RoleKeys<'rotator'>,
    private readonly axes: ReadonlyMap<string, string>,
  ) {
    const { driver } = points;
    const target = (key: Key, need: 'needed' | 'optional' | 'useless'): Target | undefined => {
      const point = points.named(keys, key);
      if (point === undefined) {
        if (need === 'needed') throw InputError.at([key], 'missing; name the point that takes it');
        return undefined;
      }
      if (need === 'useless') throw InputError.at([key], 'its axis has no position; name that too');
      const { min = 0, max = 0 } = underKey([key], () => points.need(point, 'write', 'number'));
      points.reserve(point);
      return { point, range: [min, max] };
    };
    this.az = target('azSetDeg', 'needed') as Target;
    this.el = target('elSetDeg', axes.has('elDeg') ? 'needed' : 'useless');
    this.pol = target('polSetDeg', axes.has('polDeg') ? 'optional' : 'useless');
    this.azRate = target('azRateDegS', points.named(keys, 'elRateDegS') ? 'needed' : 'optional');
    this.elRate = target('elRateDegS', this.azRate && this.el ? 'needed' : 'useless');
    const go = points.named(keys, 'go');
    this.go = go === undefined ? [] : underKey(['go'], () => writesOf(points, go));

    const { az, el, pol, azRate, elRate } = this;
    if (pol && !driver.overlaps(pol.point, az.point)) {
      this.writePol = underKey(['polSetDeg'], () => driver.writer([pol.point]));
    }
    const moved = [az, el, azRate, elRate, this.writePol ? undefined : pol];
    const names = [...moved.flatMap((one) => one?.point ?? []), ...this.go.map(([name]) => name)];
    if (new Set(names).size < names.length) {
      throw InputError.at([], 'a move would write one point twice; give each key its own');
    }
    this.writeMove = underKey(['azSetDeg'], () => driver.writer(names));
  }

  get azRangeDeg(): Target['range'] {
    return this.az.range;
  }

  get elRangeDeg(): Target['range'] | undefined {
    return this.el?.range;
  }

  get takesRate(): boolean {
    return this.azRate !== undefined;
  }

  get hasPolarisation(): boolean {
    return this.pol !== undefined;
  }

  /** No set-point that was given before this will leave. */
  cancel(): void {
    this.orders++;
    this.sentPolDeg = undefined;
  }

  async send({ azDeg, elDeg, azRateDegS = 0, elRateDegS = 0, polDeg }: SetPoint): Promise<void> {
    const { clock } = this.points.context;
    checkRange(this.az, azDeg);
    checkRange(this.el, elDeg);
    checkRange(this.azRate, azRateDegS);
    checkRange(this.elRate, elRateDegS);
    if (polDeg !== undefined) checkRange(this.pol, polDeg);
    const order = ++this.orders;
    const givenAtMs = clock.monotonicMs();
    const guard = (): void => {
      if (order === this.orders) return;
      throw new BoresightError('superseded', 'a newer request took its place');
    };
    const sending: Writing = { priority: 'command', guard, replaces: MOTION };
    if (this.writePol && polDeg !== undefined && polDeg !== this.sentPolDeg) {
      this.sentPolDeg = undefined;
      await this.writePol(() => [polDeg], sending);
      guard();
      this.sentPolDeg = polDeg;
    }
    await this.writeMove((transitMs) => {
      const lateS = this.takesRate ? (clock.monotonicMs() + transitMs - givenAtMs) / 1000 : 0;
      const values: Value[] = [azDeg + azRateDegS * lateS];
      if (this.el) values.push(elDeg + elRateDegS * lateS);
      if (this.azRate) values.push(azRateDegS);
      if (this.elRate) values.push(elRateDegS);
      if (this.pol && !this.writePol) values.push(polDeg ?? this.presentPolDeg());
      for (const [, value] of this.go) values.push(value);
      return values;
    }, sending);
  }

  private presentPolDeg(): Value {
    const deg = this.points.value(this.axes.get('polDeg') ?? '');
    if (deg !== null) return deg;
    throw new BoresightError('offline', 'its polarisation is not known, and a move must give one');
  }
}
