import { isoTime } from '../core/clock.js';
import { astronomy } from '../sky/libraries.js';
import { findSunOutages, outageRadiusDeg, type SunOutage } from '../sky/sun-outages.js';
import type { Target } from '../sky/target.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../sky/time.js';
import { watchTravel } from '../sky/travel.js';
import type { Antenna, FeatureContext } from './interface.js';
import type { StationPart } from '../station/types.js';

const LOOK_AHEAD_MS = DAY_MS + HOUR_MS;
const PLAN_EVERY_MS = HOUR_MS;
const WARN_AHEAD_MS = 30 * MINUTE_MS;
const CHECK_EVERY_MS = 1000;
/** A wider beam sees the Sun for long, but gathers too little of its noise to lose a beacon. */
const WIDEST_BEAM_DEG = 5;

const clockTime = (utcMs: number): string => isoTime(utcMs).slice(11, 19);

function watchAntenna(context: FeatureContext, antenna: Antenna): (utcMs: number) => void {
  const points = context.points.defineAll(`antennas.${antenna.id}.sunOutage`, {
    active: { label: 'Sun outage', type: 'boolean' },
    start: { label: 'Next Sun outage starts', type: 'text' },
    end: { label: 'Next Sun outage ends', type: 'text' },
  });
  points.active.set(false);
  const alarm = context.alarms.define({
    id: `${antenna.id}.sun-outage`,
    severity: 'warning',
    action: 'Expect noise on the downlink. Tracking coasts until the Sun has left the beam.',
  });
  let planned: Target | null = null;
  let plannedUtcMs = -Infinity;
  let outage: SunOutage | undefined;
  let distrusting = false;
  const hasTravelled = watchTravel(context.site);

  const plan = (target: Target | null, utcMs: number): void => {
    planned = target;
    plannedUtcMs = utcMs;
    const radiusDeg = outageRadiusDeg(antenna.beamwidthDeg);
    outage = target
      ? findSunOutages(target, context.site, radiusDeg, utcMs, utcMs + LOOK_AHEAD_MS)[0]
      : undefined;
    points.start.set(outage && isoTime(outage.startUtcMs));
    points.end.set(outage && isoTime(outage.endUtcMs));
  };

  return (utcMs) => {
    const { order } = antenna;
    const target =
      order.kind === 'track' && order.target.motion === 'geosynchronous' ? order.target : null;
    const due = hasTravelled() || Math.abs(utcMs - plannedUtcMs) > PLAN_EVERY_MS;
    if (target !== planned || due || (outage && utcMs > outage.endUtcMs)) plan(target, utcMs);
    // By a wrong clock, tracking would coast while the level is good.
    const near =
      outage && utcMs >= outage.startUtcMs - WARN_AHEAD_MS && context.clockDoubt() === null
        ? outage
        : undefined;
    const message = near
      ? `Sun outage from ${clockTime(near.startUtcMs)} to ${clockTime(near.endUtcMs)} UTC`
      : null;
    const active = near !== undefined && utcMs >= near.startUtcMs;
    alarm.set(message);
    points.active.set(active);
    if (active || distrusting) antenna.controller.distrustLevel(active ? message : null);
    distrusting = active;
  };
}

/** Warns before the Sun passes behind a tracked geosynchronous target, and coasts through it. */
export function createSunOutage(context: FeatureContext): StationPart {
  const watches = context.antennas
    .all()
    .filter((antenna) => antenna.beamwidthDeg <= WIDEST_BEAM_DEG)
    .map((antenna) => watchAntenna(context, antenna));
  let dueMs = -Infinity;
  return {
    // Loading it takes longer than a control tick may.
    start: () => void (watches.length > 0 && astronomy()),
    tick() {
      const nowMs = context.clock.monotonicMs();
      if (nowMs < dueMs) return;
      dueMs = nowMs + CHECK_EVERY_MS;
      for (const watch of watches) watch(context.clock.utcMs());
    },
  };
}
