import type { Estimator } from './estimation/estimator.js';
import type { Sensors } from './sensing/sensors.js';
import type { TrackingMode } from './types.js';

/** It peaks when the estimate's deviation passes this many beamwidths. */
const STEP_SIGMA = 0.03;
const MODEL_SIGMA = 0.022;
const PASS_SIGMA = 0.035;
/** No rest is longer than this share of the time for which the model has held. */
const REST_SHARE = 0.1;
/** A young model knows where the target is long before it knows the rate well enough to coast. */
const YOUNG_MS = 1_800_000;
const YOUNG_REST_MS = 25_000;
/** Probes are spaced so that their RMS is no more than this, or than a share of the deviation. */
const PROBING_BUDGET = 0.028;
const SIGMA_SHARE = 0.7;
/** A mount that can move by this little scans without pause, while the scan is this small. */
const FINE_MOVE = 0.035;
const FINE_SCAN = 0.07;
/** Whatever a probe costs, the next is not put off for longer than this. */
const LONGEST_SAVING_MS = 150_000;
/** A level that drops by this much is not left to wait. */
const PLAIN_DROP_DB = 3;
/** A first sidelobe is 17 dB down, and rain is seldom so deep. */
const SIDELOBE_DB = 14;
const SIDELOBE_REVIEWS = 15;
/** A second of interference or saturation raises the reference by no more than this. */
const FASTEST_RISE_DB = 0.3;
export const AS_STRONG_DB = 10;

/** Decides from the level and the estimate when to peak, and when to doubt the lobe itself. */
export class PeakPolicy {
  wanted = true;
  doubtsLobe = false;
  /** The main lobe's level: it rises quickly, and sinks slowly. */
  referenceDbm = -Infinity;
  private readonly sigmaLimit: number;
  private readonly longestRestMs: number;
  private readonly coastsOnModel: boolean;
  private readonly saves: boolean;
  private peakedAtMs = -Infinity;
  private peakedDbm = -Infinity;
  private weakReviews = 0;

  constructor(
    private readonly mode: TrackingMode,
    private readonly inPass: boolean,
    peakIntervalS: number | undefined,
    private readonly sensors: Sensors,
  ) {
    const intelligent = mode === 'intelligent';
    const usualS = inPass ? 5 : intelligent ? 900 : 30;
    this.coastsOnModel = intelligent && peakIntervalS === undefined;
    this.longestRestMs = intelligent || mode === 'step' ? 1000 * (peakIntervalS ?? usualS) : 0;
    this.sigmaLimit = inPass ? PASS_SIGMA : intelligent ? MODEL_SIGMA : STEP_SIGMA;
    this.saves = !inPass && peakIntervalS === undefined;
  }

  /** The main lobe has just been proven at this level. */
  anchor(levelDbm: number): void {
    this.referenceDbm = levelDbm;
    this.weakReviews = 0;
    this.doubtsLobe = false;
  }

  isAsStrong(levelDbm: number): boolean {
    return levelDbm > this.referenceDbm - AS_STRONG_DB;
  }

  /** On a sidelobe the slope leads nowhere, so nothing is learnt until the lobe is proven again. */
  mayBeSidelobe(levelDbm: number): boolean {
    return levelDbm < this.referenceDbm - SIDELOBE_DB;
  }

  peaked(nowMs: number): void {
    this.peakedAtMs = nowMs;
    this.peakedDbm = this.sensors.levels.meanDbm;
  }

  /** Called about once a second while locked. */
  review(nowMs: number, sigma: number, estimator: Estimator): void {
    const { levels, noise } = this.sensors;
    const heldMs = nowMs - estimator.settledAtMs;
    const isYoung = this.coastsOnModel && heldMs < YOUNG_MS;
    const restMs = Math.min(
      this.longestRestMs,
      REST_SHARE * heldMs,
      isYoung ? YOUNG_REST_MS : Infinity,
    );
    const dropDb = this.peakedDbm - levels.meanDbm;
    const due =
      nowMs - this.peakedAtMs >= restMs || sigma > this.sigmaLimit * Math.max(1, noise.scale);
    const pressing = estimator.suspicious || dropDb > 0.2 + 6 * noise.densityDb;
    this.wanted =
      (due && this.canAfford(nowMs, sigma, 1)) ||
      (pressing && this.canAfford(nowMs, sigma, 2)) ||
      dropDb > PLAIN_DROP_DB ||
      levels.isSuspect;

    const belowDb = this.referenceDbm - levels.meanDbm;
    this.referenceDbm -=
      belowDb < 0 ? Math.max(belowDb, -FASTEST_RISE_DB) : belowDb / (this.inPass ? 120 : 1800);
    this.weakReviews = belowDb < SIDELOBE_DB || this.doubtsLobe ? 0 : this.weakReviews + 1;
    this.doubtsLobe = this.weakReviews > SIDELOBE_REVIEWS;
  }

  /** A coarse or slow mount makes each probe costly, and is given fewer. */
  private canAfford(nowMs: number, sigma: number, urgency: number): boolean {
    const { lastProbe, leastMove } = this.sensors;
    const isFine = leastMove < FINE_MOVE && lastProbe.radius < FINE_SCAN;
    if (!this.saves || (this.mode === 'conical' && isFine)) return true;
    const budget = urgency * Math.max(PROBING_BUDGET, SIGMA_SHARE * sigma);
    const earned = (nowMs - lastProbe.fromMs) * budget ** 2 >= lastProbe.squareMs;
    return earned || nowMs - this.peakedAtMs >= LONGEST_SAVING_MS;
  }
}
