import { type Direction, separationDeg, wrap180 } from '../../src/core/angles.js';
import type { Clock } from '../../src/core/clock.js';
import { toDb } from '../../src/link/units.js';
import type { PlantAntenna } from './antenna.js';
import { PlantAxis } from './axis.js';
import { airyGain, FIRST_NULL_HPBW } from './pattern.js';

/** Figures by name; `null` where a run gave none. */
export type Metrics = Record<string, number | null>;

/** The truth at one second. */
export interface TruthRow {
  readonly timeS: number;
  readonly target: Direction | null;
  readonly beam: Direction;
  readonly axisAzDeg: number;
  readonly axisElDeg: number;
  readonly levelDbm: number;
  readonly errorHpbwPct: number | null;
  readonly scored: boolean;
}

export interface ScoreRules {
  readonly fromS: number;
  readonly toS?: number | undefined;
  readonly aboveElDeg: number;
  readonly compareMotorStarts: boolean;
  readonly lockThresholdDbm: number;
}

/** What a controller says of itself. It can lower its score, but never raise it. */
export interface Claims {
  readonly unlocked: boolean;
  readonly probing: boolean;
}

/** The beam has found the main lobe once it stays inside the half-power circle this long. */
const SETTLED_S = 60;

/** An angle that is summed step by step, and the range that it has covered. */
interface Sweep {
  deg: number;
  leastDeg: number;
  mostDeg: number;
}

function sweep(range: Sweep, byDeg: number): void {
  range.deg += byDeg;
  range.leastDeg = Math.min(range.leastDeg, range.deg);
  range.mostDeg = Math.max(range.mostDeg, range.deg);
}

/** Half a turn, either way round, is an overhead pass; three quarters can only be the cable wrap. */
const turnsIn = ({ leastDeg, mostDeg }: Sweep): number =>
  Math.floor((mostDeg - leastDeg + 90) / 360);

/** Scores one antenna from one look each second, so a trace holds all that the score rests on. */
export class Scorer {
  private scoredS = 0;
  private squaresDeg2 = 0;
  private peakDeg = 0;
  private lossDb = 0;
  private lockedS = 0;
  private probingS: number | null = null;
  private insideSinceS: number | null = null;
  private mainLobeS: number | null = null;
  private wasOut = false;
  private outageEndS: number | null = null;
  private relockS: number | null = null;
  private readonly effort = { starts: 0, travelDeg: 0, plainStarts: 0 };
  private lastEffort = { ...this.effort };
  /** The azimuth axis against the target, and by itself. An unwinding turns it far in both. */
  private readonly winding: Sweep = { deg: 0, leastDeg: 0, mostDeg: 0 };
  private readonly swing: Sweep = { deg: 0, leastDeg: 0, mostDeg: 0 };
  private last: TruthRow | null = null;
  /** The same drives, sent the target's direction each second. */
  private readonly plain: { az: PlantAxis; el: PlantAxis } | null;

  constructor(
    clock: Clock,
    private readonly antenna: PlantAntenna,
    private readonly rules: ScoreRules,
  ) {
    const { az, el } = antenna.axisSetups;
    this.plain = rules.compareMotorStarts
      ? { az: new PlantAxis(clock, az), el: new PlantAxis(clock, el) }
      : null;
  }

  observe(timeS: number, claims: Claims | null): TruthRow {
    const { antenna, rules } = this;
    const target = antenna.targetDirection();
    const beam = antenna.beam();
    const errorDeg = target ? separationDeg(beam, target) : NaN;
    const errorHpbw = errorDeg / antenna.beamwidthDeg;
    const inWindow = timeS >= rules.fromS && timeS <= (rules.toS ?? Infinity);
    const row: TruthRow = {
      timeS,
      target,
      beam,
      axisAzDeg: antenna.axes.az.trueDeg(),
      axisElDeg: antenna.axes.el.trueDeg(),
      levelDbm: antenna.levelDbm(),
      errorHpbwPct: target && 100 * errorHpbw,
      scored: inWindow && target !== null && target.elDeg >= rules.aboveElDeg,
    };
    const locked =
      errorHpbw < FIRST_NULL_HPBW && row.levelDbm >= rules.lockThresholdDbm && !claims?.unlocked;
    this.timeAcquisition(timeS, errorHpbw <= 0.5);
    this.timeRelock(timeS, locked);
    this.countEffort(row);
    if (row.scored) {
      this.scoredS++;
      this.squaresDeg2 += errorDeg * errorDeg;
      this.peakDeg = Math.max(this.peakDeg, errorDeg);
      this.lossDb -= toDb(airyGain(errorHpbw));
      this.lockedS += Number(locked);
      if (claims) this.probingS = (this.probingS ?? 0) + Number(claims.probing);
    }
    this.last = row;
    return row;
  }

