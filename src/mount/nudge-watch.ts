/** A slow axis that turns round holds one reading for a while, so rest needs a steady order too. */
const REST_MS = 1000;
const PROOFS = 3;
const LEAST_PUSHED_MS = 2000;

/**
 * Finds a jam under set-points too near to tell from a dead band, as probes are. An axis that has
 * left rest for small errors has shown that its dead band is smaller than those.
 */
export class NudgeWatch {
  /** The smallest errors for which it has turned round from rest, in rising order. */
  private readonly proofsDeg = new Array<number>(PROOFS).fill(Infinity);
  private restDeg = NaN;
  private orderDeg = NaN;
  private steadyFromMs = 0;
  private rested = false;
  private readAtMs = 0;
  private lastWay = 0;
  /** Where it last turned round, and the error that made it. */
  private turnDeg = NaN;
  private causeDeg = Infinity;
  /** Since it last moved: the largest errors each way, and how long they were enough to move it. */
  private upDeg = 0;
  private downDeg = 0;
  private pushedMs = 0;
  /** The stall time runs from the first push that is not long past. */
  private firstPushAtMs = 0;
  private lastPushAtMs = -Infinity;

  constructor(
    private readonly resolutionDeg: number,
    private readonly leastDeg: number,
    private readonly stallMs: number,
  ) {}

  restart(): void {
    this.restDeg = NaN;
  }

  /** True once the axis has ignored, for the stall time, what ought to move it. */
  isJammed(deg: number, orderDeg: number, atMs: number): boolean {
    const { resolutionDeg, stallMs } = this;
    const movedDeg = deg - this.restDeg;
    // The order that started a move is often first seen together with the move.
    this.notePush(orderDeg - this.restDeg);
    if (!(Math.abs(movedDeg) < resolutionDeg / 2)) this.noteMove(deg, Math.sign(movedDeg), atMs);
    if (!(Math.abs(orderDeg - this.orderDeg) < resolutionDeg / 2))
      [this.orderDeg, this.steadyFromMs] = [orderDeg, atMs];
    this.rested ||= atMs - this.steadyFromMs >= REST_MS;

    const errorDeg = orderDeg - deg;
    const enoughDeg = this.enoughDeg();
    this.notePush(errorDeg);
    const pushed = Math.abs(errorDeg) >= enoughDeg;
    if (pushed && atMs - this.lastPushAtMs > stallMs)
      [this.firstPushAtMs, this.pushedMs] = [atMs, 0];
    if (pushed) [this.lastPushAtMs, this.pushedMs] = [atMs, this.pushedMs + atMs - this.readAtMs];
    this.readAtMs = atMs;
    const plain = this.upDeg + this.downDeg >= 2 * enoughDeg;
    const long = this.pushedMs >= LEAST_PUSHED_MS && atMs - this.firstPushAtMs >= stallMs;
    return pushed && plain && long;
  }

  /** At the very edge of a dead band, the same error moves the axis one time and not the next. */
  private enoughDeg(): number {
    const provenDeg = (this.proofsDeg[PROOFS - 1] as number) + 0.75 * this.resolutionDeg;
    return Math.max(provenDeg, this.leastDeg);
  }

  private notePush(errorDeg: number): void {
    if (errorDeg > this.upDeg) this.upDeg = errorDeg;
    if (-errorDeg > this.downDeg) this.downDeg = -errorDeg;
  }

  private noteMove(deg: number, way: number, atMs: number): void {
    const { proofsDeg } = this;
    // A reading that flickers proves nothing: the move must go on for three steps.
    if (way !== this.lastWay) {
      const fromRest = way === -this.lastWay && this.rested;
      this.causeDeg = fromRest ? Math.max(this.upDeg, this.downDeg) : Infinity;
      this.turnDeg = this.restDeg;
    }
    const wentOn = Math.abs(deg - this.turnDeg) > 2.5 * this.resolutionDeg;
    if (wentOn && this.causeDeg > 0 && this.causeDeg < (proofsDeg[PROOFS - 1] as number)) {
      proofsDeg[PROOFS - 1] = this.causeDeg;
      proofsDeg.sort((a, b) => a - b);
    }
    if (wentOn) this.causeDeg = Infinity;
    this.lastWay = way;
    this.restDeg = deg;
    this.rested = false;
    this.steadyFromMs = this.readAtMs = atMs;
    this.upDeg = this.downDeg = 0;
    this.lastPushAtMs = -Infinity;
  }
}
