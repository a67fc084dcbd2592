import { clamp } from '../../core/angles.js';
import type { Json } from '../../core/values.js';
import { CENTRE, distance, lengthOf, type Spot } from '../beam.js';
import type { LoopFix } from './angle-log.js';
import type { Estimator, Findings, OrbitSpot } from './estimator.js';
import { ModelFilter } from './model-filter.js';
import { type Guide, OrbitModels, type OrbitSetting } from './orbit-models.js';
import { driftModel, SIDEREAL_DAY_MS } from './slow-models.js';

/** The evidence for the orbit is a sum of log-likelihood ratios, kept short of certainty. */
const MOST_EVIDENCE = 8;
const ENOUGH_EVIDENCE = 2;
const YOUNGEST_ORBIT_MS = 300_000;
/** A smaller surprise is as likely to be wind or warmth as a burn. */
const SMALLEST_MANOEUVRE = 0.03;
const TRUSTED_SIGMA = 0.35;
/** A model is trusted for at most this many times as long as it has learnt. */
const TRUSTED_AGES = 10;
/** A satellite is seldom left longer without a burn, of which no model can know. */
const LONGEST_TRUST_MS = 10 * SIDEREAL_DAY_MS;
const NODE_MS = 10_000;

export interface SlowSetting extends OrbitSetting {
  /** Whether the orbit model may point the dish. It is learnt in any case. */
  readonly steersByOrbit: boolean;
  readonly report: (event: string, message: string) => void;
}

/**
 * For a target that hardly moves against its prediction. A drift filter follows whatever the fixes
 * do, an orbit model learns beside it, and the orbit steers only while it foretells them better.
 */
export class SlowEstimator implements Estimator {
  settledAtMs = Infinity;
  private drift: ModelFilter | null = null;
  private readonly orbits: OrbitModels;
  private evidence = 0;
  private orbitFits = false;
  private driftFromMs = 0;
  /** Where to look before there is any model. */
  private origin: Spot;
  private nodeMs = NaN;
  private from: Spot = CENTRE;
  private to: Spot = CENTRE;

  constructor(
    private readonly setting: SlowSetting,
    learnt: Json | undefined,
    origin: Spot | null,
  ) {
    this.origin = origin ?? CENTRE;
    this.orbits = new OrbitModels(setting, learnt, () => (this.nodeMs = NaN));
    if (this.orbits.guide !== null) {
      this.evidence = MOST_EVIDENCE;
      this.orbitFits = true;
      this.settledAtMs = this.orbits.fromMs;
    }
  }

  get suspicious(): boolean {
    return this.guide()?.suspicious ?? false;
  }

  /** Straight between nodes, because every tick and every sample asks. */
  offsetAt(atMs: number): Spot {
    let part = (atMs - this.nodeMs) / NODE_MS;
    if (!(part > -6 && part < 1)) {
      this.nodeMs = atMs;
      this.from = this.exactOffsetAt(atMs);
      this.to = this.exactOffsetAt(atMs + NODE_MS);
      part = 0;
    }
    const { from, to } = this;
    return { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) };
  }

  sigmaAt(atMs: number): number | null {
    return this.guide()?.sigmaAt(atMs) ?? null;
  }

  update(fix: LoopFix, certain: boolean): void {
    const { orbits, setting } = this;
    const first = this.drift === null;
    if (this.drift === null) {
      this.drift = new ModelFilter(driftModel(setting.beamwidthDeg), fix.atMs);
      this.driftFromMs = fix.atMs;
    }
    const byDrift = this.drift.update(fix, certain);
    const byOrbit = orbits.update(fix, certain);
    this.nodeMs = NaN;
    const surprise = this.guide()?.surprise ?? 0;
    if (surprise > 0 || this.settledAtMs === Infinity) this.noteSurprise(surprise, fix.atMs);
    if (!first && byOrbit !== null) this.weigh(byOrbit - byDrift, fix.atMs - orbits.fromMs);
  }

  review(): void {
    this.orbits.review();
  }

  isTrusted(atMs: number): boolean {
    const { guide, fromMs, toMs } = this.orbits;
    if (guide === null || !this.orbitSteers()) return false;
    const trustedMs = Math.min(TRUSTED_AGES * (toMs - fromMs), LONGEST_TRUST_MS);
    return atMs - toMs < trustedMs && guide.sigmaAt(atMs) < TRUSTED_SIGMA;
  }

  beatsPrediction(atMs: number): boolean {
    const { guide } = this.orbits;
    if (guide === null || !this.orbitSteers()) return false;
    const sigma = guide.sigmaAt(atMs);
    // Twice a day an inclined satellite passes its prediction, so the hours ahead count too.
    return [0, 1 / 8, 1 / 4, 3 / 8].some(
      (days) => lengthOf(guide.offsetAt(atMs + days * SIDEREAL_DAY_MS)) > sigma,
    );
  }

  shift(by: Spot): void {
    this.drift?.shift(by);
    this.orbits.shift(by);
    this.nodeMs = NaN;
  }

  orbitAt(atMs: number): OrbitSpot | null {
    const guide = this.orbitFits ? this.orbits.guide : null;
    return guide && { ...guide.offsetAt(atMs), sigma: guide.sigmaAt(atMs) };
  }

  learnt(): Json {
    return this.orbitFits ? this.orbits.store() : null;
  }

  findings(): Findings {
    const { measurements, solution } = this.orbits;
    return { measurements, orbit: this.orbitFits ? solution : null };
  }

  private orbitSteers(): boolean {
    return this.orbitFits && this.setting.steersByOrbit;
  }

  private guide(): Guide | null {
    return (this.orbitSteers() ? null : this.drift) ?? this.orbits.guide;
  }

  private exactOffsetAt(atMs: number): Spot {
    const { drift } = this;
    if (drift === null || this.orbitSteers()) return this.guide()?.offsetAt(atMs) ?? this.origin;
    // A rate is carried on for a few times as long as it was watched, and never out of the box.
    const rate = distance(drift.offsetAt(drift.atMs), drift.offsetAt(drift.atMs + 1));
    const reachMs = Math.min(3 * (drift.atMs - this.driftFromMs), this.setting.box / rate);
    return drift.offsetAt(Math.min(atMs, drift.atMs + reachMs));
  }

  private noteSurprise(surprise: number, atMs: number): void {
    const { report, beamwidthDeg } = this.setting;
    const wasSettled = atMs - this.settledAtMs > YOUNGEST_ORBIT_MS;
    if (this.orbitSteers() && wasSettled && surprise > SMALLEST_MANOEUVRE) {
      const missDeg = (surprise * beamwidthDeg).toPrecision(2);
      report(
        'manoeuvre',
        `The target is ${missDeg}° off its orbit model, which is learning again.`,
      );
    }
    this.settledAtMs = atMs;
  }

  private weigh(logRatio: number, ageMs: number): void {
    const { report, steersByOrbit } = this.setting;
    this.evidence = clamp(this.evidence + logRatio, -MOST_EVIDENCE, MOST_EVIDENCE);
    const fits = this.orbitFits
      ? this.evidence > -ENOUGH_EVIDENCE
      : this.evidence > ENOUGH_EVIDENCE && ageMs > YOUNGEST_ORBIT_MS;
    if (fits === this.orbitFits) return;
    this.orbitFits = fits;
    if (!steersByOrbit) return;
    if (fits) report('model-adopted', 'The orbit model now points the dish between peakings.');
    else report('model-dropped', 'The target does not move as its orbit model says; following it.');
  }
}
