import { BOLTZMANN_J_K, fromDb, wavelengthM } from '../../src/link/units.js';
import { airyGain } from './pattern.js';

const SOLAR_FLUX_UNIT = 1e-22;
const SUN_RADIUS_DEG = 0.533 / 2;
const DISC_POINTS = 400;
const GOLDEN_ANGLE_RAD = Math.PI * (3 - Math.sqrt(5));

export interface SunSetup {
  readonly fluxSfu: number;
  readonly frequencyMHz: number;
  readonly gOverTDbK: number;
  readonly beamwidthDeg: number;
}

/** The Sun's noise over the system's own (Y − 1), by the angle from the beam to its centre. */
export function createSunNoise(setup: SunSetup): (offDeg: number) => number {
  const { fluxSfu, frequencyMHz, gOverTDbK, beamwidthDeg } = setup;
  const pointSource =
    (fromDb(gOverTDbK) * fluxSfu * SOLAR_FLUX_UNIT * wavelengthM(frequencyMHz) ** 2) /
    (8 * Math.PI * BOLTZMANN_J_K);
  // A sunflower spiral covers the uniform disc evenly.
  const disc = Array.from({ length: DISC_POINTS }, (_, index) => {
    const radiusDeg = SUN_RADIUS_DEG * Math.sqrt((index + 0.5) / DISC_POINTS);
    const turnRad = index * GOLDEN_ANGLE_RAD;
    return { xDeg: radiusDeg * Math.cos(turnRad), yDeg: radiusDeg * Math.sin(turnRad) };
  });
  const stepDeg = beamwidthDeg / 50;
  const profile = new Map<number, number>();
  const meanGain = (step: number): number => {
    let gain = profile.get(step);
    if (gain !== undefined) return gain;
    gain = 0;
    for (const { xDeg, yDeg } of disc) {
      gain += airyGain(Math.hypot(xDeg - step * stepDeg, yDeg) / beamwidthDeg) / DISC_POINTS;
    }
    profile.set(step, gain);
    return gain;
  };
  return (offDeg) => {
    if (offDeg > SUN_RADIUS_DEG + 20 * beamwidthDeg) return 0;
    const step = Math.floor(offDeg / stepDeg);
    const part = offDeg / stepDeg - step;
    return pointSource * ((1 - part) * meanGain(step) + part * meanGain(step + 1));
  };
}
