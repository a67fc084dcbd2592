import { InputError, type Problem, underKey } from '../core/validate.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Geometry } from './geometry/geometry.js';
import type { MountSetup } from './types.js';

/** Refuses a config that the rotator cannot serve, and gives the axis angles of its stow. */
export function checkMountConfig(
  { config, device }: MountSetup,
  geometry: Geometry,
): AxisAngles | null {
  const { azRangeDeg, elRangeDeg, hasElevation, hasPolarisation } = device.rotator.capabilities;
  const problems: Problem[] = [];
  const { az, el } = geometry;
  const ranges = [[az, azRangeDeg] as const, [el, elRangeDeg] as const];
  for (const [travel, [lowDeg, highDeg]] of ranges.slice(0, hasElevation ? 2 : 1)) {
    for (const key of ['minDeg', 'maxDeg'] as const) {
      if (travel.config[key] >= lowDeg && travel.config[key] <= highDeg) continue;
      const message = `the ${device.driver} driver takes ${lowDeg}° to ${highDeg}°; keep within that, and use offsetDeg if zero is elsewhere`;
      problems.push({ path: [travel.key, key], message });
    }
  }
  if (!hasElevation && !el.fixed) {
    const message = `needs a rotator with a second axis, for ${el.name}, and ${device.id} has only one`;
    problems.push({ path: ['geometry'], message });
  }
  if (config.stow && config.stowAxesDeg) {
    problems.push({ path: ['stowAxesDeg'], message: 'give this or stow, not both' });
  }
  if (config.polarisation && !hasPolarisation) {
    const message = `${device.id} has no polarisation axis; remove this key`;
    problems.push({ path: ['polarisation'], message });
  }
  if (problems.length > 0) throw new InputError(problems);
  const { stow, stowAxesDeg } = config;
  if (stowAxesDeg) return underKey(['stowAxesDeg'], () => geometry.counted(stowAxesDeg));
  const from = geometry.clamp({ azDeg: 0, elDeg: 0 });
  return stow ? underKey(['stow'], () => geometry.typed(stow, from)) : null;
}
