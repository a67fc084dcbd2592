import { cosDeg, sinDeg } from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import { DAY_MS } from '../../src/sky/time.js';
import { GaussMarkov } from './gauss-markov.js';
import type { RecordedSeries } from './recorded-series.js';
import type { PlantAntennaSpec } from './spec.js';

/** A steady load follows the square of the wind's speed, so gusts change it by about this share. */
const GUSTINESS = 0.17;
const GUST_MS = 4600;
const RATED_WIND_M_S = 20;

/** How far the beam is bent off the axes at a time since the start, unseen by the encoders. */
export type Bending = (elapsedMs: number) => { rightDeg: number; upDeg: number };

/** The Sun's warmth and the wind's load, each in a direction that the seed picks. */
export function createBending(
  spec: PlantAntennaSpec,
  beamwidthDeg: number,
  windMS: RecordedSeries | null,
  random: Random,
): Bending | null {
  const { thermalDriftHpbwPct, steadyWindHpbwPct, recorded } = spec;
  if (thermalDriftHpbwPct === 0 && steadyWindHpbwPct === 0 && windMS === null) return null;
  const warmthBearingDeg = random.between(0, 360);
  const warmestAtMs = random.between(0, DAY_MS);
  const windBearingDeg = random.between(0, 360);
  const warmthWay = { right: sinDeg(warmthBearingDeg), up: cosDeg(warmthBearingDeg) };
  const windWay = { right: sinDeg(windBearingDeg), up: cosDeg(windBearingDeg) };
  const gusts = new GaussMarkov(random.fork('gusts'), GUST_MS, 100);
  const degPerPct = beamwidthDeg / 100;
  return (elapsedMs) => {
    const warmthPct = thermalDriftHpbwPct * cosDeg((360 * (elapsedMs - warmestAtMs)) / DAY_MS);
    let windPct = steadyWindHpbwPct && steadyWindHpbwPct * (1 + GUSTINESS * gusts.at(elapsedMs));
    if (windMS) windPct += recorded.windAt20HpbwPct * (windMS.at(elapsedMs) / RATED_WIND_M_S) ** 2;
    return {
      rightDeg: degPerPct * (warmthPct * warmthWay.right + windPct * windWay.right),
      upDeg: degPerPct * (warmthPct * warmthWay.up + windPct * windWay.up),
    };
  };
}
