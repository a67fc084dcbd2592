import type { RotatorCapabilities } from '../equipment/rotator.js';
import { AxisDrive, type Care } from './axis-drive.js';
import { AxisWatch, type UsualEnds } from './axis-watch.js';
import { MoveWatch } from './move-watch.js';
import { Positioner } from './positioner.js';
import { SlipWatch } from './slip-watch.js';
import type { Travel } from './travel.js';
import type { Gearing } from './types.js';
import type { AxisWear } from './wear.js';

/** After this long without getting nearer, a small error is all that the drive will give. */
const SETTLED_MS = 2000;
/** Moves that leave less than this share of the play taken up have swung back. */
const RINGING = 0.75;
/** Some controllers ignore commands for a while after they start, and a line can lose one. */
export const REPEAT_MS = 1500;

/** One driven axis: where it may go, what it is sent, and how it answers. */
export class Axis implements Gearing {
  readonly drive: AxisDrive;
  readonly watch: AxisWatch;
  readonly moves: MoveWatch;
  readonly positioner: Positioner;
  readonly slipWatch: SlipWatch;
  private readonly shortfall: string;

  constructor(
    readonly travel: Travel,
    capabilities: RotatorCapabilities,
    private readonly beamwidthDeg: number,
    stallTimeoutS: number,
    wear: AxisWear,
    usualEnds: UsualEnds,
  ) {
    const { key, name } = travel;
    this.moves = new MoveWatch(travel, capabilities, beamwidthDeg, wear);
    this.positioner = new Positioner(travel, this.moves, wear, beamwidthDeg);
    this.drive = new AxisDrive(travel, capabilities, beamwidthDeg, this.positioner);
    this.watch = new AxisWatch(
      travel,
      capabilities,
      beamwidthDeg,
      stallTimeoutS,
      this.moves,
      usualEnds,
    );
    this.slipWatch = new SlipWatch(travel, capabilities, beamwidthDeg);
    this.shortfall = `the ${name} axis stops short of its set-point: the controller has a limit there, or a dead band wider than ${key}.deadBandDeg`;
  }

  get leastMoveDeg(): number {
    return this.positioner.leastMoveDeg;
  }

  get isSettled(): boolean {
    return this.travel.fixed || (this.moves.isSettled && this.moves.deadBand.refusals === 0);
  }

  get rings(): boolean {
    return this.moves.landings.takenUp < RINGING;
  }

  get slackDeg(): number {
    return this.moves.play.slackDeg;
  }

  get travelDeg(): number {
    return this.moves.play.travelDeg;
  }

  get trendDegS(): number {
    return this.drive.trendDegS;
  }

  /** Works out the next set-point, and tells whether it is worth sending. */
  shape(wantedDeg: number, rateDegS: number, care: Care, nowMs: number): boolean {
    this.moves.insists = care === 'fine' && !this.travel.fixed;
    return this.drive.shape(wantedDeg, rateDegS, care, nowMs);
  }

  sent(nowMs: number): void {
    this.drive.sent(nowMs);
    this.watch.order(this.drive.positionDeg, this.drive.rateDegS, nowMs);
    this.slipWatch.order(this.drive.positionDeg, this.drive.rateDegS, nowMs);
  }

  release(): void {
    this.drive.forget();
    this.watch.release();
    this.slipWatch.release();
  }

  /** Whether a set-point of this age seems not to have been taken. A small error is soon let be. */
  unheard(ageMs: number): boolean {
    const { stuckMs, stallMs, errorDeg, toleranceDeg } = this.watch;
    return stuckMs > REPEAT_MS && (ageMs < stallMs || errorDeg > toleranceDeg);
  }

  /** `slackDeg` is allowed on top of what the axis cannot help. */
  isAt(measuredDeg: number, wantedDeg: number, slackDeg: number): boolean {
    const { travel, watch, drive } = this;
    if (travel.fixed) return true;
    const errorDeg = Math.abs(measuredDeg - travel.clamp(wantedDeg)) - drive.stepDeg - slackDeg;
    if (errorDeg <= watch.closeDeg) return true;
    const settled = watch.stuckMs >= SETTLED_MS && errorDeg <= watch.errorDeg + watch.closeDeg;
    return settled && errorDeg <= Math.min(watch.toleranceDeg, this.usableDeg);
  }

  /** What keeps the axis from an angle, in words, or `null`. */
  limitAt(wantedDeg: number, slackDeg: number): string | null {
    const { watch } = this;
    const short = watch.stuckMs > 1.5 * watch.stallMs && watch.errorDeg > this.usableDeg;
    return this.travel.limitAt(wantedDeg, slackDeg) ?? (short ? this.shortfall : null);
  }

  private get usableDeg(): number {
    return Math.max(this.beamwidthDeg / 2, 3 * this.watch.closeDeg);
  }
}
