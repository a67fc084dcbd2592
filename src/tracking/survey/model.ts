import { sideAfter } from '../../mount/gear-play.js';
import type { Spot } from '../beam.js';
import { BeamHistory } from '../sensing/beam-history.js';
import { heardBeams } from '../sensing/lag.js';
import type { LevelSample } from '../sensing/sensors.js';

/** One reading of the sensors, with no allowance for the play beyond them. */
export interface TrackPoint extends Spot {
  readonly atMs: number;
  readonly azTravelDeg: number;
  readonly elTravelDeg: number;
}

/** What explains the levels of a survey. Angles are in beamwidths, and times count from its end. */
export interface Unknowns {
  peakDbm: number;
  fadeDbS: number;
  x: number;
  y: number;
  xRate: number;
  yRate: number;
  xLossDb: number;
  yLossDb: number;
  xPlay: number;
  yPlay: number;
  delayS: number;
  filterS: number;
}

/** The levels that a survey would have given, for any guess at the unknowns. */
export class SurveyModel {
  readonly endMs: number;
  private readonly offsets = new BeamHistory();

  constructor(
    private readonly samples: readonly LevelSample[],
    private readonly track: readonly TrackPoint[],
    private readonly perAxisDeg: Spot,
  ) {
    this.endMs = track.at(-1)?.atMs ?? 0;
  }

  levelsDbm(guess: Readonly<Unknowns>): number[] {
    const { samples, track, offsets, endMs } = this;
    this.followBeam(guess);
    const firstMs = track[0]?.atMs ?? 0;
    const offsetAt = (atMs: number): Spot | null =>
      offsets.at(Math.max(firstMs, Math.min(atMs, endMs)));
    const lag = { delayMs: 1000 * guess.delayS, filterMs: 1000 * guess.filterS };
    return heardBeams(samples, offsetAt, lag).map((heard, i) => {
      const fadeDb = (guess.fadeDbS * ((samples[i] as LevelSample).atMs - endMs)) / 1000;
      const lossDb = heard ? guess.xLossDb * heard.xx + guess.yLossDb * heard.yy : NaN;
      return guess.peakDbm + fadeDb - lossDb;
    });
  }

  /** Works out how far the beam was from the peak at each reading. */
  private followBeam({ x, y, xRate, yRate, xPlay, yPlay }: Readonly<Unknowns>): void {
    const { offsets, perAxisDeg } = this;
    offsets.clear();
    let xSide = 0;
    let ySide = 0;
    let last = this.track[0] as TrackPoint;
    for (const point of this.track) {
      xSide = sideAfter(xSide, perAxisDeg.x * (point.azTravelDeg - last.azTravelDeg), xPlay);
      ySide = sideAfter(ySide, perAxisDeg.y * (point.elTravelDeg - last.elTravelDeg), yPlay);
      const timeS = (point.atMs - this.endMs) / 1000;
      offsets.add(
        point.atMs,
        point.x - (xSide * xPlay) / 2 - x - xRate * timeS,
        point.y - (ySide * yPlay) / 2 - y - yRate * timeS,
      );
      last = point;
    }
  }
}
