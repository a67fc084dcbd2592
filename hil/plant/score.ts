import { type Direction, separationDeg, wrap180 } from '../../src/core/angles.js';
import type { Clock } from '../../src/core/clock.js';
import { toDb } from '../../src/link/units.js';
import type { PlantAntenna } from './antenna.js';
import { PlantAxis } from './axis.js';
import type { Counts } from './pedestal.js';
import type { Satellite } from './satellites.js';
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
  readonly settleS: number;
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
  private lastWanted: Counts | null = null;
  private peakFeedDeg: number | null = null;
  private followed: Satellite | null = null;
  private settledAtS = 0;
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
    if (antenna.target !== this.followed) this.settledAtS = timeS + rules.settleS;
    this.followed = antenna.target;
    const fromS = Math.max(rules.fromS, this.settledAtS);
    const inWindow = timeS >= fromS && timeS <= (rules.toS ?? Infinity);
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
      const feedDeg = antenna.feedErrorDeg();
      if (feedDeg !== null) this.peakFeedDeg = Math.max(this.peakFeedDeg ?? 0, feedDeg);
      if (claims) this.probingS = (this.probingS ?? 0) + Number(claims.probing);
    }
    this.last = row;
    return row;
  }

  /** Whether the second that is under way counts. */
  get isScoring(): boolean {
    return this.last?.scored === true;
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
      ...(this.antenna.feedErrorDeg() !== null && { peakFeedErrorDeg: this.peakFeedDeg }),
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
    const { antenna, plain, effort, last, lastEffort, lastWanted, winding } = this;
    const { az, el } = antenna.axes;
    const wanted = row.target && antenna.pedestal.countsFor(antenna.onDeck(row.target));
    this.lastWanted = wanted;
    const now = {
      starts: az.motorStarts() + el.motorStarts(),
      travelDeg: az.travelDeg() + el.travelDeg(),
      plainStarts: plain ? plain.az.motorStarts() + plain.el.motorStarts() : 0,
    };
    this.lastEffort = now;
    if (plain && wanted) this.sendPlainly(plain, wanted);
    if (!row.scored || !wanted || !last?.scored || !lastWanted) return;
    effort.starts += now.starts - lastEffort.starts;
    effort.travelDeg += now.travelDeg - lastEffort.travelDeg;
    effort.plainStarts += now.plainStarts - lastEffort.plainStarts;
    const turnDeg = row.axisAzDeg - last.axisAzDeg;
    sweep(winding, turnDeg - wrap180(wanted[0] - lastWanted[0]));
    sweep(this.swing, turnDeg);
  }

  private sendPlainly(
    plain: { az: PlantAxis; el: PlantAxis },
    [firstDeg, secondDeg]: Counts,
  ): void {
    const lowestDeg = this.antenna.pedestal.isUpright ? 0 : -Infinity;
    const inSteps = (deg: number, stepDeg = 0): number =>
      stepDeg > 0 ? Math.round(deg / stepDeg) * stepDeg : deg;
    const { az, el } = this.antenna.axisSetups;
    plain.az.moveTo(inSteps(firstDeg, az.encoderStepDeg));
    plain.el.moveTo(inSteps(Math.max(lowestDeg, secondDeg), el.encoderStepDeg));
  }
}
