import { numberPoint, type ValuesOf } from '../core/point-specs.js';
import { gainDbi } from '../link/antenna.js';
import { freeSpaceLossDb } from '../link/path.js';
import type { Antenna, Context } from './context.js';

const DBM_PER_DBW = 30;
/** The share of each second's level in the mean, which rides out scintillation and probing. */
const SMOOTHING = 0.1;
const HYSTERESIS_DB = 0.5;

const POINTS = {
  expectedLevelDbm: numberPoint('Expected beacon level', 'dBm'),
  shortfallDb: numberPoint('Level below the expected', 'dB'),
};

export type ExpectedLevelPoints = ValuesOf<typeof POINTS>;

/** From the link where the config describes it, and else from a level noted in clear sky. */
function expectedDbm({ config, order }: Antenna, { targets, clock }: Context): number | null {
  if (order.kind !== 'track' || !targets.has(order.targetId)) return null;
  const { beaconEirpDbw, beacon } = targets.get(order.targetId).config;
  const { diameterM, expectedLevel } = config;
  const { receiveGainDb, efficiency } = expectedLevel;
  const frequencyMHz = beacon?.frequencyMHz ?? config.frequencyMHz;
  const noted = beacon?.clearSkyDbm ?? null;
  if (beaconEirpDbw === undefined || !frequencyMHz) return noted;
  const antennaDbi =
    expectedLevel.gainDbi ?? (diameterM && gainDbi(diameterM, frequencyMHz, efficiency));
  const rangeKm = order.target.lookAt(clock.utcMs())?.rangeKm;
  if (antennaDbi === undefined || !rangeKm) return noted;
  return (
    beaconEirpDbw +
    DBM_PER_DBW -
    freeSpaceLossDb(rangeKm, frequencyMHz) +
    antennaDbi +
    receiveGainDb
  );
}

/** Gives the function that, once a second, compares an antenna's level with the expected one. */
export function watchLevel(antenna: Antenna, context: Context): () => void {
  const { id, receiver, controller, config } = antenna;
  const { shortfallDb, shortfallS } = config.expectedLevel;
  const p = context.points.defineAll(`antennas.${id}`, POINTS);
  const alarm = context.alarms.define({
    id: `${id}.level-shortfall`,
    severity: 'minor',
    action: 'If the sky is clear, check the feed for water, the LNB, the cable and the pointing.',
    delayMs: 1000 * shortfallS,
  });
  const message = `The beacon is more than ${shortfallDb} dB below its expected level`;
  let meanDb: number | null = null;
  let short = false;
  return () => {
    const expected = expectedDbm(antenna, context);
    const levelDbm = controller.status.phase === 'tracking' ? receiver?.values.levelDbm : null;
    const nowDb = expected === null || levelDbm == null ? null : expected - levelDbm;
    meanDb = nowDb === null || meanDb === null ? nowDb : meanDb + SMOOTHING * (nowDb - meanDb);
    short = meanDb !== null && meanDb > shortfallDb - (short ? HYSTERESIS_DB : 0);
    p.expectedLevelDbm.set(expected && Math.round(100 * expected) / 100, 'good');
    p.shortfallDb.set(meanDb && Math.round(10 * meanDb) / 10, 'good');
    alarm.set(short ? message : null);
  };
}
