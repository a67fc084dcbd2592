import type { PointSpec } from '../core/values.js';
import type { Antenna, Context } from './context.js';
import { dopplerRatio } from './frequency-plan.js';
import type { StationPart } from '../station/types.js';

const TICKS_AN_UPDATE = 5;

const hertz = (label: string): PointSpec => ({ label, type: 'number', unit: 'Hz' });

const POINTS = {
  rangeKm: { label: 'Range', type: 'number', unit: 'km' },
  rangeRateKmS: { label: 'Range rate', type: 'number', unit: 'km/s' },
  downlinkHz: hertz('Receive frequency'),
  downlinkDopplerHz: hertz('Downlink Doppler shift'),
  uplinkHz: hertz('Transmit frequency'),
  uplinkDopplerHz: hertz('Uplink Doppler correction'),
} satisfies Record<string, PointSpec>;

function dopplerOf(antenna: Antenna, context: Context): () => void {
  const { clock, targets } = context;
  const p = context.points.defineAll(`antennas.${antenna.id}`, POINTS);
  return () => {
    const { order } = antenna;
    const tracked = order.kind === 'track' && targets.has(order.targetId);
    const look = tracked ? order.target.lookAt(clock.utcMs()) : null;
    const config = tracked ? targets.get(order.targetId).config : undefined;
    // What is not known becomes NaN here, and a point takes that as `null`.
    const ratio = dopplerRatio(look?.rangeRateKmS ?? NaN);
    const sentHz = 1e6 * (config?.downlinkMHz ?? antenna.config.frequencyMHz ?? NaN);
    const heardHz = 1e6 * (config?.uplinkMHz ?? NaN);
    const downlinkHz = Math.round(sentHz * ratio);
    const uplinkHz = Math.round(heardHz / ratio);
    p.rangeKm.set(look?.rangeKm, 'good');
    p.rangeRateKmS.set(look?.rangeRateKmS, 'good');
    p.downlinkHz.set(downlinkHz, 'good');
    p.downlinkDopplerHz.set(Math.round(downlinkHz - sentHz), 'good');
    p.uplinkHz.set(uplinkHz, 'good');
    p.uplinkDopplerHz.set(Math.round(uplinkHz - heardHz), 'good');
  };
}

/** Range and Doppler shift of each antenna's target, as points. */
export function createDoppler(context: Context): StationPart {
  const updates = context.antennas.all().map((antenna) => dopplerOf(antenna, context));
  let ticks = 0;
  return {
    tick() {
      if (ticks++ % TICKS_AN_UPDATE === 0) for (const update of updates) update();
    },
  };
}
