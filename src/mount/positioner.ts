import type { MoveWatch } from './move-watch.js';
import type { Travel } from './travel.js';
import type { AxisWear } from './wear.js';

/** In beamwidths: what a move must gain, and how far a demand must turn back to count as turned. */
const LEAST_GAIN = 0.004;
const TURN = 0.003;
/** In beamwidths. A drive that cannot make so small a move is given one move at a time. */
const FINE = 0.012;
const ROUNDING = 1e-6;

/** Finds the set-point that brings the beam nearest to a fine demand, on the axis as it is. */
export class Positioner {
  private way = 0;
  private furthestDeg = NaN;
  /** The demand, and the count of refusals, that the standing set-point was chosen for. */
  private chosenForDeg = NaN;
  private refusals = 0;
  private setPointDeg = NaN;
  private landingDeg = NaN;

  constructor(
    private readonly travel: Travel,
    private readonly moves: MoveWatch,
    private readonly wear: AxisWear,
    private readonly beamwidthDeg: number,
  ) {}

  /** The smallest move that the axis can make from rest. */
  get leastMoveDeg(): number {
    const { startDeg } = this.moves.deadBand;
    const { resolutionDeg } = this.travel;
    const pushDeg = resolutionDeg * Math.max(1, Math.round(startDeg / resolutionDeg));
    return Math.max(pushDeg - this.wear.shortfallDeg, resolutionDeg);
  }

  get isCoarse(): boolean {
    const fineDeg = FINE * this.beamwidthDeg + this.travel.resolutionDeg;
    return this.leastMoveDeg > fineDeg || this.moves.deadBand.refusals > 0;
  }

  /** How far a set-point must lie beyond where the beam is to end. */
  get allowanceDeg(): number {
    return this.wear.shortfallDeg + (this.moves.landings.takenUp * this.wear.hiddenPlayDeg) / 2;
  }

  forget(): void {
    this.setPointDeg = NaN;
  }

  /** For a servo, which follows every change: the play is taken up on the side that it goes to. */
  glide(wantedDeg: number): number {
    const onwardDeg = wantedDeg - this.furthestDeg;
    const turned = Math.abs(onwardDeg) > TURN * this.beamwidthDeg;
    if (turned) this.way = Math.sign(onwardDeg);
    if (!(this.way * onwardDeg <= 0)) this.furthestDeg = wantedDeg;
    this.setPointDeg = NaN;
    return wantedDeg + this.way * this.allowanceDeg;
  }

  /** For any other drive: it is moved only when the beam will end nearer than it is. */
  step(wantedDeg: number): number {
    const { moves, travel } = this;
    const { sensor, deadBand, isSettled } = moves;
    const leastGainDeg = LEAST_GAIN * this.beamwidthDeg + 0.1 * this.leastMoveDeg;
    const fresh = Number.isNaN(this.setPointDeg);
    const refused = deadBand.refusals > this.refusals;
    const changed = Math.abs(wantedDeg - this.chosenForDeg) > leastGainDeg;
    this.refusals = deadBand.refusals;
    // An axis that seems not to move is pushed one way for long enough to be sure of it.
    const testing = deadBand.refusals > 0 && this.way * (wantedDeg - this.landingDeg) <= 0;
    if (!fresh && !refused && (testing || (!changed && !isSettled))) return this.setPointDeg;

    const underWay = !fresh && !isSettled && deadBand.refusals === 0;
    const endsDeg = underWay ? this.landingDeg : moves.beamDeg;
    // It may have arrived since the last reading, and then has its dead band to overcome again.
    const onward = underWay && this.way * (wantedDeg - endsDeg) > 0;
    const fromDeg = onward ? this.setPointDeg - this.way * this.wear.shortfallDeg : sensor.deg;
    const way = Math.sign(wantedDeg - (onward ? endsDeg : moves.beamDeg)) || 1;
    const setPointDeg = this.setPointFor(wantedDeg, way, fromDeg);
    const landingDeg = setPointDeg - way * this.allowanceDeg;
    const gainDeg = Math.abs(wantedDeg - endsDeg) - Math.abs(wantedDeg - landingDeg);
    const doubtDeg = underWay ? 0 : moves.landings.scatterDeg + 2 * sensor.sigmaDeg;
    if (deadBand.refusals > 0 || gainDeg > leastGainDeg + doubtDeg) {
      this.way = way;
      this.setPointDeg = setPointDeg;
      this.landingDeg = landingDeg;
      this.chosenForDeg = wantedDeg;
    } else if (fresh || (isSettled && this.wouldStart())) {
      // Both axes share one command, so the one that is to stay must be given where it is.
      this.setPointDeg = this.rounded(sensor.deg);
      this.landingDeg = moves.beamDeg;
      this.chosenForDeg = wantedDeg;
    }
    return travel.clamp(this.setPointDeg);
  }

  /** The axis has coasted past its set-point, and would go back if that were sent again. */
  private wouldStart(): boolean {
    const { sensor } = this.moves;
    const pastDeg = this.way * (sensor.deg - this.setPointDeg);
    return pastDeg > 0.75 * this.travel.resolutionDeg + 3 * sensor.sigmaDeg;
  }

  private setPointFor(wantedDeg: number, way: number, fromDeg: number): number {
    const { resolutionDeg } = this.travel;
    const idealDeg = this.rounded(wantedDeg + way * this.allowanceDeg);
    const pushDeg = Math.max(this.moves.deadBand.startDeg, resolutionDeg);
    const leastDeg = this.rounded(fromDeg + way * (pushDeg + ROUNDING));
    return this.travel.clamp(way * (idealDeg - leastDeg) > 0 ? idealDeg : leastDeg);
  }

  private rounded(deg: number): number {
    const { travel } = this;
    return travel.clamp(travel.resolutionDeg * Math.round(deg / travel.resolutionDeg));
  }
}
