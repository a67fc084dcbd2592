import { clamp } from '../../core/angles.js';
import type { Json } from '../../core/values.js';
import { CENTRE, distance, type Fix, type Spot } from '../beam.js';
import type { Estimator } from './estimator.js';
import { ModelFilter } from './model-filter.js';
import { restoreOrbit, storeOrbit, type Orbit, type OrbitSetting } from './orbit.js';
import { driftModel, orbitModel } from './slow-models.js';

/** The evidence for the orbit is a sum of log-likelihood ratios, kept short of certainty. */
const MOST_EVIDENCE = 8;
const ENOUGH_EVIDENCE = 2;
const YOUNGEST_ORBIT_MS = 300_000;
/** A smaller surprise is as likely to be wind or warmth as a burn. */
const SMALLEST_MANOEUVRE = 0.03;
const TRUSTED_SIGMA = 0.35;
const NODE_MS = 10_000;

export interface SlowSetting extends OrbitSetting {
  /** Whether the orbit model may point the dish. It is learnt in any case. */
  readonly steersByOrbit: boolean;
  /** The radius of the search box. */
  readonly box: number;
  readonly report: (event: string, message: string) => void;
}

/**
 * For a target that hardly moves against its prediction. A drift filter follows whatever the fixes
 * do, an orbit model learns beside it, and the orbit steers only while it foretells them better.
 */
export class SlowEstimator implements Estimator {
  settledAtMs = Infinity;
  private drift: ModelFilter | null = null;
  private orbit: Orbit | null;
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
    this.orbit = restoreOrbit(learnt, setting);
    const nowMs = setting.clock.monotonicMs();
    if (this.orbit !== null && this.orbit.filter.sigmaAt(nowMs) > setting.box) this.orbit = null;
    if (this.orbit !== null) {
      this.evidence = MOST_EVIDENCE;
      this.orbitFits = true;
      this.settledAtMs = this.orbit.epochMs;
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

  update(fix: Fix, certain: boolean): void {
    const { beamwidthDeg, north } = this.setting;
    const first = this.drift === null;
    if (this.drift === null) {
      this.drift = new ModelFilter(driftModel(beamwidthDeg), fix.atMs);
      this.driftFromMs = fix.atMs;
    }
    if (north !== null && this.orbit === null) {
      const filter = new ModelFilter(orbitModel(beamwidthDeg, north, fix.atMs), fix.atMs);
      this.orbit = { filter, epochMs: fix.atMs };
    }
    const byDrift = this.drift.update(fix, certain);
    const byOrbit = this.orbit?.filter.update(fix, certain) ?? byDrift;
    this.nodeMs = NaN;
    const surprise = this.guide()?.surprise ?? 0;
    if (surprise > 0 || this.settledAtMs === Infinity) this.noteSurprise(surprise, fix.atMs);
    if (!first && this.orbit !== null) this.weigh(byOrbit - byDrift, fix.atMs - this.orbit.epochMs);
  }

  isTrusted(atMs: number): boolean {
    const { orbit } = this;
    if (orbit === null || !this.orbitSteers()) return false;
    const { filter, epochMs } = orbit;
    const withinItsAge = atMs - filter.atMs < filter.atMs - epochMs;
    return withinItsAge && filter.sigmaAt(atMs) < TRUSTED_SIGMA;
  }

  shift(by: Spot): void {
    this.drift?.shift(by);
    this.orbit?.filter.shift(by);
    this.nodeMs = NaN;
  }

  orbitAt(atMs: number): Spot | null {
    return this.orbit !== null && this.orbitFits ? this.orbit.filter.offsetAt(atMs) : null;
  }

  learnt(): Json {
    return this.orbit !== null && this.orbitFits ? storeOrbit(this.orbit, this.setting) : null;
  }

  private orbitSteers(): boolean {
    return this.orbitFits && this.setting.steersByOrbit;
  }

  private guide(): ModelFilter | null {
    return (this.orbitSteers() ? null : this.drift) ?? this.orbit?.filter ?? null;
  }

  private exactOffsetAt(atMs: number): Spot {
    const guide = this.guide();
    if (guide === null) return this.origin;
    if (guide !== this.drift) return guide.offsetAt(atMs);
    // A rate is carried on for a few times as long as it was watched, and never out of the box.
    const rate = distance(guide.offsetAt(guide.atMs), guide.offsetAt(guide.atMs + 1));
    const reachMs = Math.min(3 * (guide.atMs - this.driftFromMs), this.setting.box / rate);
    return guide.offsetAt(Math.min(atMs, guide.atMs + reachMs));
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
