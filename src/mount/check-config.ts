import { InputError, type Problem, underKey } from '../core/validate.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Geometry } from './geometry.js';
import type { MountSetup } from './types.js';

/** Refuses a config that the rotator cannot serve, and gives the axis angles of its stow. */
export function checkMountConfig(
  { config, device }: MountSetup,
  geometry: Geometry,
): AxisAngles | null {
  const { azRangeDeg, elRangeDeg, hasElevation, hasPolarisation } = device.rotator.capabilities;
  const problems: Problem[] = [];
  const ranges = [['azimuth', azRangeDeg] as const];
  for (const [name, [lowDeg, highDeg]] of hasElevation
    ? [...ranges, ['elevation', elRangeDeg] as const]
    : ranges) {
    for (const key of ['minDeg', 'maxDeg'] as const) {
      if (config[name][key] >= lowDeg && config[name][key] <= highDeg) continue;
      const message = `the ${device.driver} driver takes ${lowDeg}° to ${highDeg}°; keep within that, and use offsetDeg if zero is elsewhere`;
      problems.push({ path: [name, key], message });
    }
  }
  if (config.polarisation && !hasPolarisation) {
    const message = `${device.id} has no polarisation axis; remove this key`;
    problems.push({ path: ['polarisation'], message });
  }
  if (problems.length > 0) throw new InputError(problems);
  const { stow } = config;
  return stow ? underKey(['stow'], () => geometry.typed(stow)) : null;
}
