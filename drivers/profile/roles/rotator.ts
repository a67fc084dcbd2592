import { BoresightError } from '../../../src/core/errors.js';
import { InputError, underKey } from '../../../src/core/validate.js';
import type { Rotator } from '../../../src/equipment/rotator.js';
import { COMMAND, URGENT } from '../../rf/rf-switch.js';
import { DRIVE_FAULT_POINT, MOTION } from '../../rotator/common.js';
import { actionOf, faultsOf, includes } from './conditions.js';
import { numberSpec } from './readings.js';
import type { RolePoints } from './role-points.js';
import type { RoleKeys } from './schema.js';
import { SetPointWriter } from './set-point-writer.js';

type Keys = RoleKeys<'rotator'>;
type Range = readonly [number, number];

const AXES = { azDeg: 'Azimuth axis', elDeg: 'Elevation axis', polDeg: 'Polarisation axis' };
const WIDEST_DEG: Range = [-720, 720];
/** A sensor may read a little past the travel that can be commanded. */
const OVERTRAVEL_DEG = 20;
/** One impossible position is noise on the line; this many in a row mean that it is not known. */
const IMPOSSIBLE_IN_A_ROW = 3;
const DEFAULT_RESOLUTION_DEG = 0.1;

/** Shows each axis that the profile has, and gives its point. */
function showAxes(points: RolePoints, keys: Keys): Map<keyof typeof AXES, string> {
  const axes = new Map<keyof typeof AXES, string>();
  for (const key of Object.keys(AXES) as (keyof typeof AXES)[]) {
    const point = points.named(keys, key);
    if (point === undefined) continue;
    underKey([key], () => {
      // Some controllers take the set-point where they give the position.
      if (points.need(point, 'read', 'number').settable) points.reserve(point);
      const spec = numberSpec(points, point, { label: AXES[key], type: 'number', unit: '°' });
      points.hide(point);
      points.show(key, { ...spec, settable: false }, [point]);
    });
    axes.set(key, point);
  }
  return axes;
}

/** All axes go out in one reading, even where the controller gives them one by one. */
function reportPositions(
  points: RolePoints,
  axes: ReadonlyMap<string, string>,
  ranges: Readonly<Record<string, Range>>,
): void {
  const { id, log } = points.context;
  const all = [...axes].map(([name, point]) => {
    const [minDeg, maxDeg] = ranges[name] ?? WIDEST_DEG;
    return { name, point, minDeg: minDeg - OVERTRAVEL_DEG, maxDeg: maxDeg + OVERTRAVEL_DEG };
  });
  const isImpossible = ({ point, minDeg, maxDeg }: (typeof all)[number]): boolean => {
    const deg = points.value(point) as number | null;
    return deg !== null && (deg < minDeg || deg > maxDeg);
  };
  let impossibles = 0;
  points.onAllHeard([...axes.values()], (atMs, report) => {
    const wrong = all.find(isImpossible);
    impossibles = wrong ? impossibles + 1 : 0;
    if (wrong && impossibles < IMPOSSIBLE_IN_A_ROW) return;
    if (wrong && impossibles === IMPOSSIBLE_IN_A_ROW) {
      const reading = `${wrong.name} reads ${points.value(wrong.point)}°`;
      log.warn({ device: id }, `${reading}, far outside its range; check the scale in its profile`);
    }
    for (const { name, point } of all) report.readings[name] = wrong ? null : points.value(point);
    report.atMs = atMs;
  });
}

export function profileRotator(points: RolePoints, keys: Keys): Rotator {
  const { context, driver } = points;
  const axes = showAxes(points, keys);
  const az = axes.get('azDeg');
  if (az === undefined) throw InputError.at(['azDeg'], 'missing; name the point that reads it');
  const faultKeys = points.named(keys, 'driveFault');
  if (faultKeys !== undefined) {
    underKey(['driveFault'], () => {
      const faults = faultsOf(points, faultKeys);
      points.derive('driveFault', DRIVE_FAULT_POINT, faults.sources, () => faults.words());
    });
  }
  const mover =
    points.named(keys, 'azSetDeg') === undefined
      ? undefined
      : new SetPointWriter(points, keys, axes);
  const [stop, reset] = (['stop', 'reset'] as const).map((key) => {
    const given = points.named(keys, key);
    const action = given === undefined ? undefined : underKey([key], () => actionOf(points, given));
    if (action && mover?.go.length && includes(action.writes, mover.go)) {
      throw InputError.at([key], 'this writes what go writes, so it would start a move');
    }
    return action;
  });
  if (mover && !stop) throw InputError.at(['stop'], 'missing; what can be moved must have a stop');

  const azRangeDeg = mover?.azRangeDeg ?? WIDEST_DEG;
  const elRangeDeg = mover?.elRangeDeg ?? WIDEST_DEG;
  reportPositions(points, axes, {
    azDeg: keys.reportsBearing ? [0, 360] : azRangeDeg,
    elDeg: elRangeDeg,
  });
  const cannot = (what: string): Promise<never> =>
    Promise.reject(
      new BoresightError('unsupported', `the profile of ${context.id} has no ${what}`),
    );
  const halt = (): Promise<void> => {
    mover?.cancel();
    return stop ? stop.send({ ...URGENT, replaces: MOTION }) : cannot('stop');
  };
  // Our polls would otherwise keep alive a moving set-point that an earlier run left behind.
  if (mover?.takesRate) context.onConnect(halt);

  return {
    capabilities: {
      resolutionDeg: keys.resolutionDeg ?? driver.points[az]?.step ?? DEFAULT_RESOLUTION_DEG,
      hasElevation: axes.has('elDeg'),
      hasPolarisation: mover?.hasPolarisation ?? false,
      hasFeedback: true,
      takesRate: mover?.takesRate ?? false,
      pollMs: driver.pollMs,
      commandMs: keys.commandMs ?? driver.pollMs,
      azRangeDeg,
      elRangeDeg,
      ...(keys.reportsBearing && { reportsAzModulo360: true }),
      ...(!mover && { watchOnly: true }),
    },
    moveTo: (setPoint) => (mover ? mover.send(setPoint) : cannot('set-points')),
    stop: halt,
    ...(reset && { resetFault: () => reset.send(COMMAND) }),
  };
}
