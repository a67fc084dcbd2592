import { isoTime } from '../core/clock.js';
import type { Json, PointSpec } from '../core/values.js';
import type { PassPlan } from '../mount/types.js';
import type { Context } from './context.js';
import type { StationAntenna } from './antenna.js';

const angle = (label: string): PointSpec => ({ label, type: 'number', unit: '°' });
const text = (label: string): PointSpec => ({ label, type: 'text' });
const flag = (label: string): PointSpec => ({ label, type: 'boolean' });

const POINTS = {
  mode: text('Mode'),
  phase: text('Phase'),
  target: text('Target'),
  azDeg: angle('Azimuth'),
  elDeg: angle('Elevation'),
  axisAzDeg: angle('Azimuth axis'),
  axisElDeg: angle('Elevation axis'),
  demandAzDeg: angle('Demanded azimuth'),
  demandElDeg: angle('Demanded elevation'),
  predictedAzDeg: angle('Predicted azimuth'),
  predictedElDeg: angle('Predicted elevation'),
  estimateAzDeg: angle('Estimated azimuth'),
  estimateElDeg: angle('Estimated elevation'),
  errorDeg: angle('Pointing error'),
  uncertaintyDeg: angle('Uncertainty'),
  levelDbm: { label: 'Beacon level', type: 'number', unit: 'dBm' },
  locked: flag('Locked'),
  probing: flag('Probing'),
  moving: flag('Moving'),
  fault: text('Fault'),
  hold: text('Held by'),
  holdReason: text('Why it is held'),
  holder: text('In control'),
  plan: { label: 'Pass plan', type: 'json' },
} satisfies Record<string, PointSpec>;

function planView({ strategy, fromUtcMs, toUtcMs, start, gaps }: PassPlan): Json {
  return {
    strategy,
    from: isoTime(fromUtcMs),
    to: isoTime(toUtcMs),
    start: { azDeg: start.azDeg, elDeg: start.elDeg },
    gaps: gaps.map((g) => ({
      from: isoTime(g.fromUtcMs),
      to: isoTime(g.toUtcMs),
      reason: g.reason,
    })),
  };
}

/** Defines an antenna's points, and returns the function that brings them up to date. */
export function antennaTelemetry(antenna: StationAntenna, { points }: Context): () => void {
  const p = points.defineAll(`antennas.${antenna.id}`, POINTS);
  const { status } = antenna.controller;
  const mount = antenna.mount.status;
  let plan: PassPlan | null | undefined;
  return () => {
    const blind = antenna.rotator.online ? 'stale' : 'offline';
    const { fault } = antenna;
    p.mode.set(status.mode);
    p.phase.set(fault !== null || antenna.heldBy === 'emergency-stop' ? 'fault' : status.phase);
    p.target.set(status.targetId, 'good');
    p.azDeg.set(mount.direction?.azDeg, blind);
    p.elDeg.set(mount.direction?.elDeg, blind);
    p.axisAzDeg.set(mount.axes?.azDeg, blind);
    p.axisElDeg.set(mount.axes?.elDeg, blind);
    p.demandAzDeg.set(status.demand?.azDeg, 'good');
    p.demandElDeg.set(status.demand?.elDeg, 'good');
    p.predictedAzDeg.set(status.prediction?.azDeg, 'good');
    p.predictedElDeg.set(status.prediction?.elDeg, 'good');
    p.estimateAzDeg.set(status.estimate?.azDeg, 'good');
    p.estimateElDeg.set(status.estimate?.elDeg, 'good');
    p.errorDeg.set(antenna.pointingErrorDeg(status.demand), 'good');
    p.uncertaintyDeg.set(status.uncertaintyDeg, 'good');
    p.levelDbm.set(
      antenna.receiver?.values.levelDbm,
      antenna.receiver?.online ? 'stale' : 'offline',
    );
    p.locked.set(status.locked);
    p.probing.set(status.probing);
    p.moving.set(mount.axes && mount.moving, blind);
    p.fault.set(fault, 'good');
    p.hold.set(antenna.heldBy, 'good');
    p.holdReason.set(antenna.holdReason, 'good');
    p.holder.set(antenna.holder, 'good');
    if (status.plan !== plan) p.plan.set((plan = status.plan) && planView(plan), 'good');
  };
}
