import type { Station } from '../assembly/types.js';

const TICKS_PER_REPORT = 100;

/** Publishes how the process itself is doing, so that a slow leak or an overload shows in trends. */
export function publishProcessHealth(station: Station): void {
  const points = station.points.defineAll('station', {
    tickLateMs: { label: 'Worst control tick delay', type: 'number', unit: 'ms' },
    memoryMB: { label: 'Resident memory', type: 'number', unit: 'MB' },
  });
  let worstMs = 0;
  let ticks = 0;
  station.onTick((lateMs) => {
    worstMs = Math.max(worstMs, lateMs);
    if (ticks++ % TICKS_PER_REPORT !== 0) return;
    points.tickLateMs.set(Math.round(worstMs));
    points.memoryMB.set(Math.round(process.memoryUsage.rss() / 1e6));
    worstMs = 0;
  });
}
