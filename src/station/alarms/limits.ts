import { isDeepStrictEqual } from 'node:util';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { InputError } from '../../core/validate.js';
import type { Point } from '../points.js';
import type { Alarm, StationContext, StationPart } from '../types.js';
import type { LimitConfig } from './config.js';

interface Watch {
  readonly config: LimitConfig;
  readonly point: Point;
  readonly alarm: Alarm;
  cause: string | null;
}

function causeOf({ config, point, cause }: Watch): string | null {
  const { value, name, spec } = point;
  const { high = Infinity, low = -Infinity, equals, deadBand } = config;
  // An unknown value neither raises nor clears: the device's own alarm speaks for it.
  if (value === null) return cause;
  if (value === equals) return `${name} is ${String(equals)}`;
  if (typeof value !== 'number') return null;
  const margin = cause === null ? 0 : deadBand;
  if (value > high - margin) return `${name} is above ${high} ${spec.unit ?? ''}`.trim();
  if (value < low + margin) return `${name} is below ${low} ${spec.unit ?? ''}`.trim();
  return null;
}

/** The user's own alarm limits. Built last, so that every point exists. */
export function createLimits({ config, points, alarms }: StationContext): StationPart {
  const watches = new Map<string, Watch>();

  function pointFor(id: string, limit: LimitConfig): Point {
    const point = points.get(limit.point);
    if (point === undefined) {
      const remedy = suggest(
        limit.point,
        [...points.all()].map(({ name }) => name),
      );
      throw InputError.at(['limits', id, 'point'], `no point ${quote(limit.point)}; ${remedy}`);
    }
    const { type } = point.spec;
    if ((limit.high ?? limit.low) !== undefined && type !== 'number') {
      throw InputError.at(['limits', id], `${point.name} is not a number; use equals`);
    }
    if (limit.equals !== undefined && typeof limit.equals !== type.replace('text', 'string')) {
      throw InputError.at(['limits', id, 'equals'], `give a ${type} value, as ${point.name} has`);
    }
    return point;
  }

  function prepare(limits: Record<string, LimitConfig>): () => void {
    const wanted = Object.entries(limits).map(([id, l]) => [id, l, pointFor(id, l)] as const);
    return () => {
      for (const [id, watch] of watches) {
        if (isDeepStrictEqual(watch.config, limits[id])) continue;
        watch.alarm.remove();
        watches.delete(id);
      }
      for (const [id, limit, point] of wanted.filter(([id]) => !watches.has(id))) {
        const alarm = alarms.define({
          id: `limits.${id}`,
          severity: limit.severity,
          action: limit.action ?? `Check ${point.name}.`,
          delayMs: limit.delayS * 1000,
        });
        watches.set(id, { config: limit, point, alarm, cause: null });
      }
    };
  }

  prepare(config.limits)();
  return {
    tick() {
      if (watches.size === 0) return;
      for (const watch of watches.values()) watch.alarm.set((watch.cause = causeOf(watch)));
    },
    reconfigure: (next) => prepare(next.limits),
  };
}
