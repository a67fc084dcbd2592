import { separationDeg } from '../../src/core/angles.js';

/** The true pointing error, in per cent of the beamwidth. */
export function errorPct(rig) {
  const truth = rig.truth();
  return (100 * separationDeg(truth.beam(), truth.targetDirection())) / truth.beamwidthDeg;
}

/** Advances, and gives what `look` returned at each step. */
export async function watch(rig, seconds, look, stepS = 1) {
  const seen = [];
  for (let step = 0; step < seconds / stepS; step++) {
    await rig.advance(stepS);
    seen.push(look());
  }
  return seen;
}

export const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
export const rmsPctOver = async (rig, seconds) =>
  rms(await watch(rig, seconds, () => errorPct(rig)));
export const controllerOf = (rig) => rig.station.antennas.get('dish').controller;
export const untilPhase = (rig, phase, limitS = 300) =>
  rig.until(() => controllerOf(rig).status.phase === phase, limitS);
export const events = (rig, name) => rig.journal.filter(({ type }) => type === name);

export const dish = (keys) => ({ station: { antennas: { dish: keys } } });
export const plant = ({ bird = {}, ...keys }) => ({
  plant: { satellites: { bird }, antennas: { dish: keys } },
});
export const bothAxes = (keys) => ({ azimuth: keys, elevation: keys });
