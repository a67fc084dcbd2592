import type { Figure, Wear } from './wear.js';

/** In beamwidths. Less growth than this is not worth a visit. */
const LEAST_GROWTH = 0.05;
const GROWTH_SHARE = 0.5;
const SLOWING_SHARE = 0.3;
const DEVIATIONS = 3;

/** The signs of wear that have been measured, by their names in words. */
export type WearMarks = Record<string, { value: number; sigma: number }>;

export function marksOf(wear: Wear): WearMarks {
  const marks: WearMarks = {};
  for (const [title, axis] of [
    ['azimuth', wear.az],
    ['elevation', wear.el],
  ] as const) {
    const mark = (name: string, figure: Figure, least = 0): void => {
      if (!figure.isKnown || figure.isConfigured) return;
      marks[`${title} ${name}`] = { value: Math.max(figure.value, least), sigma: figure.sigma };
    };
    // A dead band within the slack of the gears does not show, and has not grown when it does.
    mark('dead band', axis.deadBandDeg, Math.max(0, axis.shortfallDeg));
    mark('backlash', axis.backlashDeg);
    mark('backlash beyond the sensor', axis.unseenBacklashDeg);
    mark('coasting', axis.coastDeg);
    mark('speed', axis.speedDegS);
  }
  return marks;
}

const isSpeed = (name: string): boolean => name.endsWith('speed');

export const isWorse = (name: string, value: number, than: number): boolean =>
  isSpeed(name) ? value < than : value > than;

/** What is clearly worse than normal, in words, or `null`. */
export function grownWear(
  marks: WearMarks,
  normal: WearMarks,
  beamwidthDeg: number,
  resolutionDeg: number,
): string | null {
  const leastDeg = LEAST_GROWTH * beamwidthDeg + 2 * resolutionDeg;
  const findings = Object.entries(marks).flatMap(([name, { value, sigma }]) => {
    const was = normal[name];
    if (was === undefined) return [];
    const doubt = DEVIATIONS * Math.hypot(sigma, was.sigma);
    const before = Number(was.value.toFixed(3));
    if (isSpeed(name)) {
      const slowed = was.value - value > Math.max(doubt, SLOWING_SHARE * was.value);
      return slowed ? [`the ${name} has fallen well below its normal ${before}°/s`] : [];
    }
    const grown = value - was.value > Math.max(doubt, GROWTH_SHARE * was.value, leastDeg);
    return grown ? [`the ${name} has grown well past its normal ${before}°`] : [];
  });
  return findings.length > 0 ? findings.join('; ') : null;
}
