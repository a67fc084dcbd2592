import { underKey } from '../../../src/core/validate.js';
import type { PointSpec, Value } from '../../../src/core/values.js';
import { AMPLIFIER_POINTS } from '../../rf/common.js';
import { type Condition, conditionOf, type Faults, faultsOf } from './conditions.js';
import { refuse, type RolePoints } from './role-points.js';
import type { ConditionKeys, FaultKeys } from './schema.js';

/** Units that no role would take for a harmless other spelling of its own. */
const DISTINCT_UNITS = ['V', 'mV', 'W', 'kW', 'dBW', 'dBm', 'Hz', 'kHz', 'MHz', 'GHz', '°F'];

/** The profile's description of a number, completed from the role's. */
export function numberSpec(points: RolePoints, point: string, usual: PointSpec): PointSpec {
  const spec = points.driver.points[point] as PointSpec;
  const { unit = usual.unit } = spec;
  if (usual.unit && unit !== usual.unit && DISTINCT_UNITS.includes(unit ?? '')) {
    refuse(`${point} is in ${unit}, but ${usual.unit} is needed; change its scale and unit`);
  }
  return { ...spec, label: spec.label === point ? usual.label : spec.label, unit };
}

/** Shows the number that a key names under the key's own name. It can be set if its point can. */
export function showNumber<Key extends string>(
  points: RolePoints,
  keys: { [K in Key]?: string },
  key: Key,
  usual: PointSpec,
): string | undefined {
  const point = points.named(keys, key);
  if (point === undefined) return undefined;
  underKey([key], () => {
    const { unit, settable } = points.need(point, 'read', 'number');
    if (unit === undefined && key.endsWith('PowerDbm') && !/dbm$/i.test(point)) {
      refuse(`${point} has no unit; give it "unit: dBm" or "unit: W"`);
    }
    if (unit === 'W' && usual.unit === 'dBm') {
      return points.derive(key, usual, [point], () => dbmOf(points.value(point)));
    }
    const spec = numberSpec(points, point, usual);
    points.hide(point);
    points.derive(key, spec, [point], () => points.value(point));
    if (settable) points.setters.set(key, { point, set: points.setterOf(point, spec) });
  });
  return point;
}

const dbmOf = (watts: Value): number | null =>
  typeof watts === 'number' && watts > 0 ? Math.round(1000 * Math.log10(watts) + 3000) / 100 : null;

/** Shows a condition as a point. With `settable`, it can be set if it is a point that can. */
export function showCondition<Key extends string>(
  points: RolePoints,
  keys: { [K in Key]?: ConditionKeys },
  key: Key,
  usual: PointSpec,
): Condition | undefined {
  const given = points.named(keys, key);
  if (given === undefined) return undefined;
  return underKey([key], () => {
    const condition = conditionOf(points, given);
    const { point, holdsAt } = condition;
    const settable =
      usual.settable === true && holdsAt !== undefined && points.need(point, 'read').settable;
    if (settable) points.hide(point);
    points.derive(key, { ...usual, settable }, [point], () => condition.holds());
    if (settable) {
      const set = points.setterOf(point);
      points.setters.set(key, { point, set: (value, options) => set(value === holdsAt, options) });
    }
    return condition;
  });
}

/** Shows `fault`. A unit that reports none is healthy whenever `alive` is heard. */
export function showFault(points: RolePoints, keys: { fault?: FaultKeys }, alive: string): Faults {
  return underKey(['fault'], () => {
    const faults = faultsOf(points, points.named(keys, 'fault') ?? []);
    const { sources } = faults;
    points.show('fault', AMPLIFIER_POINTS.fault, sources);
    const signs = sources.length > 0 ? sources : [alive];
    points.onHeard((heard, { readings }) => {
      if (signs.some((point) => point in heard)) readings.fault = faults.words();
    });
    return faults;
  });
}
