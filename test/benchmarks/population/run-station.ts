// It runs the built program, which is what users run and is quicker than the sources under tsx.
import { loadScenario } from '../../../dist/hil/bench/load-scenario.js';
import { Rig } from '../../../dist/hil/bench/rig.js';
import { SimClock } from '../../../dist/src/core/sim-clock.js';
import { drawJam, drawStation } from './stations.js';

const LEAST_LOCKED = 0.9;
const LOOK_MS = 1000;

export function keysOf({ set, seed, mode }) {
  if (set === 'backlash') return { extends: 'backlash', seed, mode };
  return set === 'jam' ? drawJam(seed) : drawStation(set, seed);
}

/** Runs one job, `{ set, seed, mode }`, and gives it back with its figures. */
export async function runStation(job) {
  const keys = keysOf(job);
  const scenario = loadScenario(keys);
  const clock = new SimClock(Date.parse(scenario.spec.start));
  const rig = new Rig(scenario, clock);
  const nowS = () => rig.plant.elapsedMs() / 1000;
  const jamAtS = job.set === 'jam' ? keys.events[0].atS : Infinity;
  const alarms = new Set();
  let wasProbing = false;
  let probedAtS = null;
  let foundAtS = null;
  rig.onEntry(({ type, subject }) => {
    if (type !== 'raised') return;
    if (nowS() < jamAtS) alarms.add(subject);
    else if (subject === 'dish.fault') foundAtS ??= nowS();
  });
  await clock.settle(rig.start());
  while (nowS() < rig.bench.durationS && foundAtS === null) {
    await clock.advance(LOOK_MS);
    const { probing } = rig.claims('dish');
    if (nowS() > jamAtS && probing && !wasProbing) probedAtS ??= nowS();
    wasProbing = probing;
  }
  const { metrics } = rig.bench.results();
  await clock.settle(rig.stop());
  return {
    ...job,
    mode: keys.mode,
    errorPct: metrics.rmsErrorHpbwPct,
    lost: job.set !== 'jam' && !(metrics.lockedFraction >= LEAST_LOCKED),
    alarms: [...alarms],
    jamFoundS: foundAtS && foundAtS - jamAtS,
    jamFromProbeS: foundAtS && foundAtS - (probedAtS ?? jamAtS),
  };
}