  metrics(): Metrics {
    const { scoredS, effort, winding } = this;
    const ifScored = (value: number): number | null => (scoredS > 0 ? value : null);
    const rmsDeg = Math.sqrt(this.squaresDeg2 / scoredS);
    const pctPerDeg = 100 / this.antenna.beamwidthDeg;
    return {
      rmsErrorHpbwPct: ifScored(rmsDeg * pctPerDeg),
      peakErrorHpbwPct: ifScored(this.peakDeg * pctPerDeg),
      rmsErrorDeg: ifScored(rmsDeg),
      peakErrorDeg: ifScored(this.peakDeg),
      meanLossDb: ifScored(this.lossDb / scoredS),
      lockedFraction: ifScored(this.lockedS / scoredS),
      motorStarts: effort.starts,
      motorStartsRatio: effort.plainStarts > 0 ? effort.starts / effort.plainStarts : null,
      travelDeg: effort.travelDeg,
      unwindings: Math.min(turnsIn(winding), turnsIn(this.swing)),
      probingS: this.probingS,
      mainLobeS: this.mainLobeS,
      relockS: this.outageEndS === null ? this.relockS : null,
      scoredS,
    };
  }

  private timeAcquisition(timeS: number, inside: boolean): void {
    this.insideSinceS = inside ? (this.insideSinceS ?? timeS) : null;
    if (timeS - (this.insideSinceS ?? timeS) >= SETTLED_S) this.mainLobeS ??= this.insideSinceS;
  }

  private timeRelock(timeS: number, locked: boolean): void {
    const isOut = this.antenna.sky.outages > 0;
    if (this.wasOut && !isOut) this.outageEndS ??= timeS;
    this.wasOut = isOut;
    if (this.outageEndS === null || !locked) return;
    this.relockS = Math.max(this.relockS ?? 0, timeS - this.outageEndS);
    this.outageEndS = null;
  }

  private countEffort(row: TruthRow): void {
    const { plain, effort, last, lastEffort, winding } = this;
    const { az, el } = this.antenna.axes;
    const now = {
      starts: az.motorStarts() + el.motorStarts(),
      travelDeg: az.travelDeg() + el.travelDeg(),
      plainStarts: plain ? plain.az.motorStarts() + plain.el.motorStarts() : 0,
    };
    this.lastEffort = now;
    if (plain && row.target) this.sendPlainly(plain, row.target);
    if (!row.scored || !row.target || !last?.scored || !last.target) return;
    effort.starts += now.starts - lastEffort.starts;
    effort.travelDeg += now.travelDeg - lastEffort.travelDeg;
    effort.plainStarts += now.plainStarts - lastEffort.plainStarts;
    const turnDeg = row.axisAzDeg - last.axisAzDeg;
    sweep(winding, turnDeg - wrap180(row.target.azDeg - last.target.azDeg));
    sweep(this.swing, turnDeg);
  }

  private sendPlainly(plain: { az: PlantAxis; el: PlantAxis }, target: Direction): void {
    const inSteps = (deg: number, stepDeg = 0): number =>
      stepDeg > 0 ? Math.round(deg / stepDeg) * stepDeg : deg;
    const { az, el } = this.antenna.axisSetups;
    plain.az.moveTo(inSteps(target.azDeg, az.encoderStepDeg));
    plain.el.moveTo(inSteps(Math.max(0, target.elDeg), el.encoderStepDeg));
  }
}
