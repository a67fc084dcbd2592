import { clamp } from '../../core/angles.js';
import type { Json } from '../../core/values.js';
import type { Spot } from '../beam.js';
import { AngleLog, type LoopFix, type Measurement, measurementOf, utcOf } from './angle-log.js';
import { restoreArc, storeArc } from './arc-store.js';
import { type HarmonicOrbit, type HarmonicSetting } from './harmonic-store.js';
import { restoreHarmonics, storeHarmonics } from './harmonic-store.js';
import { ModelFilter } from './model-filter.js';
import { NumericalOrbit } from './numerical/numerical-orbit.js';
import { OrbitFitter } from './numerical/orbit-fitter.js';
import type { Sight } from './numerical/sight.js';
import type { Solution } from './numerical/solution.js';
import { orbitModel } from './slow-models.js';

/** With the longest averages, three and a half days. */
const MOST_MEASUREMENTS = 500;
/** Over this time, the path of a satellite is straight to a few thousandths of a 0.2° beam. */
const LONGEST_AVERAGE_MS = 600_000;
/**
 * A sum of log-likelihood ratios. The numerical orbit guides unless the harmonics are clearly
 * better, because it is the one that holds through a long silence.
 */
const MOST_EVIDENCE = 12;
const EVIDENCE_TO_LEAVE = -6;
const EVIDENCE_TO_RETURN = -2;
const USUAL_INCLINATION_DEG = 3.5;

/** A model that can point the dish. */
export interface Guide {
  offsetAt(atMs: number): Spot;
  sigmaAt(atMs: number): number;
  readonly suspicious: boolean;
  /** By how much the last fix showed the model to be wrong, or 0. */
  readonly surprise: number;
}

export interface OrbitSetting extends HarmonicSetting {
  /** `null` for a target that is in no geosynchronous orbit. */
  readonly sight: Sight | null;
  /** The radius of the search box. */
  readonly box: number;
}

/** Two models of one orbit, harmonics and a numerical fit. The fixes choose which of them guides. */
export class OrbitModels {
  private harmonics: HarmonicOrbit | null;
  private readonly log: AngleLog;
  private readonly fitter: OrbitFitter | null;
  private numerical: NumericalOrbit | null = null;
  private evidence: number | null = null;
  private prefersNumerical = true;

  constructor(
    private readonly setting: OrbitSetting,
    learnt: Json | undefined,
    onChange: () => void,
  ) {
    const { clock, sight, beamwidthDeg, box } = setting;
    const harmonics = restoreHarmonics(learnt, setting);
    const isUseful = harmonics !== null && harmonics.filter.sigmaAt(clock.monotonicMs()) <= box;
    this.harmonics = isUseful ? harmonics : null;
    const arc = restoreArc(learnt, clock.utcMs());
    const measurements = [...arc.measurements];
    this.log = new AngleLog(MOST_MEASUREMENTS, measurements);
    if (arc.evidence !== null) this.weigh(arc.evidence);
    const onFitted = (): void => {
      this.takeSolution();
      if (this.evidence === null) this.weighInclination();
      onChange();
    };
    this.fitter = sight
      ? new OrbitFitter({ clock, sight, beamwidthDeg, measurements, onFitted }, arc.jolts)
      : null;
  }

  /** Stored angles alone never guide: they wait for the harmonics, or a fix, to bear them out. */
  get guide(): Guide | null {
    if (this.harmonics === null) return null;
    return (this.prefersNumerical ? this.numerical : null) ?? this.harmonics.filter;
  }

  /** When the guide began to learn. */
  get fromMs(): number {
    const [first] = this.measurements;
    const harmonicMs = this.harmonics?.epochMs ?? Infinity;
    if (!first || this.guide !== this.numerical) return harmonicMs;
    return Math.min(harmonicMs, first.utcMs - utcOf(0, this.setting.clock));
  }

  /** The time of the last fix. */
  get toMs(): number {
    return this.harmonics?.filter.atMs ?? -Infinity;
  }

  get measurements(): readonly Measurement[] {
    return this.log.measurements;
  }

  get solution(): Solution | null {
    return this.numerical && (this.fitter?.solution ?? null);
  }

  /** Gives the fix's log-likelihood by the guide; `null` for a target that has no such orbit. */
  update(fix: LoopFix, certain: boolean): number | null {
    const { beamwidthDeg, north } = this.setting;
    const measurement = measurementOf(fix, this.setting);
    if (measurement !== null) this.log.add(measurement, this.averageMs(measurement));
    if (north === null) return null;
    this.harmonics ??= {
      filter: new ModelFilter(orbitModel(beamwidthDeg, north, fix.atMs), fix.atMs),
      epochMs: fix.atMs,
    };
    const byHarmonics = this.harmonics.filter.update(fix, certain);
    const inDegrees = measurement && (this.fitter?.update(measurement, certain) ?? null);
    if (inDegrees === null) {
      // A numerical orbit that misses fixes falls behind the harmonics.
      if (fix.partial) this.weigh(-Infinity);
      return byHarmonics;
    }
    this.takeSolution();
    const byNumerical = inDegrees + 2 * Math.log(beamwidthDeg);
    const likelihood = this.prefersNumerical ? byNumerical : byHarmonics;
    this.weigh(byNumerical - byHarmonics);
    return likelihood;
  }

  review(): void {
    this.fitter?.review();
  }

  /** The numerical orbit counts from no prediction, so only the harmonics move. */
  shift(by: Spot): void {
    this.harmonics?.filter.shift(by);
  }

  store(): Json {
    const stored = this.harmonics && storeHarmonics(this.harmonics, this.setting);
    const arc = {
      measurements: this.measurements,
      jolts: this.fitter?.jolts ?? [],
      evidence: this.evidence,
    };
    return stored && { ...stored, arc: storeArc(arc) };
  }

  private takeSolution(): void {
    const { fitter, setting } = this;
    this.numerical = fitter?.solution ? new NumericalOrbit(fitter, fitter.solution, setting) : null;
  }

  /** Averages are short while the log is young, after a surprise, and for a narrow beam. */
  private averageMs({ utcMs }: Measurement): number {
    const { beamwidthDeg, north } = this.setting;
    if (north === null) return 10_000;
    const sinceUtcMs = this.fitter?.surprisedUtcMs ?? this.measurements[0]?.utcMs ?? utcMs;
    const longestMs = LONGEST_AVERAGE_MS * Math.min(1, Math.sqrt(beamwidthDeg / 0.2));
    return clamp((utcMs - sinceUtcMs) / 10, 10_000, longestMs);
  }

  /** What stands far from the arc may be no satellite at all, so there the harmonics begin ahead. */
  private weighInclination(): void {
    const elements = this.solution?.estimate().elements;
    if (elements)
      this.weigh(-((Math.hypot(elements[4], elements[5]) / USUAL_INCLINATION_DEG) ** 2) / 2);
  }

  private weigh(logRatio: number): void {
    this.evidence = clamp((this.evidence ?? 0) + logRatio, -MOST_EVIDENCE, MOST_EVIDENCE);
    this.prefersNumerical =
      this.evidence > (this.prefersNumerical ? EVIDENCE_TO_LEAVE : EVIDENCE_TO_RETURN);
  }
}
