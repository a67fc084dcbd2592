import { isoTime } from '../core/clock.js';
import {
  flagPoint,
  jsonPoint,
  numberPoint,
  textPoint,
  type ValuesOf,
} from '../core/point-specs.js';
import type { AntennaState, Basis, Mode, Phase } from '../tracking/types.js';
import type { HoldKind } from './interface.js';
import type { LostOrder } from './lost-order.js';
import type { PassPlan } from '../mount/types.js';
import type { Context } from './context.js';
import type { StationAntenna } from './antenna.js';

export type PlanView = {
  readonly strategy: PassPlan['strategy'];
  readonly from: string;
  readonly to: string;
  readonly start: { readonly azDeg: number; readonly elDeg: number };
  readonly gaps: readonly { readonly from: string; readonly to: string; readonly reason: string }[];
};

const POINTS = {
  state: textPoint<AntennaState>('State'),
  basis: textPoint<Basis>('What the pointing rests on'),
  doubt: textPoint('What speaks against the pointing'),
  mode: textPoint<Mode>('Mode'),
  phase: textPoint<Phase>('Phase'),
  target: textPoint('Target'),
  recognised: textPoint('Satellite that another program follows'),
  azDeg: numberPoint('Azimuth', '°'),
  elDeg: numberPoint('Elevation', '°'),
  axisAzDeg: numberPoint('First axis', '°'),
  axisElDeg: numberPoint('Second axis', '°'),
  demandAzDeg: numberPoint('Demanded azimuth', '°'),
  demandElDeg: numberPoint('Demanded elevation', '°'),
  predictedAzDeg: numberPoint('Predicted azimuth', '°'),
  predictedElDeg: numberPoint('Predicted elevation', '°'),
  estimateAzDeg: numberPoint('Estimated azimuth', '°'),
  estimateElDeg: numberPoint('Estimated elevation', '°'),
  errorDeg: numberPoint('Pointing error', '°'),
  uncertaintyDeg: numberPoint('Uncertainty', '°'),
  levelDbm: numberPoint('Beacon level', 'dBm'),
  locked: flagPoint('Locked'),
  probing: flagPoint('Probing'),
  moving: flagPoint('Moving'),
  fault: textPoint('Fault'),
  hold: textPoint<HoldKind>('Held by'),
  holdReason: textPoint('Why it is held'),
  holder: textPoint('In control'),
  plan: jsonPoint<PlanView>('Pass plan'),
  lostOrder: jsonPoint<LostOrder>('Order that was lost'),
};

export type AntennaPoints = ValuesOf<typeof POINTS>;

function planView({ strategy, fromUtcMs, toUtcMs, start, gaps }: PassPlan): PlanView {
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
  const { az, el } = antenna.mount.geometry;
  const p = points.defineAll(`antennas.${antenna.id}`, {
    ...POINTS,
    axisAzDeg: numberPoint(`${az.title} axis`, '°'),
    axisElDeg: numberPoint(`${el.title} axis`, '°'),
  });
  const { status } = antenna.controller;
  const mount = antenna.mount.status;
  let plan: PassPlan | null | undefined;
  return () => {
    const blind = antenna.rotator.online ? 'stale' : 'offline';
    const { fault } = antenna;
    p.state.set(status.state);
    p.basis.set(status.basis);
    p.doubt.set(status.doubt, 'good');
    p.lostOrder.set(antenna.orders.lost.lost, 'good');
    p.mode.set(status.mode);
    p.phase.set(fault !== null || antenna.heldBy === 'emergency-stop' ? 'fault' : status.phase);
    p.target.set(status.targetId, 'good');
    const { order } = antenna;
    p.recognised.set(order.kind === 'follow' ? order.guide?.targetId : null, 'good');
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
    if (status.plan === plan) return;
    plan = status.plan;
    p.plan.set(plan && planView(plan), 'good');
  };
}
