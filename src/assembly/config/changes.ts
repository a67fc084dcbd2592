import { isDeepStrictEqual } from 'node:util';
import { InputError, type KeyPath } from '../../core/validate.js';
import { isBranch } from '../../core/values.js';
import { alarmsStationShape } from '../../station/alarms/config.js';
import { scheduleStationShape } from '../../schedule/config.js';
import type { StationConfig } from './schema.js';

const LIVE_KEYS = [
  'devices',
  'targets',
  'services',
  'rules',
  ...Object.keys({ ...scheduleStationShape, ...alarmsStationShape }),
];

function firstDifference(a: unknown, b: unknown, path: KeyPath): KeyPath | undefined {
  if (!isBranch(a) || !isBranch(b)) return isDeepStrictEqual(a, b) ? undefined : path;
  if (path.join('.') === 'platform.parked') return undefined;
  return Object.keys({ ...a, ...b })
    .filter((key) => path.length > 0 || !LIVE_KEYS.includes(key))
    .map((key) => firstDifference(a[key], b[key], [...path, key]))
    .find((found) => found !== undefined);
}

export function refuseChangesThatNeedRestart(now: StationConfig, next: StationConfig): void {
  const path = firstDifference(now, next, []);
  if (path === undefined) return;
  const live = LIVE_KEYS.join(', ');
  throw InputError.at(path, `changing this needs a restart; only ${live} change while running`);
}
