import { clamp } from '../../core/angles.js';
import type { Spot } from '../beam.js';
import type { MotionModel, Term } from './model-filter.js';

const DAY_S = 86_400;
export const SIDEREAL_DAY_MS = 86_164_090.5;

/** In degrees a second: the rate of an orbit inclined by a few degrees, and that of the Sun. */
const ORBIT_RATE = 3e-4;
const SKY_RATE = 5e-3;
/** What an inclined orbit's rate wanders by in a second. */
const ORBIT_WANDER = 1.5e-6;

/** Any smooth motion: a position and a rate that may change. */
export function driftModel(beamwidthDeg: number): MotionModel {
  const wander = Math.max(1.5e-5, 1e-6 / beamwidthDeg);
  // A wide beam measures coarsely, and would chase its own noise if it expected a lively target.
  const calmWander = clamp(ORBIT_WANDER / beamwidthDeg, 1e-6, wander);
  const prior = Math.max(clamp(SKY_RATE / beamwidthDeg, 2e-4, 0.0015), ORBIT_RATE / beamwidthDeg);
  return {
    position: { prior: 100, wander: 2e-4 },
    rate: { prior, wander, jump: 0 },
    leastAgility: (calmWander / wander) ** 2,
    terms: [],
    agile: true,
    shapes: () => [],
  };
}

/** In degrees: the prior, the wander in a day, and the size of a station-keeping burn. */
const HARMONICS = [
  // Inclination swings the satellite north and south; eccentricity, far less, east and west.
  { north: [5, 0.003, 0.05], east: [0.3, 0.002, 0.02] },
  { north: [0.1, 0.0005, 0.002], east: [0.1, 0.0005, 0.002] },
  { north: [0.004, 0.0001, 0], east: [0.004, 0.0001, 0] },
] as const;

/**
 * A geosynchronous orbit: bias, drift, and harmonics of the sidereal day. `north` is the unit
 * vector toward the celestial pole, and `epochMs` the monotonic time that phases count from.
 */
export function orbitModel(beamwidthDeg: number, north: Spot, epochMs: number): MotionModel {
  const term = ([prior, wander, jump]: readonly [number, number, number], unit = 1): Term => ({
    prior: prior / beamwidthDeg / unit,
    wander: wander / Math.sqrt(DAY_S) / beamwidthDeg / unit,
    jump: jump / beamwidthDeg / unit,
  });
  return {
    position: term([10, 0.002, 0]),
    rate: term([0.1, 0.002, 0.05], DAY_S),
    terms: HARMONICS.flatMap((h) => [term(h.north), term(h.north), term(h.east), term(h.east)]),
    agile: false,
    shapes(atMs) {
      const phaseRad = (2 * Math.PI * (atMs - epochMs)) / SIDEREAL_DAY_MS;
      const shapes: Spot[] = [];
      for (let order = 1; order <= HARMONICS.length; order++) {
        const [cos, sin] = [Math.cos(order * phaseRad), Math.sin(order * phaseRad)];
        shapes.push(
          { x: north.x * cos, y: north.y * cos },
          { x: north.x * sin, y: north.y * sin },
          { x: north.y * cos, y: -north.x * cos },
          { x: north.y * sin, y: -north.x * sin },
        );
      }
      return shapes;
    },
  };
}
