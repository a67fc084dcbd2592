import { isDeepStrictEqual } from 'node:util';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { InputError } from '../../core/validate.js';
import type { PointSpec } from '../../core/values.js';
import type { Point, PointTable } from '../points.js';
import type { Alarm, StationContext, StationPart } from '../types.js';
import type { LimitConfig } from './config.js';

interface Watch {
  readonly config: LimitConfig;
  readonly alarm: Alarm;
  cause: string | null;
}

function causeOf({ config, cause }: Watch, point: Point | undefined): string | null {
  const { high = Infinity, low = -Infinity, equals, deadBand } = config;
  // An unknown value neither raises nor clears: the device's own alarm speaks for it.
  if (point === undefined || point.value === null) return cause;
  const { value, name, spec } = point;
  if (value === equals) return `${name} is ${String(equals)}`;
  if (typeof value !== 'number') return null;
  const margin = cause === null ? 0 : deadBand;
  if (value > high - margin) return `${name} is above ${high} ${spec.unit ?? ''}`.trim();
  if (value < low + margin) return `${name} is below ${low} ${spec.unit ?? ''}`.trim();
  return null;
}

/** Throws unless each limit fits its point. `specOf` may answer for a config that is not yet in force. */
export function checkLimits(
  limits: Record<string, LimitConfig>,
  points: PointTable,
  specOf = (name: string): PointSpec | undefined => points.get(name)?.spec,
): void {
  for (const [id, { point, high, low, equals }] of Object.entries(limits)) {
    const type = specOf(point)?.type;
    if (type === undefined) {
      const others = [...points.all()].map(({ name }) => name);
      const remedy = points.get(point)
        ? 'its device is to lose it, so remove this limit too'
        : suggest(point, others);
      throw InputError.at(['limits', id, 'point'], `no point ${quote(point)}; ${remedy}`);
    }
    if ((high ?? low) !== undefined && type !== 'number') {
      throw InputError.at(['limits', id], `${point} is not a number; use equals`);
    }
    if (equals !== undefined && typeof equals !== type.replace('text', 'string')) {
      throw InputError.at(['limits', id, 'equals'], `give a ${type} value, as ${point} has`);
    }
  }
}

/** The user's own alarm limits. Built last, so that every point exists. */
export function createLimits({ config, points, alarms }: StationContext): StationPart {
  const watches = new Map<string, Watch>();

  function use(limits: Record<string, LimitConfig>): void {
    for (const [id, watch] of watches) {
      if (isDeepStrictEqual(watch.config, limits[id])) continue;
      watch.alarm.remove();
      watches.delete(id);
    }
    for (const [id, limit] of Object.entries(limits).filter(([id]) => !watches.has(id))) {
      const alarm = alarms.define({
        id: `limits.${id}`,
        severity: limit.severity,
        action: limit.action ?? `Check ${limit.point}.`,
        delayMs: limit.delayS * 1000,
      });
      watches.set(id, { config: limit, alarm, cause: null });
    }
  }

  checkLimits(config.limits, points);
  use(config.limits);
  return {
    tick() {
      if (watches.size === 0) return;
      for (const watch of watches.values()) {
        // By name each time, since an edited device has new points.
        watch.cause = causeOf(watch, points.get(watch.config.point));
        watch.alarm.set(watch.cause);
      }
    },
    // The station has checked them, since it knows which points there will be.
    reconfigure: (next) => () => use(next.limits),
  };
}
