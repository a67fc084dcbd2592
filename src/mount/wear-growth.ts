import type { Geometry } from './geometry/geometry.js';
import type { Wear } from './wear.js';

/** In beamwidths. Less growth than this is not worth a visit. */
const LEAST_GROWTH = 0.05;
const GROWTH_SHARE = 0.5;
const SLOWING_SHARE = 0.3;
const DEVIATIONS = 3;

export interface Mark {
  readonly value: number;
  readonly sigma: number;
}

/** Signs of wear, by their names in words. */
export type WearMarks = Record<string, Mark>;

const WORDS = [
  ['deadBandDeg', 'dead band'],
  ['backlashDeg', 'backlash'],
  ['unseenBacklashDeg', 'backlash beyond the sensor'],
  ['coastDeg', 'coasting'],
  ['speedDegS', 'speed'],
] as const;
const SIGNS = (['az', 'el'] as const).flatMap((axis) =>
  WORDS.map(([key, words]) => ({ axis, key, words })),
);

/** The signs that have been measured. */
export function marksOf(wear: Wear, geometry: Geometry): [name: string, mark: Mark][] {
  const marks: [string, Mark][] = [];
  for (const { axis, key, words } of SIGNS) {
    const name = `${geometry[axis].name} ${words}`;
    const { value, sigma, isKnown, isConfigured } = wear[axis][key];
    // A dead band within the slack of the gears does not show, and has not grown when it does.
    const least = key === 'deadBandDeg' ? Math.max(0, wear[axis].shortfallDeg) : 0;
    if (isKnown && !isConfigured) marks.push([name, { value: Math.max(value, least), sigma }]);
  }
  return marks;
}

const isSpeed = (name: string): boolean => name.endsWith('speed');

export const isWorse = (name: string, value: number, than: number): boolean =>
  isSpeed(name) ? value < than : value > than;

/** What is clearly worse than normal, in words, or `null`. */
export function grownWear(
  marks: readonly [string, Mark][],
  normal: WearMarks,
  beamwidthDeg: number,
  resolutionDeg: number,
): string | null {
  const leastDeg = LEAST_GROWTH * beamwidthDeg + 2 * resolutionDeg;
  const findings: string[] = [];
  for (const [name, { value, sigma }] of marks) {
    const was = normal[name];
    if (was === undefined || !isWorse(name, value, was.value)) continue;
    const doubt = DEVIATIONS * Math.hypot(sigma, was.sigma);
    const least = isSpeed(name)
      ? SLOWING_SHARE * was.value
      : Math.max(GROWTH_SHARE * was.value, leastDeg);
    if (Math.abs(value - was.value) <= Math.max(doubt, least)) continue;
    const before = Number(was.value.toFixed(3));
    findings.push(
      isSpeed(name)
        ? `the ${name} has fallen well below its normal ${before}°/s`
        : `the ${name} has grown well past its normal ${before}°`,
    );
  }
  return findings.length > 0 ? findings.join('; ') : null;
}
